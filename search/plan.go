package search

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"findls/index"
	"findls/internal/chars"
	"findls/internal/fault"
	"findls/internal/lines"
	"findls/search/internal/literal"
	"findls/search/internal/regex"
)

// A finder finds a query's matches in runs of whole lines, for one goroutine.
type finder interface {
	// Find calls visit with each match that lies between from and to, in order,
	// until visit returns false. ascii says that text is known to be ASCII.
	Find(text []byte, ascii bool, from, to int, visit func(start, end int) bool) error
}

// A plan is how a query will be answered.
type plan struct {
	algorithm, reason string
	index             index.Query
	multiline         bool // a match may cross lines, so texts are scanned whole
	beyondASCII       bool // how a file is decoded can decide whether it matches
	matchesAtEnd      bool // even an empty text may have a match
	hints             []string
	groups            []string // the names of a regex's groups
	newFinder         func(context.Context) finder
}

func newPlan(q Query) (*plan, error) {
	if err := q.validate(); err != nil {
		return nil, err
	}
	if q.Regex {
		return planRegex(q)
	}
	return planLiteral(q)
}

func planRegex(q Query) (*plan, error) {
	r, err := regex.Compile(q.Pattern, regex.Options{IgnoreCase: q.Case == Insensitive, SmartCase: q.Case == Smart, WholeWord: q.WholeWord})
	if mistake, ok := errors.AsType[*regex.SyntaxError](err); ok {
		return nil, fault.Invalid("query.pattern", "%v", mistake)
	}
	if err != nil {
		return nil, err
	}
	return &plan{
		algorithm: "regex", reason: r.Plan, index: r.Index, multiline: r.Multiline, beyondASCII: r.BeyondASCII, groups: r.Names,
		matchesAtEnd: r.MatchesAtEnd, hints: r.Hints,
		newFinder: func(ctx context.Context) finder { return r.NewFinder(ctx) },
	}, nil
}

func planLiteral(q Query) (*plan, error) {
	ignoreCase := q.Case == Insensitive || q.Case == Smart && !strings.ContainsFunc(q.Pattern, chars.IsCapital)
	pattern, err := literal.Compile(q.Pattern, literal.Options{
		IgnoreCase:    ignoreCase,
		IgnoreAccents: q.IgnoreAccents, WholeWord: q.WholeWord, Overlapping: q.Overlapping, Algorithm: q.forced(),
	})
	if err != nil {
		return nil, err
	}
	// The lines of a pattern may lie in different blocks, so only one can be asked for.
	longest := lines.Longest(string(pattern.Canonical))
	required := index.Contains(longest)
	if !ignoreCase && !q.IgnoreAccents && string(pattern.Canonical) == q.Pattern && pattern.ASCII { // it has no other spelling
		required = index.ContainsExactly(longest)
	}
	if !pattern.ASCII && !pattern.Multiline {
		required = index.All(required, index.NonASCII())
	}
	return &plan{
		algorithm: string(pattern.Algorithm), reason: pattern.Reason, index: required,
		multiline: pattern.Multiline, beyondASCII: !pattern.ASCII || q.IgnoreAccents,
		newFinder: func(ctx context.Context) finder { return pattern.NewFinder(ctx) },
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
