// Package decode turns a file's bytes into the UTF-8 text that an editor shows.
package decode

import (
	"bytes"
	"unicode/utf8"

	"findls/internal/lines"
	"findls/internal/simd"
)

// HeadSize is how much of a file tells whether it is binary. It is git's figure,
// so a log with a stray NUL far down is still searched.
const HeadSize = 8000

// A Reading says how a file was read.
type Reading struct {
	Encoding string
	Guess    string // what was assumed, in words; empty if nothing was
	Binary   bool
	LoneCR   bool // some line ends in a CR alone
	ASCII    bool // the text is known to hold nothing else
	// Verbatim says that the text is the file's bytes, after Skip of them.
	Verbatim bool
	Skip     int
}

var boms = []struct {
	mark     string
	encoding *Encoding
}{
	{"\xff\xfe\x00\x00", utf32LE}, {"\x00\x00\xfe\xff", utf32BE}, // before UTF-16, whose mark starts alike
	{"\xef\xbb\xbf", UTF8}, {"\xff\xfe", utf16LE}, {"\xfe\xff", utf16BE},
}

// sniff does all that the head of a file allows. It leaves encoding nil for a
// file that is binary, or that only the whole can tell.
func sniff(raw []byte, declared *Encoding) (encoding *Encoding, reading Reading) {
	for _, bom := range boms {
		if len(raw) >= len(bom.mark) && string(raw[:len(bom.mark)]) == bom.mark {
			return bom.encoding, Reading{Skip: len(bom.mark)}
		}
	}
	head := raw[:min(len(raw), HeadSize)]
	if declared != nil && declared.wide || bytes.IndexByte(head, 0) < 0 {
		return declared, Reading{}
	}
	if declared != nil {
		return nil, Reading{Binary: true}
	}
	if encoding = evidentUTF16(head); encoding != nil {
		return encoding, Reading{Guess: "has no byte order mark, and was read as " + encoding.Name}
	}
	return nil, Reading{Binary: true}
}

// IsBinary tells from a file's first HeadSize bytes that it is not text.
func IsBinary(head []byte, declared *Encoding) bool {
	_, reading := sniff(head, declared)
	return reading.Binary
}

// StartsPlain tells from a file's first HeadSize bytes that, if all of it is valid
// UTF-8, it is its own text.
func StartsPlain(head []byte) bool {
	encoding, reading := sniff(head, nil)
	return encoding == nil && !reading.Binary
}

// Decode reads a file by the first that applies: its byte order mark; the
// declared encoding, if not nil; evident UTF-16; UTF-8, if it is mostly that;
// the fallback. The text may share memory with raw.
func Decode(raw []byte, declared, fallback *Encoding) (text []byte, reading Reading) {
	text, reading = decode(raw, declared, fallback)
	reading.LoneCR = lines.HasLoneCR(text)
	return text, reading
}

func decode(raw []byte, declared, fallback *Encoding) (text []byte, reading Reading) {
	encoding, reading := sniff(raw, declared)
	if reading.Binary {
		return nil, reading
	}
	raw = raw[reading.Skip:]
	unicode := encoding == nil || encoding == UTF8
	if rest := raw[simd.ASCIIPrefix(raw):]; unicode && utf8.Valid(rest) {
		reading.Encoding, reading.Verbatim, reading.ASCII = UTF8.Name, true, len(rest) == 0
		return raw, reading
	}
	if encoding == nil {
		if text = UTF8.decode(raw); mostlyUTF8(raw, text) {
			return text, Reading{Encoding: UTF8.Name, Guess: "has bytes that are not UTF-8, and was read as UTF-8 all the same"}
		}
		encoding, reading.Guess = fallback, "is not UTF-8, and was read as "+fallback.Name
	}
	reading.Encoding = encoding.Name
	return encoding.decode(raw), reading
}

// mostlyUTF8 reports whether good multi-byte characters outnumber the bad
// sequences, each of which became one U+FFFD.
func mostlyUTF8(raw, decoded []byte) bool {
	replacement := []byte(string(utf8.RuneError))
	bad, multibyte := bytes.Count(decoded, replacement)-bytes.Count(raw, replacement), 0
	for _, b := range decoded {
		if b >= 0xC0 {
			multibyte++
		}
	}
	return multibyte-bad > bad
}
