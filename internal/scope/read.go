package scope

import (
	"errors"

	"findls/internal/decode"
	"findls/internal/disk"
	"findls/internal/fileuri"
	"findls/internal/paths"
	"findls/workspace/rope"
)

// A Reader is one goroutine's memory for Read.
type Reader struct {
	files   disk.Reader
	scratch []byte
	single  [1]rope.Span
}

// Content is what a part holds. It lasts until the Reader's next use.
type Content struct {
	Spans   []rope.Span
	Reading decode.Reading
	Skipped *Notice // why there are no spans, if that is worth saying
}

var errUntrusted = errors.New("an edit to it was lost; close it and open it again")

// Read returns the lines of a part that may hold a match. With whole, or if the
// selection's Need says so, a file comes in one span.
func (s *Selection) Read(r *Reader, p *Part, whole bool) (c Content) {
	var err error
	switch {
	case p.document != nil && p.document.Untrusted:
		if p.later {
			return c // its first part has said so
		}
		err = errUntrusted
	case p.text != nil:
		r.single[0] = p.text.Span(nextLineStart(p.text, p.from), nextLineStart(p.text, p.to), &r.scratch)
		c.Spans, c.Reading = r.single[:], decode.Reading{Encoding: decode.UTF8.Name}
		if p.reading != nil {
			c.Reading = *p.reading
		}
	case whole || s.need.Whole:
		r.single[0], c.Reading, err = r.files.ReadWhole(s.layout, &p.file)
		c.Spans = r.single[:]
	default:
		c.Spans, c.Reading, err = r.files.Read(s.layout, &p.file)
	}
	if c.Reading.Binary && p.named {
		err = errBinary
	}
	if err != nil && (p.named || !disk.IsGone(err)) {
		notice := skipped(s.URI(p), err)
		return Content{Skipped: &notice}
	}
	return c
}

// nextLineStart returns the first start of a line at or after an offset.
func nextLineStart(text *rope.Rope, offset int) int {
	if offset == 0 || offset == text.Len() {
		return offset
	}
	line := text.LineAt(offset)
	if start := text.LineStart(line); start >= offset { // it is greater in the middle of a CRLF
		return start
	}
	return text.LineStart(line + 1)
}

// Text returns the text that a URI stands for: the open document's, or else the
// file's.
func (s Snapshot) Text(uri string) (rope.Rope, decode.Reading, error) {
	document := s.Documents.Get(uri)
	name, isLocal := fileuri.ToPath(uri)
	switch {
	case document != nil && document.Untrusted:
		return rope.Rope{}, decode.Reading{}, errUntrusted
	case document != nil:
		return document.Text, decode.Reading{Encoding: decode.UTF8.Name}, nil
	case !isLocal:
		return rope.Rope{}, decode.Reading{}, errUnknown
	}
	file := disk.Unlisted(paths.Real(name))
	return readRope(s.Config.Resolve(), &file)
}
