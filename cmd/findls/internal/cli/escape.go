package cli

import (
	"fmt"
	"unicode"
	"unicode/utf8"
)

// actsOnTerminal reports whether a character would move, recolour or reorder what a
// terminal shows. A searched file must not be able to do that.
func actsOnTerminal(r rune) bool {
	if r <= unicode.MaxLatin1 {
		return r != '\t' && unicode.IsControl(r)
	}
	return unicode.Is(unicode.Bidi_Control, r)
}

// appendEscaped appends text, with an escape such as \x1b for each character that acts on
// a terminal, and for each byte that is not UTF-8.
func appendEscaped(out, text []byte) []byte {
	for len(text) > 0 {
		r, size := utf8.DecodeRune(text)
		switch {
		case size == 1 && (r == utf8.RuneError || actsOnTerminal(r)):
			out = fmt.Appendf(out, `\x%02x`, text[0])
		case actsOnTerminal(r):
			out = fmt.Appendf(out, `\u%04x`, r)
		default:
			out = append(out, text[:size]...)
		}
		text = text[size:]
	}
	return out
}

// escapeInJSON escapes the characters that act on a terminal, in lines of JSON. Its
// strings may hold some of them unescaped, such as DEL.
func escapeInJSON(json []byte) (out []byte) {
	for _, r := range string(json) {
		if r != '\n' && actsOnTerminal(r) {
			out = fmt.Appendf(out, `\u%04x`, r)
		} else {
			out = utf8.AppendRune(out, r)
		}
	}
	return out
}
