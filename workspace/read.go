package workspace

import (
	"context"
	"errors"

	"findls/internal/decode"
	"findls/internal/disk"
	"findls/internal/paths"
	"findls/workspace/rope"
)

// A Reader is one goroutine's memory for Read.
type Reader struct {
	disk.Reader
	scratch []byte
	single  [1]rope.Span
}

var errUntrusted = errors.New("an edit to it was lost; close it and open it again")

// Read returns the text of a part, which lasts until the Reader's next use, or a
// notice of why there is none. A text in memory is whole if the Need says so.
func (s *Selection) Read(r *Reader, p *Part, amount disk.Amount) (text disk.Text, skip *Notice) {
	var err error
	switch {
	case p.document != nil && p.document.Untrusted:
		err = errUntrusted
	case p.text != nil:
		r.single[0] = p.text.Span(nextLineStart(p.text, p.from), nextLineStart(p.text, p.to), &r.scratch)
		text = disk.Text{Spans: r.single[:], Reading: decode.Reading{Encoding: decode.UTF8.Name}}
		if p.reading != nil {
			text.Reading = *p.reading
		}
		if s.need.Whole {
			text.Whole = r.single[0].Text
		}
	default:
		if text, err = r.Read(s.layout, &p.file, amount); text.Reading.Binary && p.named {
			err = errBinary
		}
	}
	if err != nil && (p.named || !disk.IsGone(err)) {
		return disk.Text{}, new(skipped(s.URI(p), err))
	}
	return text, nil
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
func (s Snapshot) Text(ctx context.Context, uri string) (rope.Rope, decode.Reading, error) {
	document := s.Documents.Over(uri)
	name, isLocal := paths.FromURI(uri)
	switch {
	case document != nil && document.Untrusted:
		return rope.Rope{}, decode.Reading{}, errUntrusted
	case document != nil:
		return document.Text, decode.Reading{Encoding: decode.UTF8.Name}, nil
	case !isLocal:
		return rope.Rope{}, decode.Reading{}, errUnknown
	}
	realPath := paths.Real(name)
	file := disk.Unlisted(pathIn(s.linkView(ctx), realPath), realPath)
	return readRope(s.Config.Resolve(), &file)
}
