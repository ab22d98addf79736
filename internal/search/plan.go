package search

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"findls/index"
	"findls/internal/chars"
	"findls/internal/literal"
)

// A finder finds a query's matches in runs of whole lines, for one goroutine.
type finder interface {
	// Find calls visit with each match that starts at or after from, in order,
	// until visit returns false. ascii says that text is known to be ASCII.
	Find(text []byte, ascii bool, from int, visit func(start, end int) bool) error
}

// A plan is how a query will be answered.
type plan struct {
	algorithm, reason string
	index             index.Query
	multiline         bool // a match may cross lines, so texts are scanned whole
	beyondASCII       bool // how a file is decoded can decide whether it matches
	newFinder         func(context.Context) finder
}

func newPlan(q Query) (*plan, error) {
	if err := q.validate(); err != nil {
		return nil, err
	}
	return planLiteral(q)
}

func planLiteral(q Query) (*plan, error) {
	pattern, err := literal.Compile(q.Pattern, literal.Options{
		IgnoreCase:    q.Case.ignored(strings.ContainsFunc(q.Pattern, chars.IsCapital)),
		IgnoreAccents: q.IgnoreAccents, WholeWord: q.WholeWord, Overlapping: q.Overlapping, Algorithm: q.forced(),
	})
	if err != nil {
		return nil, err
	}
	// The lines of a pattern may lie in different blocks, so only one can be asked for.
	longest := slices.MaxFunc(strings.Split(string(pattern.Canonical), "\n"), func(a, b string) int { return len(a) - len(b) })
	required := index.Contains(longest)
	if !pattern.ASCII && !pattern.Multiline {
		required = index.All(required, index.NonASCII())
	}
	return &plan{
		algorithm: string(pattern.Algorithm), reason: pattern.Reason, index: required,
		multiline: pattern.Multiline, beyondASCII: !pattern.ASCII || q.IgnoreAccents,
		newFinder: func(context.Context) finder { return pattern.NewFinder() },
	}, nil
}

// Explain describes the plan for a query, in lines of text.
func Explain(q Query) (string, error) {
	p, err := newPlan(q)
	if err != nil {
		return "", err
	}
	unit := "line by line"
	if p.multiline {
		unit = "whole texts, as a match may cross lines"
	}
	return fmt.Sprintf("algorithm: %s\nreason: %s\nindex: %s\nscans: %s\n", p.algorithm, p.reason, p.index, unit), nil
}
