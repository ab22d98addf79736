package rope

import (
	"bytes"
	"unicode/utf8"

	"findls/internal/lines"
)

// A Position is a line and a column, both counted from 0.
type Position struct{ Line, Column int }

// A Range runs from Start up to End.
type Range struct{ Start, End Position }

// Before reports whether p comes before q.
func (p Position) Before(q Position) bool {
	return p.Line < q.Line || p.Line == q.Line && p.Column < q.Column
}

// LineAt returns the number of the line that holds an offset.
func (r Rope) LineAt(offset int) int { return r.root.prefix(offset).breaks }

// LineStart returns the offset of a line, or Len if there is no such line.
func (r Rope) LineStart(line int) int {
	switch {
	case line <= 0:
		return 0
	case line > r.root.sum().breaks:
		return r.Len()
	}
	leaf, before := r.root.descend(func(s summary) bool { return s.breaks >= line })
	return before.bytes + lines.Skip(leaf.text, line-before.breaks)
}

// lineEnd returns the offset of a line's break, or Len if it has none.
func (r Rope) lineEnd(line int) int {
	if line >= r.root.sum().breaks {
		return r.Len()
	}
	next := r.LineStart(line + 1)
	if bytes.Equal(r.Bytes(max(0, next-2), next, nil), []byte("\r\n")) {
		return next - 2
	}
	return next - 1
}

// Position converts an offset that lies between characters, and not in a CRLF.
func (r Rope) Position(offset int, e Encoding) Position {
	before := r.root.prefix(offset)
	return Position{before.breaks, before.units(e) - r.root.prefix(r.LineStart(before.breaks)).units(e)}
}

// Offset converts a position. A position past the end of its line, or of the text, stands
// for that end. A position inside a character gives the character's start, and is not exact.
func (r Rope) Offset(p Position, e Encoding) (offset int, exact bool) {
	start, end := r.LineStart(p.Line), r.lineEnd(p.Line)
	if p.Column <= 0 {
		return start, true
	}
	if p.Column >= end-start { // no column is narrower than a byte
		return end, true
	}
	goal := r.root.prefix(start).units(e) + p.Column
	leaf, before := r.root.descend(func(s summary) bool { return s.units(e) > goal })
	at, rest := leaf.advance(goal-before.units(e), e)
	offset = before.bytes + at
	if offset >= end {
		return end, true
	}
	return offset, rest == 0
}

// advance goes through a leaf by as many whole characters as fit a number of
// columns, and returns the offset reached and the columns left over.
func (n *node) advance(columns int, e Encoding) (at, rest int) {
	if n.runes == n.bytes {
		at = min(columns, n.bytes)
		return at, columns - at
	}
	for at < n.bytes {
		_, size := utf8.DecodeRune(n.text[at:])
		width := 1
		if e == UTF8 {
			width = size
		} else if e == UTF16 && size == utf8.UTFMax {
			width = 2
		}
		if width > columns {
			break
		}
		at, columns = at+size, columns-width
	}
	return at, columns
}
