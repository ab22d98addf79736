package search

import (
	"cmp"
	"fmt"
	"slices"
	"sync"

	"findls/internal/disk"
	"findls/internal/lines"
	"findls/search/internal/lexical"
	"findls/workspace"
	"findls/workspace/rope"
)

// A scanner is one worker of a pipeline. It reads parts, runs the finder over
// them, and turns offsets into matches.
type scanner struct {
	*pipeline
	reader *workspace.Reader
	finder finder
	visit  func(start, end int) bool // onMatch, bound once

	// Where it is.
	batch    *batch
	part     *workspace.Part
	text     disk.Text
	span     rope.Span
	cursor   rope.Cursor
	previews previewer
	end      int   // of the scope's range, as an offset in the span
	file     *File // the part's entry in the batch, once it has one
	found    int   // matches in the batch

	// What is worked out about a text at its first match.
	classified bool
	classifier lexical.Classifier
	lineEnding string
	failure    error
}

var readers = sync.Pool{New: func() any { return new(workspace.Reader) }}

func newScanner(p *pipeline) *scanner {
	s := &scanner{pipeline: p, reader: readers.Get().(*workspace.Reader), finder: p.plan.newFinder(p.ctx)}
	s.visit, s.reader.Sift = s.onMatch, s.hasMatch
	return s
}

func (s *scanner) release() {
	s.reader.Sift = nil
	readers.Put(s.reader)
}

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
	amount := disk.Offered
	if s.plan.multiline {
		amount = disk.Whole
	} else if s.needsContext() {
		amount = disk.WholeIfCheap
	}
	if s.read(amount); s.part.First() && s.text.Reading.Encoding != "" {
		s.batch.filesScanned++
	}
	if s.text.Reading.Guess != "" && (s.plan.beyondASCII || slices.ContainsFunc(s.text.Spans, s.bordersOnGuess)) {
		s.noteGuess()
	}
	if s.needsContext() && s.text.Whole == nil { // a large file is read whole only if it has a match
		if !slices.ContainsFunc(s.text.Spans, s.hasMatch) {
			return nil
		}
		s.read(disk.Whole)
	}
	s.classified, s.lineEnding = false, ""
	return s.scanSpans()
}

func (s *scanner) read(amount disk.Amount) {
	var skipped *workspace.Notice
	if s.text, skipped = s.selection.Read(s.reader, s.part, amount); skipped != nil {
		s.note(*skipped)
	}
}

// hasMatch leaves a failure for the real scan to meet again.
func (s *scanner) hasMatch(span rope.Span) (found bool) {
	if s.cannotMatchIn(span) || s.ctx.Err() != nil {
		return false
	}
	err := s.finder.Find(span.Text, span.ASCII, 0, len(span.Text), func(int, int) bool {
		found = true
		return false
	})
	if !found {
		s.batch.bytesScanned += len(span.Text)
	}
	return found || err != nil
}

// cannotMatchIn reports whether a span is empty, unless it is an empty text and the
// query can match in one.
func (s *scanner) cannotMatchIn(span rope.Span) bool {
	return len(span.Text) == 0 && (!s.plan.matchesAtEnd || s.text.Reading.Binary || s.text.Reading.Encoding == "")
}

// isOnUnselectedLine reports whether a match starts where a selection of whole
// lines ends: at the start of a line of which nothing is selected.
func (s *scanner) isOnUnselectedLine(start int) bool {
	if !s.Scope.Clip || start != s.end {
		return false
	}
	first, last := s.selection.Bounds()
	return first < last && lines.StartsAt(s.span.Text, start)
}

func (s *scanner) scanSpans() error {
	start, end := s.selection.Bounds()
	for _, s.span = range s.text.Spans {
		from, to := max(0, start-s.span.Offset), len(s.span.Text)
		if s.Scope.Clip {
			to = min(to, end-s.span.Offset)
		}
		if s.cannotMatchIn(s.span) || from > to || !s.wanted() {
			continue
		}
		s.batch.bytesScanned += len(s.span.Text) - from
		s.cursor, s.end = s.span.Cursor(s.encoding), end-s.span.Offset
		s.previews = previewer{mode: s.Previews, encoding: s.encoding, text: s.span.Text, ascii: s.span.ASCII}
		if err := cmp.Or(s.finder.Find(s.span.Text, s.span.ASCII, from, to, s.visit), s.failure); err != nil {
			return fmt.Errorf("in %s: %w", displayName(s.selection.URI(s.part)), err)
		}
	}
	return nil
}

// languageOf returns a text's language, or nil if it is unknown.
func languageOf(part *workspace.Part) *lexical.Language {
	for _, name := range part.FileNames() {
		if language := lexical.For(name, ""); language != nil {
			return language
		}
	}
	if document := part.Document(); document != nil {
		return lexical.For("", document.LanguageID)
	}
	return nil
}

// classAt classifies a text no sooner, and no further, than its matches need.
func (s *scanner) classAt(offset int) lexical.Class {
	if !s.classified {
		language := languageOf(s.part)
		if language == nil {
			s.note(workspace.Notice{Kind: workspace.Language, URI: s.selection.URI(s.part), Message: "is in no language that findls knows, so all of it counts as code"})
		}
		s.classifier.Reset(language, s.text.Whole)
		s.classified = true
	}
	return s.classifier.At(s.span.Offset + offset)
}

func (s *scanner) onMatch(start, end int) bool {
	if end > s.end || s.isOnUnselectedLine(start) {
		return false
	}
	if s.Query.Within != 0 && s.Query.Within&s.classAt(start) == 0 {
		return s.wanted()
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
	if s.template != nil {
		s.failure = s.addEdit(start, end)
	}
	if b.full() {
		s.drain(b)
		s.file, s.found, s.previews.line = nil, 0, nil
	}
	return s.failure == nil && s.wanted()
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
	f := File{URI: s.selection.URI(s.part), Encoding: s.text.Reading.Encoding, LoneCR: s.text.Reading.LoneCR}
	if document := s.part.Document(); document != nil {
		f.Version = &document.Version
	}
	s.noteGuess()
	s.batch.files = append(s.batch.files, f)
	s.file = &s.batch.files[len(s.batch.files)-1]
}

func (s *scanner) note(notice workspace.Notice) {
	s.batch.notices = append(s.batch.notices, placedNotice{notice, s.found})
}
