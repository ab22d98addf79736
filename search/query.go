package search

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"findls/internal/chars"
	"findls/internal/fault"
	"findls/matchers"
	"findls/search/internal/lexical"
	"findls/search/internal/literal"
	"findls/search/internal/match"
	"findls/search/internal/regex"
	"findls/search/internal/typos"
)

// A Query says what to look for. docs/queries.md explains the options.
type Query struct {
	Pattern   string
	Regex     bool
	Case      Case
	WholeWord bool
	// Within keeps the matches that start in "code", a "comment" or a "string". Nil keeps all.
	Within []string
	// Conditions must all be met by a match's line or file.
	Conditions []Condition

	// For literals only:
	Overlapping   bool
	IgnoreAccents bool
	Algorithm     matchers.Algorithm // empty or "auto" to let findls choose
	// Typos is how many characters may be added, dropped, changed or swapped with a
	// neighbour: 0, 1 or 2. It does not go with Loose, Overlapping or an Algorithm.
	Typos int
	// Loose lets a run of white space match any run, and a straight quote or a hyphen
	// match the typographic ones too.
	Loose bool
}

// A Condition is a second query, which must be found on the line where a match starts.
// That query has no conditions of its own.
type Condition struct {
	Query   Query
	Absent  bool // the query must not be found
	PerFile bool // look in all of the match's file, and not just on its line
}

// Case says whether case matters. It does by default.
type Case string

// The case modes.
const (
	Sensitive   Case = "sensitive"
	Insensitive Case = "insensitive"
	Smart       Case = "smart" // insensitive unless the pattern holds a capital
)

const automatic = "auto"

var (
	cases      = []Case{Sensitive, Insensitive, Smart}
	algorithms = []matchers.Algorithm{automatic, matchers.Naive, matchers.RabinKarp, matchers.KMP, matchers.BoyerMoore, matchers.Automaton}
	classes    = map[string]lexical.Class{"code": lexical.Code, "comment": lexical.Comment, "string": lexical.String}
)

// Explain describes in some lines of text how a query would be answered. Its error
// is the one that Find would give for the query.
func Explain(q Query) (string, error) {
	plan, err := q.plan("query")
	if err != nil {
		return "", err
	}
	unit := "line by line"
	if plan.Multiline {
		unit = "whole texts, as a match may cross lines"
	}
	blocks := plan.Index.String()
	for _, inFile := range plan.IndexOfFile {
		blocks += fmt.Sprintf(", in files with %s", inFile)
	}
	if q.hasTypos() && len(blocks) > maxExplained {
		blocks = strings.ToValidUTF8(blocks[:maxExplained], "") + "… and so on, for each place of a typo"
	}
	return fmt.Sprintf("algorithm: %s\nreason: %s\nindex: %s\nscans: %s\n", plan.Algorithm, plan.Reason, blocks, unit), nil
}

// maxExplained is how many bytes Explain shows of the index query for a pattern with
// typos, which has hundreds of alternatives.
const maxExplained = 200

func (q *Query) hasTypos() bool {
	return q.Typos > 0 || slices.ContainsFunc(q.Conditions, func(c Condition) bool { return c.Query.Typos > 0 })
}

// plan checks a query and prepares it. Errors call the query by the name in field.
func (q *Query) plan(field string) (*match.Plan, error) {
	within, err := q.classes(field)
	if err != nil {
		return nil, err
	}
	if err := q.validate(field); err != nil {
		return nil, err
	}
	plan, err := q.planPattern()
	if mistake, ok := errors.AsType[*regex.SyntaxError](err); ok {
		return nil, fault.Invalid(field+".pattern", "%v", mistake)
	}
	if err != nil {
		return nil, inPatternOf(field, err)
	}
	if within != anyClass {
		plan.Within(within)
	}
	return plan, q.addConditions(plan, field+".conditions")
}

// inPatternOf says which condition's pattern is past a limit. The messages about a
// request's own pattern were released with no field, and stay so.
func inPatternOf(field string, err error) error {
	if field == "query" {
		return err
	}
	return fmt.Errorf("%s.pattern: %w", field, err)
}

func (q *Query) addConditions(plan *match.Plan, field string) error {
	if err := fault.ConditionsLimit.Check(len(q.Conditions)); err != nil {
		return fmt.Errorf("%s: %w", field, err)
	}
	for i, condition := range q.Conditions {
		inner := fmt.Sprintf("%s.%d.query", field, i)
		if len(condition.Query.Conditions) > 0 {
			return fault.Invalid(inner+".conditions", "conditions do not nest; list them all in %s", field)
		}
		if condition.Query.Pattern == "" {
			condition.Query.Regex = false // so that it finds nothing, as an empty query does
		}
		conditionPlan, err := condition.Query.plan(inner)
		if err != nil {
			return err
		}
		plan.Require(match.Condition{Plan: conditionPlan, Absent: condition.Absent, PerFile: condition.PerFile})
	}
	return nil
}

func (q *Query) planPattern() (*match.Plan, error) {
	if q.Regex {
		return match.Regex(q.Pattern, regex.Options{IgnoreCase: q.Case == Insensitive, SmartCase: q.Case == Smart, WholeWord: q.WholeWord})
	}
	switch {
	case q.Typos > 0:
		return match.Typos(q.Pattern, q.Typos, q.literalOptions()), nil
	case q.Loose:
		return match.Loose(q.Pattern, q.literalOptions())
	}
	return match.Literal(q.Pattern, q.literalOptions())
}

func (q *Query) literalOptions() literal.Options {
	return literal.Options{
		IgnoreCase:    q.Case == Insensitive || q.Case == Smart && !strings.ContainsFunc(q.Pattern, chars.IsCapital),
		IgnoreAccents: q.IgnoreAccents,
		WholeWord:     q.WholeWord,
		Overlapping:   q.Overlapping,
		Algorithm:     q.forcedAlgorithm(),
	}
}

const anyClass = lexical.Code | lexical.Comment | lexical.String

// classes returns the classes of text that Within names.
func (q *Query) classes(field string) (within lexical.Class, err error) {
	if q.Within == nil {
		return anyClass, nil
	}
	if len(q.Within) == 0 {
		return 0, fault.Invalid(field+".within", "it is empty; leave it out to search everywhere")
	}
	for _, name := range q.Within {
		if classes[name] == 0 {
			return 0, fault.Invalid(field+".within", "%q is not code, comment or string", name)
		}
		within |= classes[name]
	}
	return within, nil
}

// forcedAlgorithm returns the algorithm that the query insists on, or "".
func (q *Query) forcedAlgorithm() matchers.Algorithm {
	if q.Algorithm == automatic {
		return ""
	}
	return q.Algorithm
}

func (q *Query) validate(field string) error {
	const literalsOnly = "it is for literals, not with regex"
	switch {
	case q.Case != "" && !slices.Contains(cases, q.Case):
		return fault.Invalid(field+".case", "%q is not one of %q", q.Case, cases)
	case q.Algorithm != "" && !slices.Contains(algorithms, q.Algorithm):
		return fault.Invalid(field+".algorithm", "%q is not one of %q", q.Algorithm, algorithms)
	case q.Regex && q.Overlapping:
		return fault.Invalid(field+".overlapping", literalsOnly)
	case q.Regex && q.IgnoreAccents:
		return fault.Invalid(field+".ignoreAccents", literalsOnly)
	case q.Regex && q.forcedAlgorithm() != "":
		return fault.Invalid(field+".algorithm", literalsOnly)
	case q.Regex && q.Typos != 0:
		return fault.Invalid(field+".typos", literalsOnly)
	case q.Regex && q.Loose:
		return fault.Invalid(field+".loose", literalsOnly)
	case !utf8.ValidString(q.Pattern):
		return fault.Invalid(field+".pattern", "it is not valid UTF-8")
	}
	if err := fault.PatternLimit.Check(len(q.Pattern)); err != nil {
		return inPatternOf(field, err)
	}
	return q.validateTypos(field)
}

func (q *Query) validateTypos(field string) error {
	switch {
	case q.Typos == 0:
		return nil
	case q.Typos < 0 || q.Typos > typos.Max:
		return fault.Invalid(field+".typos", "%d is not 0, 1 or 2", q.Typos)
	case q.Loose:
		return fault.Invalid(field+".loose", "it does not go with typos")
	case q.Overlapping:
		return fault.Invalid(field+".overlapping", "it does not go with typos")
	case q.forcedAlgorithm() != "":
		return fault.Invalid(field+".algorithm", "it does not go with typos, which have an algorithm of their own")
	case q.Pattern == "":
		return nil // it finds nothing, as always
	}
	length := typos.Length(q.Pattern, q.literalOptions())
	if needed := q.Typos * typos.CharactersPerTypo; length < needed {
		return fault.Invalid(field+".typos", "%d needs a pattern of at least %d characters, and this has %d", q.Typos, needed, length)
	}
	if err := fault.TyposPatternLimit.Check(length); err != nil {
		return fmt.Errorf("%s.pattern: %w", field, err)
	}
	return nil
}
