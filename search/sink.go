package search

import (
	"findls/search/internal/match"
	"findls/workspace"
	"findls/workspace/rope"
)

// A sink writes down one thing that a request wants to know about matches. Each
// worker has its own. It is told of the spans of a text in order, and of the
// matches in each.
type sink interface {
	// startSpan comes before the matches of a span. The text holds the lines around
	// the span, if the job has asked for whole texts.
	startSpan(text *workspace.Text, span *rope.Span)
	// add writes the match between two offsets of the span into a batch.
	add(b *batch, start, end int) error
}

func (j *job) newSinks(matcher *match.Matcher) (sinks []sink) {
	if j.request.CountOnly {
		return nil
	}
	sinks = append(sinks, &rangeSink{encoding: j.snapshot.Positions(), multiline: j.plan.Multiline, previews: j.request.Previews})
	if j.template != nil {
		sinks = append(sinks, &editSink{template: j.template, preserveCase: j.request.PreserveCase, finder: matcher.Finder})
	}
	return sinks
}

// sinksNeedWholeText reports whether a sink looks beyond a match's span.
func (j *job) sinksNeedWholeText() bool {
	takesLineEnding := j.template != nil && j.template.BreaksLines // that of the first line
	return takesLineEnding || j.relevance != nil                   // a comment may have started long before
}

// A rangeSink writes each Match: its range, and its preview.
type rangeSink struct {
	encoding  rope.Encoding
	multiline bool
	previews  PreviewMode

	span      *rope.Span
	cursor    rope.Cursor
	previewer previewer
}

func (s *rangeSink) startSpan(_ *workspace.Text, span *rope.Span) {
	s.span = span
	s.cursor = span.Cursor(s.encoding)
	s.previewer = previewer{mode: s.previews, encoding: s.encoding, text: span.Text, ascii: span.ASCII}
}

func (s *rangeSink) add(b *batch, start, end int) error {
	if len(b.matches) == 0 {
		s.previewer.forgetLine() // the batch has been emptied, and that line with it
	}
	b.matches = append(b.matches, Match{Range: s.rangeOf(start, end)})
	if s.previews != NoPreviews {
		s.previewer.cut(&b.matches[len(b.matches)-1].Preview, &b.text, s.cursor.LineStart(), start, end)
	}
	return nil
}

func (s *rangeSink) rangeOf(start, end int) rope.Range {
	first := s.cursor.Advance(start)
	if s.multiline {
		ahead := s.cursor // a copy, as the next match may start before this one ends
		return rope.Range{Start: first, End: ahead.Advance(end)}
	}
	length := end - start
	if !s.span.ASCII {
		length = s.encoding.Len(s.span.Text[start:end])
	}
	return rope.Range{Start: first, End: rope.Position{Line: first.Line, Column: first.Column + length}}
}
