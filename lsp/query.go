package lsp

import (
	"fmt"
	"slices"

	"findls/internal/fault"
	"findls/matchers"
	"findls/search"
	"findls/workspace"
)

// A wireQuery says what to find. Its parser checks only that it has a pattern, and
// package search checks the rest.
type wireQuery struct {
	Pattern       *string  `json:"pattern"`
	Regex         bool     `json:"regex"`
	Within        []string `json:"within"`
	Case          string   `json:"case"`
	WholeWord     bool     `json:"wholeWord"`
	Overlapping   bool     `json:"overlapping"`
	IgnoreAccents bool     `json:"ignoreAccents"`
	Algorithm     string   `json:"algorithm"`
	Typos         int      `json:"typos"`
	Loose         bool     `json:"loose"`

	Conditions []wireCondition `json:"conditions"`
}

type wireCondition struct {
	Query  *wireQuery `json:"query"`
	Absent bool       `json:"absent"`
	Per    string     `json:"per"`
}

func (q *wireQuery) parse() (search.Query, error) { return q.parseAs("query") }

// parseAs calls the query by the name in field, in its errors.
func (q *wireQuery) parseAs(field string) (search.Query, error) {
	switch {
	case q == nil:
		return search.Query{}, missing(field)
	case q.Pattern == nil:
		return search.Query{}, missing(field + ".pattern")
	}
	var conditions []search.Condition
	for i, condition := range q.Conditions {
		parsed, err := condition.parse(fmt.Sprintf("%s.conditions.%d", field, i))
		if err != nil {
			return search.Query{}, err
		}
		conditions = append(conditions, parsed)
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
		Typos:         q.Typos,
		Loose:         q.Loose,
		Conditions:    conditions,
	}, nil
}

func (c *wireCondition) parse(field string) (search.Condition, error) {
	if !slices.Contains([]string{"", "line", "file"}, c.Per) {
		return search.Condition{}, fault.Invalid(field+".per", `%q is neither "line" nor "file"`, c.Per)
	}
	query, err := c.Query.parseAs(field + ".query")
	return search.Condition{Query: query, Absent: c.Absent, PerFile: c.Per == "file"}, err
}

// A wireScope says where to search. An empty one is the whole workspace.
type wireScope struct {
	URIs      []string   `json:"uris"`
	Range     *wireRange `json:"range"`
	Clip      bool       `json:"clip"`
	OpenOnly  bool       `json:"openOnly"`
	Ignored   bool       `json:"ignored"`
	Lift      []string   `json:"lift"`
	CheckDisk *bool      `json:"checkDisk"`
	Include   []string   `json:"include"`
	Exclude   []string   `json:"exclude"`
}

func (s *wireScope) parse() (workspace.Scope, error) {
	switch {
	case s.URIs != nil && len(s.URIs) == 0:
		return workspace.Scope{}, fault.Invalid("scope.uris", "it is empty; leave it out to search the whole workspace")
	case slices.Contains(s.URIs, ""):
		return workspace.Scope{}, fault.Invalid("scope.uris", "one of them is empty")
	case s.Range != nil && len(s.URIs) != 1:
		return workspace.Scope{}, fault.Invalid("scope.range", "it needs exactly one of scope.uris")
	}
	bounds, err := s.Range.parse("scope.range")
	if err != nil {
		return workspace.Scope{}, err
	}
	return workspace.Scope{
		URIs:      s.URIs,
		Range:     bounds,
		Clip:      s.Clip,
		OpenOnly:  s.OpenOnly,
		Ignored:   s.Ignored,
		Lift:      s.Lift,
		CheckDisk: s.CheckDisk != nil && *s.CheckDisk,
		Include:   newGlobs(s.Include),
		Exclude:   newGlobs(s.Exclude),
	}, nil
}

func newGlobs(patterns []string) (globs []workspace.Glob) {
	for _, pattern := range patterns {
		globs = append(globs, workspace.Glob{Pattern: pattern})
	}
	return globs
}
