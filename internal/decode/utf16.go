package decode

import (
	"encoding/binary"
	"unicode"
	"unicode/utf16"
)

// detectUTF16 recognises UTF-16 that has no byte order mark, or returns nil. Read in
// the right byte order, such a file holds only characters that occur in text. A fair
// share of them are ASCII whatever the script, because spaces and line breaks are.
// Read in the wrong order, far fewer are ASCII.
func detectUTF16(head []byte) *Encoding {
	little, littleOK := countASCII(head, binary.LittleEndian)
	big, bigOK := countASCII(head, binary.BigEndian)
	enough := max(2, len(head)/2/50) // one code unit in 50
	switch {
	case littleOK && little >= enough && little > 2*big:
		return utf16LE
	case bigOK && big >= enough && big > 2*little:
		return utf16BE
	}
	return nil
}

// countASCII reads head as UTF-16, and counts its ASCII characters. It also reports
// whether head is well formed and has no unusual control characters.
func countASCII(head []byte, order binary.ByteOrder) (count int, isText bool) {
	afterHigh := false // a low surrogate must follow a high one, and may follow nothing else
	for ; len(head) >= 2; head = head[2:] {
		unit := rune(order.Uint16(head))
		isLow := utf16.IsSurrogate(unit) && unit >= 0xDC00
		isControl := unicode.IsControl(unit) && !unicode.IsSpace(unit) && unit != '\x1b'
		if isLow != afterHigh || isControl || unit >= 0xFFFE {
			return 0, false
		}
		afterHigh = utf16.IsSurrogate(unit) && !isLow
		if unit <= unicode.MaxASCII {
			count++
		}
	}
	return count, len(head) == 0
}
