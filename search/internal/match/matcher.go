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
	// accepts judges the match that starts at an offset in a span. It is given the
	// matches of a text in order.
	accepts(span *rope.Span, start int) (bool, error)
}

// A Matcher runs a Plan, for one goroutine.
type Matcher struct {
	// Finder finds the pattern alone. A span in which it finds nothing has no match.
	Finder Finder

	ctx     context.Context
	filters []filter
	judge   func(start, end int) bool // visitIfAccepted, bound once so that Find allocates nothing

	// The running Find.
	span    *rope.Span
	visit   func(start, end int) bool
	failure error
}

// NewMatcher returns a Matcher that stops early once ctx is done.
func (p *Plan) NewMatcher(ctx context.Context) *Matcher {
	m := &Matcher{Finder: p.newFinder(ctx), ctx: ctx}
	m.judge = m.visitIfAccepted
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
	err := m.Finder.Find(span.Text, span.ASCII, from, to, m.judge)
	return cmp.Or(err, m.failure)
}

func (m *Matcher) visitIfAccepted(start, end int) bool {
	for _, f := range m.filters {
		accepted, err := f.accepts(m.span, start)
		if err != nil {
			m.failure = err
			return false
		}
		if !accepted {
			return m.ctx.Err() == nil
		}
	}
	return m.visit(start, end)
}
