package lsp

import (
	"slices"

	"findls/internal/fault"
	"findls/matchers"
	"findls/search"
	"findls/workspace"
)

type wireQuery struct {
	Pattern       *string  `json:"pattern"`
	Regex         bool     `json:"regex"`
	Within        []string `json:"within"`
	Case          string   `json:"case"`
	WholeWord     bool     `json:"wholeWord"`
	Overlapping   bool     `json:"overlapping"`
	IgnoreAccents bool     `json:"ignoreAccents"`
	Algorithm     string   `json:"algorithm"`
}

func (q *wireQuery) parse() (search.Query, error) {
	switch {
	case q == nil:
		return search.Query{}, missing("query")
	case q.Pattern == nil:
		return search.Query{}, missing("query.pattern")
	}
	return search.Query{
		Pattern:       *q.Pattern,
		Regex:         q.Regex,
		Case:          search.Case(q.Case),
		WholeWord:     q.WholeWord,
		Within:        q.Within,
		Overlapping:   q.Overlapping,
		IgnoreAccents: q.IgnoreAccents,
		Algorithm:     matchers.Algorithm(q.Algorithm),
	}, nil
}

type wireScope struct {
	URIs     []string   `json:"uris"`
	Range    *wireRange `json:"range"`
	Clip     bool       `json:"clip"`
	OpenOnly bool       `json:"openOnly"`
	Include  []string   `json:"include"`
	Exclude  []string   `json:"exclude"`
}

func (w *wireScope) parse() (s workspace.Scope, err error) {
	s = workspace.Scope{URIs: w.URIs, Clip: w.Clip, OpenOnly: w.OpenOnly, Include: globs(w.Include), Exclude: globs(w.Exclude)}
	switch {
	case w.URIs != nil && len(w.URIs) == 0:
		return s, fault.Invalid("scope.uris", "it is empty; leave it out to search the whole workspace")
	case slices.Contains(w.URIs, ""):
		return s, fault.Invalid("scope.uris", "one of them is empty")
	case w.Range != nil && len(w.URIs) != 1:
		return s, fault.Invalid("scope.range", "it needs exactly one of scope.uris")
	}
	s.Range, err = w.Range.parse("scope.range")
	return s, err
}

func globs(patterns []string) (all []workspace.Glob) {
	for _, pattern := range patterns {
		all = append(all, workspace.Glob{Pattern: pattern})
	}
	return all
}
