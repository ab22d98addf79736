package search

import (
	"slices"
	"unicode/utf8"

	"findls/internal/fault"
	"findls/matchers"
	"findls/search/internal/lexical"
)

// A Query says what to look for.
type Query struct {
	Pattern       string
	Regex         bool
	Within        lexical.Class // 0 for anywhere
	Case          Case
	WholeWord     bool
	Overlapping   bool
	IgnoreAccents bool
	Algorithm     string
}

// Case says whether case matters. It does by default.
type Case string

// The case modes.
const (
	Sensitive   Case = "sensitive"
	Insensitive Case = "insensitive"
	Smart       Case = "smart" // insensitive unless the pattern holds a capital
)

var classes = map[string]lexical.Class{"code": lexical.Code, "comment": lexical.Comment, "string": lexical.String}

// ParseWithin turns the names of classes into a Query's Within.
func ParseWithin(names []string) (within lexical.Class, err error) {
	for _, name := range names {
		if classes[name] == 0 {
			return 0, fault.Invalid("query.within", "%q is not code, comment or string", name)
		}
		within |= classes[name]
	}
	switch {
	case names != nil && within == 0:
		return 0, fault.Invalid("query.within", "it is empty; leave it out to search everywhere")
	case within == lexical.Code|lexical.Comment|lexical.String:
		return 0, nil
	}
	return within, nil
}

const automatic = "auto"

var algorithms = []matchers.Algorithm{automatic, matchers.Naive, matchers.RabinKarp, matchers.KMP, matchers.BoyerMoore, matchers.Automaton}

// forced returns the algorithm that the query insists on, or "".
func (q *Query) forced() matchers.Algorithm {
	if q.Algorithm == automatic {
		return ""
	}
	return matchers.Algorithm(q.Algorithm)
}

func (q *Query) validate() error {
	cases := []Case{Sensitive, Insensitive, Smart}
	switch {
	case q.Case != "" && !slices.Contains(cases, q.Case):
		return fault.Invalid("query.case", "%q is not one of %q", q.Case, cases)
	case q.forced() != "" && !slices.Contains(algorithms, q.forced()):
		return fault.Invalid("query.algorithm", "%q is not one of %q", q.Algorithm, algorithms)
	case q.Regex && q.Overlapping:
		return fault.Invalid("query.overlapping", "it is for literals, not with regex")
	case q.Regex && q.IgnoreAccents:
		return fault.Invalid("query.ignoreAccents", "it is for literals, not with regex")
	case q.Regex && q.forced() != "":
		return fault.Invalid("query.algorithm", "it is for literals, not with regex")
	case !utf8.ValidString(q.Pattern):
		return fault.Invalid("query.pattern", "it is not valid UTF-8")
	}
	return fault.PatternLimit.Check(len(q.Pattern))
}
