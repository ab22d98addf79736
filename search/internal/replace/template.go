// Package replace works out the text that takes a match's place.
//
// A replacement is parsed once into a Template: a list of pieces, each of them
// text, a line break, a group of the match, or a change of case. Expand then joins
// the pieces for each match.
package replace

import "strings"

// A Template is a parsed replacement. It is safe for concurrent use.
type Template struct {
	// UsesGroups says that Expand needs more than group 0.
	UsesGroups bool
	// BreaksLines says that Expand needs the file's line ending.
	BreaksLines bool
	// Hints warn of spellings that mean something else here than in other tools.
	Hints []string

	pieces []piece
}

type piece struct {
	kind  pieceKind
	text  string
	group int
}

type pieceKind uint8

const (
	noPiece pieceKind = iota
	textPiece
	breakPiece
	groupPiece
	upperNext     // \u
	lowerNext     // \l
	upperFromHere // \U
	lowerFromHere // \L
	endCase       // \E
)

// Literal returns the template that inserts a text as it is, except that line breaks take the file's ending.
func Literal(text string) *Template {
	t := new(Template)
	t.addText(text)
	return t
}

func (t *Template) addText(text string) {
	for text != "" {
		end := strings.IndexAny(text, "\r\n")
		if end < 0 {
			t.pieces = append(t.pieces, piece{kind: textPiece, text: text})
			return
		}
		t.pieces = append(t.pieces, piece{kind: textPiece, text: text[:end]}, piece{kind: breakPiece})
		t.BreaksLines = true
		if strings.HasPrefix(text[end:], "\r\n") {
			end++
		}
		text = text[end+1:]
	}
}
