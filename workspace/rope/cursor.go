package rope

import "findls/internal/simd"

// A Cursor converts increasing offsets in a Span to positions. It counts each
// byte once, where converting each offset alone would be quadratic on a long
// line. A copy of a Cursor moves on independently.
type Cursor struct {
	text      []byte
	rope      Rope
	base      int // the offset of text in rope
	encoding  Encoding
	offset    int
	lineStart int
	position  Position
}

// Cursor returns a cursor at the start of the span.
func (s Span) Cursor(e Encoding) Cursor {
	if s.ASCII {
		e = UTF8 // all encodings agree, and this one needs no counting
	}
	return Cursor{text: s.Text, rope: s.rope, base: s.Offset, encoding: e, position: Position{Line: s.Line}}
}

// farLeaves is the distance from which going down the tree beats counting.
const farLeaves = 16

// Advance moves on to an offset in the span's Text, between characters and not
// in a CRLF, and returns its position.
func (c *Cursor) Advance(offset int) Position {
	if offset-c.offset > farLeaves*leafSize && c.rope.root != nil {
		c.offset, c.position = offset, c.rope.Position(c.base+offset, c.encoding)
		c.lineStart = c.rope.LineStart(c.position.Line) - c.base
		return c.position
	}
	if breaks, afterLast := simd.LineBreaks(c.text[c.offset:offset]); breaks > 0 {
		c.lineStart = c.offset + afterLast
		c.offset, c.position = c.lineStart, Position{Line: c.position.Line + breaks}
	}
	c.position.Column += c.encoding.Len(c.text[c.offset:offset])
	c.offset = offset
	return c.position
}

// LineStart returns the offset in the span's Text of the cursor's line.
func (c *Cursor) LineStart() int { return c.lineStart }
