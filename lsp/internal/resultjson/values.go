package resultjson

import (
	"encoding/binary"
	"strconv"

	"findls/search"
	"findls/workspace/rope"
)

// AppendLoneCR appends a comma and the member "loneCR", if that is true of the file.
func AppendLoneCR(out []byte, file *search.File) []byte {
	if file.LoneCR {
		out = append(out, `,"loneCR":true`...)
	}
	return out
}

// AppendVersion appends a document's version, or null.
func AppendVersion(out []byte, version *int32) []byte {
	if version == nil {
		return append(out, "null"...)
	}
	return strconv.AppendInt(out, int64(*version), 10)
}

// AppendRange appends a range in the form of LSP.
func AppendRange(out []byte, r rope.Range) []byte {
	out = append(out, `{"start":{"line":`...)
	out = appendNumber(out, r.Start.Line)
	out = append(out, `,"character":`...)
	out = appendNumber(out, r.Start.Column)
	out = append(out, `},"end":{"line":`...)
	out = appendNumber(out, r.End.Line)
	out = append(out, `,"character":`...)
	out = appendNumber(out, r.End.Column)
	return append(out, "}}"...)
}

// appendNumber appends a number that is not negative. Nearly all lines and columns
// have at most four digits, and for those it is quicker than package strconv.
func appendNumber(out []byte, n int) []byte {
	lastDigit := func(d uint32) byte { return '0' + byte(d%10) }
	d := uint32(n)
	switch {
	case n < 10:
		return append(out, '0'+byte(d))
	case n < 100:
		return append(out, lastDigit(d/10), lastDigit(d))
	case n < 1000:
		return append(out, lastDigit(d/100), lastDigit(d/10), lastDigit(d))
	case n < 10_000:
		return append(out, lastDigit(d/1000), lastDigit(d/100), lastDigit(d/10), lastDigit(d))
	}
	return strconv.AppendUint(out, uint64(n), 10)
}

// AppendString appends valid UTF-8 as a JSON string.
func AppendString(out, text []byte) []byte {
	const hex = "0123456789abcdef"
	out = append(out, '"')
	for {
		plain := plainPrefix(text)
		out = append(out, text[:plain]...)
		if plain == len(text) {
			return append(out, '"')
		}
		b := text[plain]
		switch b {
		case '\t':
			out = append(out, `\t`...)
		case '"', '\\':
			out = append(out, '\\', b)
		default:
			out = append(out, '\\', 'u', '0', '0', hex[b>>4], hex[b&15])
		}
		text = text[plain+1:]
	}
}

// plainPrefix returns how many bytes at the start of a text need no escape. The bytes
// that need one are the quote, the backslash, and the control characters below the space.
//
// It tests eight bytes at a time, as one word. To subtract n from an ASCII byte sets its
// high bit if the byte is below n. That finds the control characters, and it finds the
// other two once an exclusive or has turned them into zero. The last step drops the
// bytes that are not ASCII, whose high bit was set from the start.
//
// The test is one expression so that the function stays small enough to be inlined.
func plainPrefix(text []byte) (n int) {
	const (
		ones        = 0x0101010101010101
		highBits    = ones * 0x80
		spaces      = ones * ' '
		quotes      = ones * '"'
		backslashes = ones * '\\'
	)
	for ; n+8 <= len(text); n += 8 {
		word := binary.LittleEndian.Uint64(text[n:])
		if ((word-spaces)|((word^quotes)-ones)|((word^backslashes)-ones))&^word&highBits != 0 {
			break
		}
	}
	for n < len(text) && text[n] >= ' ' && text[n] != '"' && text[n] != '\\' {
		n++
	}
	return n
}
