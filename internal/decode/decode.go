// Package decode turns a file's bytes into the UTF-8 text that an editor shows.
//
// The head of a file is its first HeadSize bytes. The declared encoding is the one
// that the user has set for the file, if any. The first of these rules that applies
// says how a file is read:
//
//  1. A byte order mark names the encoding.
//  2. The declared encoding is used. But a NUL in the head makes the file binary,
//     unless that encoding is UTF-16 or UTF-32.
//  3. A file with a NUL in its head is UTF-16 if it clearly looks so, and else binary.
//  4. A file that is all or mostly valid UTF-8 is read as UTF-8.
//  5. Any other file is read in the fallback encoding.
//
// Rules 3 to 5 can be wrong. Unless they find the file binary or valid UTF-8, they
// say what they assumed in Reading.Guess, so that the user can be told.
package decode

import (
	"bytes"
	"unicode/utf8"

	"findls/internal/lines"
	"findls/internal/simd"
)

// HeadSize is how many bytes at the start of a file decide whether it is binary. Git
// uses the same figure. A log with a stray NUL further down is still searched.
const HeadSize = 8000

// A Reading says how a file was read.
type Reading struct {
	Encoding string // the name of the encoding
	Guess    string // what was assumed, in words for the user; empty if nothing was
	Binary   bool   // the file is not text, and was not decoded
	LoneCR   bool   // some line ends in a CR alone
	ASCII    bool   // the text is known to be all ASCII
	Verbatim bool   // the text is the file's own bytes, from Skip on
	Skip     int    // the length of the byte order mark
}

var byteOrderMarks = []struct {
	mark     string
	encoding *Encoding
}{
	{"\xff\xfe\x00\x00", utf32LE}, {"\x00\x00\xfe\xff", utf32BE}, // first, because the mark of UTF-32LE starts with that of UTF-16LE
	{"\xef\xbb\xbf", UTF8}, {"\xff\xfe", utf16LE}, {"\xfe\xff", utf16BE},
}

// detect applies the rules that need only the head of a file, 1 to 3. It returns a nil
// encoding if the file is binary, or if the whole file must decide.
func detect(raw []byte, declared *Encoding) (encoding *Encoding, reading Reading) {
	for _, bom := range byteOrderMarks {
		if len(raw) >= len(bom.mark) && string(raw[:len(bom.mark)]) == bom.mark {
			return bom.encoding, Reading{Skip: len(bom.mark)}
		}
	}
	head := raw[:min(len(raw), HeadSize)]
	allowsNUL := declared != nil && declared.wide
	if allowsNUL || bytes.IndexByte(head, 0) < 0 {
		return declared, Reading{}
	}
	if declared != nil {
		return nil, Reading{Binary: true}
	}
	encoding = detectUTF16(head)
	if encoding != nil {
		return encoding, Reading{Guess: "has no byte order mark, and was read as " + encoding.Name}
	}
	return nil, Reading{Binary: true}
}

// IsBinary reports whether the head of a file shows that it is not text.
func IsBinary(head []byte, declared *Encoding) bool {
	_, reading := detect(head, declared)
	return reading.Binary
}

// StartsPlain reports whether the head of a file has no byte order mark and no NUL. If
// such a file is valid UTF-8, its bytes are its text and need no decoding.
func StartsPlain(head []byte) bool {
	encoding, reading := detect(head, nil)
	return encoding == nil && !reading.Binary
}

// Decode reads a file by the rules of the package. The declared encoding may be nil.
// The text may share memory with raw.
func Decode(raw []byte, declared, fallback *Encoding) (text []byte, reading Reading) {
	text, reading = decode(raw, declared, fallback)
	reading.LoneCR = lines.HasLoneCR(text)
	return text, reading
}

func decode(raw []byte, declared, fallback *Encoding) (text []byte, reading Reading) {
	encoding, reading := detect(raw, declared)
	if reading.Binary {
		return nil, reading
	}
	raw = raw[reading.Skip:]
	mayBeUTF8 := encoding == nil || encoding == UTF8
	afterASCII := raw[simd.ASCIIPrefix(raw):]
	if mayBeUTF8 && utf8.Valid(afterASCII) {
		reading.Encoding = UTF8.Name
		reading.Verbatim = true
		reading.ASCII = len(afterASCII) == 0
		return raw, reading
	}
	if encoding == nil {
		text = UTF8.decode(raw)
		if mostlyUTF8(raw, text) {
			return text, Reading{Encoding: UTF8.Name, Guess: "has bytes that are not UTF-8, and was read as UTF-8 all the same"}
		}
		encoding = fallback
		reading.Guess = "is not UTF-8, and was read as " + fallback.Name
	}
	reading.Encoding = encoding.Name
	return encoding.decode(raw), reading
}

// mostlyUTF8 reports whether good multi-byte characters outnumber the bad
// sequences, each of which became one U+FFFD.
func mostlyUTF8(raw, decoded []byte) bool {
	replacement := []byte(string(utf8.RuneError))
	bad := bytes.Count(decoded, replacement) - bytes.Count(raw, replacement)
	multibyte := 0
	for _, b := range decoded {
		if b >= 0xC0 { // the first byte of a multi-byte character
			multibyte++
		}
	}
	good := multibyte - bad
	return good > bad
}
