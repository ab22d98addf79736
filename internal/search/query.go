package search

import (
	"slices"
	"unicode/utf8"

	"findls/internal/invalid"
	"findls/internal/limit"
	"findls/matchers"
)

// A Query says what to look for.
type Query struct {
	Pattern       string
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

func (c Case) ignored(hasCapital bool) bool { return c == Insensitive || c == Smart && !hasCapital }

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
		return invalid.Field("query.case", "%q is not one of %q", q.Case, cases)
	case q.forced() != "" && !slices.Contains(algorithms, q.forced()):
		return invalid.Field("query.algorithm", "%q is not one of %q", q.Algorithm, algorithms)
	case !utf8.ValidString(q.Pattern):
		return invalid.Field("query.pattern", "it is not valid UTF-8")
	}
	return limit.Pattern.Check(len(q.Pattern))
}
