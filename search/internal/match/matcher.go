package match

import (
	"cmp"
	"context"

	"findls/search/internal/lexical"
	"findls/workspace/rope"
)

// A Text is what filters may ask about the text that a span is from.
type Text struct {
	// Whole is all of it, if the Plan needs that.
	Whole []byte
	// Language returns its language, or nil. It is called only once a match needs it.
	Language func() *lexical.Language
}

// A filter judges the matches of a pattern, for one goroutine.
type filter interface {
	startText(text *Text)
	// judge decides on the match that starts at an offset in a span. It is given
	// the matches of a text in order.
	judge(span *rope.Span, start int) (verdict, error)
}

type verdict int

const (
	accept verdict = iota
	reject
	rejectSpan // and all its later matches too
)

// forOne returns the verdict on one match.
func forOne(accepted bool) verdict {
	if accepted {
		return accept
	}
	return reject
}

// forAll returns the verdict where all matches of a span fare alike.
func forAll(accepted bool) verdict {
	if accepted {
		return accept
	}
	return rejectSpan
}

// A Matcher runs a Plan, for one goroutine.
type Matcher struct {
	// Finder finds the pattern alone. A span in which it finds nothing has no match.
	Finder Finder

	ctx     context.Context
	filters []filter
	// Callbacks that are made once, so that a search of a span allocates nothing.
	filtered, stopAtFirst func(start, end int) bool

	// The running Find.
	span    *rope.Span
	visit   func(start, end int) bool
	found   bool
	failure error
}

// NewMatcher returns a Matcher that stops early once ctx is done.
func (p *Plan) NewMatcher(ctx context.Context) *Matcher {
	m := &Matcher{Finder: p.newFinder(ctx), ctx: ctx}
	m.filtered = m.visitIfAccepted
	m.stopAtFirst = func(int, int) bool {
		m.found = true
		return false
	}
	for _, newFilter := range p.newFilters {
		m.filters = append(m.filters, newFilter(ctx))
	}
	return m
}

// StartText must come before the first Find in a text.
func (m *Matcher) StartText(text *Text) {
	for _, f := range m.filters {
		f.startText(text)
	}
}

// Find calls visit with each match that lies between two offsets of a span, in
// order, until visit returns false.
func (m *Matcher) Find(span *rope.Span, from, to int, visit func(start, end int) bool) error {
	if m.filters == nil {
		return m.Finder.Find(span.Text, span.ASCII, from, to, visit)
	}
	m.span, m.visit = span, visit
	err := m.Finder.Find(span.Text, span.ASCII, from, to, m.filtered)
	return cmp.Or(err, m.failure)
}

func (m *Matcher) visitIfAccepted(start, end int) bool {
	for _, f := range m.filters {
		verdict, err := f.judge(m.span, start)
		if err != nil {
			m.failure = err
			return false
		}
		if verdict != accept {
			return verdict == reject && m.ctx.Err() == nil
		}
	}
	return m.visit(start, end)
}

// HasMatch reports whether a span has a match.
func (m *Matcher) HasMatch(span *rope.Span) (bool, error) {
	m.found = false
	err := m.Find(span, 0, len(span.Text), m.stopAtFirst)
	return m.found, err
}

// HasPattern reports whether the pattern occurs in a span, whatever the filters say.
// Unlike Find, it may be asked about spans in any order, and before StartText.
func (m *Matcher) HasPattern(span *rope.Span) (bool, error) {
	m.found = false
	err := m.Finder.Find(span.Text, span.ASCII, 0, len(span.Text), m.stopAtFirst)
	return m.found, err
}
