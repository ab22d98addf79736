package match

import (
	"context"
	"slices"

	"findls/index"
	"findls/internal/lines"
	"findls/workspace/rope"
)

// A Condition is another plan that a match's line or file must meet. The line of a
// match is the one on which it starts, and that goes for the condition's matches too.
type Condition struct {
	Plan    *Plan
	Absent  bool // the line or file must have no match of Plan
	PerFile bool
}

// Require keeps the matches that meet a condition.
func (p *Plan) Require(c Condition) {
	// Most conditions can be judged by looking at the line alone.
	lineSuffices := !c.PerFile && !c.Plan.Multiline
	p.NeedsWholeText = p.NeedsWholeText || c.Plan.NeedsWholeText || !lineSuffices
	p.BeyondASCII = p.BeyondASCII || c.Plan.BeyondASCII
	p.Word = ""
	p.Hints = slices.Concat(p.Hints, c.Plan.Hints)

	switch {
	case c.Absent: // the index cannot prove that a block has a pattern, so it can rule nothing out
	case lineSuffices && !p.Multiline: // a block is whole lines, so it holds both
		p.Index = index.All(p.Index, c.Plan.Index)
	case c.Plan.Index.Narrows():
		p.IndexOfFile = append(p.IndexOfFile, c.Plan.Index)
	}

	p.newFilters = append(p.newFilters, func(ctx context.Context) filter {
		matcher := c.Plan.NewMatcher(ctx)
		if lineSuffices {
			return &lineFilter{absent: c.Absent, matcher: matcher}
		}
		return &textFilter{absent: c.Absent, perFile: c.PerFile, matcher: matcher}
	})
}

// A lineFilter runs a condition over the lines that have a match.
type lineFilter struct {
	absent  bool
	matcher *Matcher

	// What is known of the current span.
	spanStart int // its offset in the text, or -1
	inSpan    bool
	nextLine  int // in the span, the start of the line after the latest that was judged
	onLine    bool
	line      rope.Span
}

func (f *lineFilter) startText(text *Text) {
	f.matcher.StartText(text)
	f.spanStart = -1
}

func (f *lineFilter) judge(span *rope.Span, start int) (verdict, error) {
	var err error
	if span.Offset != f.spanStart {
		// One scan of the span spares many of single lines, if the condition is rare.
		f.spanStart, f.nextLine, f.onLine = span.Offset, 0, false
		f.inSpan, err = f.matcher.HasPattern(span)
	}
	if !f.inSpan {
		return forAll(f.absent), err
	}
	if start >= f.nextLine {
		lineStart := lines.Start(span.Text, start)
		f.nextLine = lines.Next(span.Text, start)
		f.line = rope.Span{Text: span.Text[lineStart:f.nextLine], Offset: span.Offset + lineStart, ASCII: span.ASCII}
		f.onLine, err = f.matcher.HasMatch(&f.line)
	}
	return forOne(f.onLine != f.absent), err
}

// A textFilter runs a condition over a whole text, once that has a match.
type textFilter struct {
	absent, perFile bool
	matcher         *Matcher

	text    *Text
	scanned bool
	starts  []int // of the condition's matches; per file, only the first

	// The latest line that was judged, as offsets in the text.
	lineStart, lineEnd int
}

func (f *textFilter) startText(text *Text) {
	f.matcher.StartText(text)
	f.text = text
	f.scanned = false
	f.lineEnd = -1
}

func (f *textFilter) judge(span *rope.Span, start int) (verdict, error) {
	if !f.scanned {
		if err := f.scan(span); err != nil {
			return reject, err
		}
	}
	if f.perFile || len(f.starts) == 0 {
		return forAll((len(f.starts) > 0) != f.absent), nil
	}
	if at := span.Offset + start; at > f.lineEnd {
		f.lineStart, f.lineEnd = lines.Start(f.text.Whole, at), lines.End(f.text.Whole, at)
	}
	first, _ := slices.BinarySearch(f.starts, f.lineStart)
	onLine := first < len(f.starts) && f.starts[first] <= f.lineEnd
	return forOne(onLine != f.absent), nil
}

func (f *textFilter) scan(span *rope.Span) error {
	f.scanned = true
	f.starts = f.starts[:0]
	whole := rope.Span{Text: f.text.Whole, ASCII: span.ASCII && len(span.Text) == len(f.text.Whole)}
	return f.matcher.Find(&whole, 0, len(whole.Text), func(start, _ int) bool {
		f.starts = append(f.starts, start)
		return !f.perFile
	})
}
