package testkit

import (
	"strings"
	"unicode/utf16"
	"unicode/utf8"
)

// Encodings are the position encodings of LSP.
var Encodings = []string{"utf-8", "utf-16", "utf-32"}

// width returns the number of code units that a character takes in an encoding.
func width(r rune, encoding string) int {
	switch encoding {
	case "utf-8":
		return utf8.RuneLen(r)
	case "utf-16":
		return utf16.RuneLen(r)
	}
	return 1
}

// PositionOf converts a byte offset to a position, by counting from the start of the
// text.
func PositionOf(text string, offset int, encoding string) (p Position) {
	before := text[:offset]
	p.Line = strings.Count(before, "\n") + strings.Count(before, "\r") - strings.Count(before, "\r\n")
	for _, r := range before[strings.LastIndexAny(before, "\r\n")+1:] {
		p.Character += width(r, encoding)
	}
	return p
}

// RangeOf converts two byte offsets to a range.
func RangeOf(text string, start, end int, encoding string) Range {
	return Range{PositionOf(text, start, encoding), PositionOf(text, end, encoding)}
}

// OffsetOf is the inverse of PositionOf.
func OffsetOf(text string, p Position, encoding string) int {
	var at Position
	for offset, r := range text {
		switch {
		case r == '\n' && strings.HasSuffix(text[:offset], "\r"): // the CR has ended the line already
		case at == p:
			return offset
		case r == '\n' || r == '\r':
			at = Position{Line: at.Line + 1}
		default:
			at.Character += width(r, encoding)
		}
	}
	return len(text)
}
