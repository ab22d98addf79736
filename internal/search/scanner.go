package search

import (
	"sync"

	"findls/internal/scope"
	"findls/workspace/rope"
)

// A scanner is one worker of a pipeline. It reads parts, runs the finder over
// them, and turns offsets into matches.
type scanner struct {
	*pipeline
	reader *scope.Reader
	finder finder
	visit  func(start, end int) bool // onMatch, bound once

	// Where it is.
	batch    *batch
	part     *scope.Part
	content  scope.Content
	span     rope.Span
	cursor   rope.Cursor
	previews previewer
	end      int   // of the scope's range, as an offset in the span
	file     *File // the part's entry in the batch, once it has one
	found    int   // matches in the batch
}

var readers = sync.Pool{New: func() any { return new(scope.Reader) }}

func newScanner(p *pipeline) *scanner {
	s := &scanner{pipeline: p, reader: readers.Get().(*scope.Reader), finder: p.plan.newFinder(p.ctx)}
	s.visit = s.onMatch
	return s
}

func (s *scanner) release() { readers.Put(s.reader) }

func (s *scanner) scan(b *batch) error {
	s.batch, s.found = b, 0
	for i := 0; i < len(b.parts) && s.wanted(); i++ {
		s.part, s.file = &b.parts[i], nil
		if err := s.scanPart(); err != nil {
			return err
		}
	}
	return nil
}

// wanted reports whether more matches can be of use. One past the limit shows
// that the answer is truncated.
func (s *scanner) wanted() bool { return (s.Limit == 0 || s.found <= s.Limit) && s.ctx.Err() == nil }

func (s *scanner) scanPart() error {
	if s.content = s.selection.Read(s.reader, s.part, false); s.content.Skipped != nil {
		s.note(*s.content.Skipped)
		return nil
	}
	if s.part.First() && !s.content.Reading.Binary {
		s.batch.filesScanned++
	}
	if s.plan.beyondASCII {
		s.noteGuess()
	}
	start, end := s.selection.Bounds()
	for _, s.span = range s.content.Spans {
		from := max(0, start-s.span.Offset)
		if len(s.span.Text) == 0 || from > len(s.span.Text) || !s.wanted() {
			continue
		}
		s.batch.bytesScanned += len(s.span.Text) - from
		s.cursor, s.end = s.span.Cursor(s.encoding), end-s.span.Offset
		s.previews = previewer{mode: s.Previews, encoding: s.encoding, span: s.span}
		if err := s.finder.Find(s.span.Text, s.span.ASCII, from, s.visit); err != nil {
			return err
		}
	}
	return nil
}

func (s *scanner) onMatch(start, end int) bool {
	if end > s.end {
		return false
	}
	b := s.batch
	if s.file == nil {
		s.startFile()
	}
	s.file.Count++
	s.found++
	if !s.CountOnly {
		b.matches = append(b.matches, Match{})
		match := &b.matches[len(b.matches)-1]
		if match.Range = s.rangeOf(start, end); s.Previews != NoPreviews {
			s.previews.cut(&match.Preview, &b.text, s.cursor.LineStart(), start, end)
		}
	}
	if b.full() {
		s.drain(b)
		s.file, s.found, s.previews.line = nil, 0, nil
	}
	return s.wanted()
}

func (s *scanner) rangeOf(start, end int) rope.Range {
	first := s.cursor.Advance(start)
	switch {
	case s.plan.multiline:
		ahead := s.cursor // the next match may start before this one ends
		return rope.Range{Start: first, End: ahead.Advance(end)}
	case s.span.ASCII:
		return rope.Range{Start: first, End: rope.Position{Line: first.Line, Column: first.Column + end - start}}
	}
	return rope.Range{Start: first, End: rope.Position{Line: first.Line, Column: first.Column + s.encoding.Len(s.span.Text[start:end])}}
}

func (s *scanner) startFile() {
	f := File{URI: s.selection.URI(s.part), Encoding: s.content.Reading.Encoding}
	if document := s.part.Document(); document != nil {
		f.Version = &document.Version
	}
	s.noteGuess()
	s.batch.files = append(s.batch.files, f)
	s.file = &s.batch.files[len(s.batch.files)-1]
}

func (s *scanner) noteGuess() {
	if guess := s.content.Reading.Guess; guess != "" {
		message := guess + "; if that is wrong, set encodings or fallbackEncoding"
		s.note(scope.Notice{Kind: scope.Encoding, URI: s.selection.URI(s.part), Message: message})
	}
}

func (s *scanner) note(notice scope.Notice) {
	s.batch.notices = append(s.batch.notices, placedNotice{notice, s.found})
}
