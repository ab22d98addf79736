package replace

import (
	"bytes"
	"unicode"
	"unicode/utf8"

	"findls/internal/fault"
)

// Expand appends the replacement of one match. bounds holds the start and end in
// text of each group, or -1 for one that took no part.
func (t *Template) Expand(out, text []byte, bounds []int, lineEnding string) ([]byte, error) {
	var next, rest pieceKind // the case escapes in force: for one character, and until \E
	for _, p := range t.pieces {
		start := len(out)
		switch p.kind {
		case upperNext, lowerNext:
			next = p.kind
		case upperFromHere, lowerFromHere, endCase:
			rest = p.kind
		case textPiece:
			out = append(out, p.text...)
		case breakPiece:
			out = append(out, lineEnding...)
		case groupPiece:
			if from := bounds[2*p.group]; from >= 0 {
				out = append(out, text[from:bounds[2*p.group+1]]...)
			}
		}
		if len(out) > start && (next != noPiece || rest == upperFromHere || rest == lowerFromHere) {
			out = append(out[:start], recased(out[start:], next, rest)...)
			next = noPiece
		}
		if err := fault.AnswerLimit.Check(len(out)); err != nil {
			return out, err
		}
	}
	return out, nil
}

// recased returns a copy of text, with its first character under one escape and
// all of it under another.
func recased(text []byte, first, all pieceKind) []byte {
	switch all {
	case upperFromHere:
		text = bytes.ToUpper(text)
	case lowerFromHere:
		text = bytes.ToLower(text)
	}
	r, size := utf8.DecodeRune(text)
	switch first {
	case upperNext:
		r = unicode.ToTitle(r)
	case lowerNext:
		r = unicode.ToLower(r)
	}
	return append(utf8.AppendRune(nil, r), text[size:]...)
}
