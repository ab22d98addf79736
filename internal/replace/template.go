// Package replace works out the text that takes a match's place.
package replace

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// A Template is a parsed replacement. It is safe for concurrent use.
type Template struct {
	// UsesGroups says that Expand needs more than group 0.
	UsesGroups bool
	// BreaksLines says that Expand needs the file's line ending.
	BreaksLines bool

	pieces []piece
}

// A piece is text, a line break, a group, or one of the escapes u, l, U, L and E.
type piece struct {
	kind  byte
	text  string
	group int
}

const (
	textPiece  = 't'
	breakPiece = 'n'
	groupPiece = 'g'
)

// Literal returns the template that inserts a text as it is, but for line breaks.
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
		t.pieces, t.BreaksLines = append(t.pieces, piece{kind: textPiece, text: text[:end]}, piece{kind: breakPiece}), true
		if strings.HasPrefix(text[end:], "\r\n") {
			end++
		}
		text = text[end+1:]
	}
}

var escapes = map[string]string{`\n`: "\n", `\t`: "\t", `\\`: `\`, `$$`: "$"}

// Parse reads the replacement for a regex whose groups, from group 0 on, have
// these names. A $ or \ that starts nothing known stands for itself.
func Parse(text string, names []string) (*Template, error) {
	t := new(Template)
	for text != "" {
		special := strings.IndexAny(text, `$\`)
		if special < 0 || special == len(text)-1 {
			t.addText(text)
			break
		}
		t.addText(text[:special])
		text = text[special:]
		length := 2
		switch escaped, ok := escapes[text[:2]]; {
		case ok:
			t.addText(escaped)
		case text[0] == '\\' && strings.IndexByte("ulULE", text[1]) >= 0:
			t.pieces = append(t.pieces, piece{kind: text[1]})
		case text[0] == '$' && strings.IndexByte("&{0123456789", text[1]) >= 0:
			var group int
			if group, length = reference(text, names); group < 0 || group >= len(names) {
				return nil, fmt.Errorf("the pattern has no group %.40s; write $$ for a dollar sign", text[:length])
			}
			t.pieces, t.UsesGroups = append(t.pieces, piece{kind: groupPiece, group: group}), t.UsesGroups || group > 0
		default:
			t.addText(text[:1])
			length = 1
		}
		text = text[length:]
	}
	return t, nil
}

// reference reads $&, $1 or ${name}. A second digit belongs to the number only
// if there is such a group.
func reference(text string, names []string) (group, length int) {
	switch text[1] {
	case '&':
		return 0, 2
	case '{':
		name, _, closed := strings.Cut(text[2:], "}")
		if !closed || name == "" {
			return -1, min(len(text), len(name)+3)
		}
		if number, err := strconv.ParseUint(name, 10, 16); err == nil {
			return int(number), len(name) + 3
		}
		return slices.Index(names, name), len(name) + 3
	}
	if number, err := strconv.Atoi(text[1:min(3, len(text))]); err == nil && number >= 10 && number < len(names) {
		return number, 3
	}
	return int(text[1] - '0'), 2
}
