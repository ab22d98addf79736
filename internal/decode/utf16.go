package decode

import (
	"encoding/binary"
	"unicode"
	"unicode/utf16"
)

// evidentUTF16 recognises UTF-16 that has no byte order mark. In one byte order
// it holds nothing that text would not, and a fair share of ASCII: spaces and
// line breaks, whatever the script. In the other it holds far less.
func evidentUTF16(head []byte) *Encoding {
	little, littleOK := countASCII(head, binary.LittleEndian)
	big, bigOK := countASCII(head, binary.BigEndian)
	enough := max(2, len(head)/2/50)
	switch {
	case littleOK && little >= enough && little > 2*big:
		return utf16LE
	case bigOK && big >= enough && big > 2*little:
		return utf16BE
	}
	return nil
}

func countASCII(head []byte, order binary.ByteOrder) (count int, isText bool) {
	afterHigh := false
	for ; len(head) >= 2; head = head[2:] {
		unit := rune(order.Uint16(head))
		isLow := utf16.IsSurrogate(unit) && unit >= 0xDC00
		isControl := unicode.IsControl(unit) && !unicode.IsSpace(unit) && unit != '\x1b'
		if isLow != afterHigh || isControl || unit >= 0xFFFE {
			return 0, false
		}
		if afterHigh = utf16.IsSurrogate(unit) && !isLow; unit <= unicode.MaxASCII {
			count++
		}
	}
	return count, len(head) == 0
}
