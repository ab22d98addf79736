package regex

import (
	"errors"
	"fmt"
	"regexp/syntax"
	"slices"
	"sort"
	"strconv"
	"strings"
	"unicode/utf8"

	"findls/internal/limit"
)

// A SyntaxError is a mistake in a pattern, with its place.
type SyntaxError struct {
	Problem   string
	Character int    // counted from 1
	Rest      string // the pattern from there on
}

func (e *SyntaxError) Error() string {
	return fmt.Sprintf("%s at character %d: `%.30s`", e.Problem, e.Character, e.Rest)
}

func (t *tokenizer) errorAt(offset int, problem string) error {
	return &SyntaxError{problem, 1 + utf8.RuneCountInString(t.pattern[:offset]), t.pattern[offset:]}
}

// Nodes that regexp/syntax does not have. All but opReference have one child.
const (
	opAhead syntax.Op = 64 + iota
	opNotAhead
	opBehind
	opNotBehind
	opAtomic
	opReference // to the group Cap
	opWordEdges // its child neither starts nor ends inside a word
)

var reservedOps = map[string]syntax.Op{
	"ahead": opAhead, "notahead": opNotAhead, "behind": opBehind, "notbehind": opNotBehind, "atomic": opAtomic,
}

type parsed struct {
	tree         *syntax.Regexp
	names        []string
	crossesLines bool
	backtracks   bool
}

func parse(pattern string, options Options) (*parsed, error) {
	t := &tokenizer{pattern: pattern}
	if err := t.run(); err != nil {
		return nil, err
	}
	flags := syntax.Perl &^ syntax.OneLine
	if options.IgnoreCase || options.SmartCase && !t.hasCapital {
		flags |= syntax.FoldCase
	}
	tree, err := parseTokens(t.tokens, flags)
	if err != nil {
		return nil, t.explain(err, flags)
	}
	p := &parsed{tree: tree, names: []string{""}, crossesLines: t.crossesLines}
	var references []*syntax.Regexp
	p.restore(tree, &references)
	for _, n := range references {
		place, name, _ := strings.Cut(n.Name, "_")
		if n.Cap, err = strconv.Atoi(name); err != nil {
			n.Cap = slices.Index(p.names, name)
		}
		if n.Cap <= 0 || n.Cap >= len(p.names) {
			offset, _ := strconv.Atoi(place)
			return nil, t.errorAt(offset, "there is no group "+name)
		}
	}
	return p, limit.Program.Check(size(tree))
}

func parseTokens(tokens []token, flags syntax.Flags) (*syntax.Regexp, error) {
	var text strings.Builder
	for _, token := range tokens {
		text.WriteString(token.text)
	}
	return syntax.Parse(text.String(), flags)
}

// explain places the parser's error, which quotes rewritten text and gives no
// offset: the culprit ends the shortest run of tokens that fails in the same way.
func (t *tokenizer) explain(err error, flags syntax.Flags) error {
	cause, ok := errors.AsType[*syntax.Error](err)
	switch {
	case !ok:
		return err
	case cause.Code == syntax.ErrNestingDepth:
		return &limit.Error{Limit: limit.Nesting}
	case cause.Code == syntax.ErrLarge:
		return &limit.Error{Limit: limit.Program}
	}
	culprit := sort.Search(len(t.tokens)-1, func(i int) bool {
		_, err := parseTokens(t.tokens[:i+1], flags)
		other, ok := errors.AsType[*syntax.Error](err)
		return ok && other.Code == cause.Code && other.Expr == cause.Expr
	})
	at := t.tokens[culprit].at
	if end := at + len(t.tokens[culprit].text); end <= len(t.pattern) && strings.HasSuffix(t.pattern[:end], cause.Expr) {
		at = min(at, end-len(cause.Expr)) // as for {2,1}, which is several tokens
	}
	var least, most int
	if n, _ := fmt.Sscanf(cause.Expr, "{%d,%d", &least, &most); cause.Code == syntax.ErrInvalidRepeatSize && (n < 2 || least <= most) {
		return fmt.Errorf("%w, at character %d", &limit.Error{Limit: limit.Repetition}, 1+utf8.RuneCountInString(t.pattern[:at]))
	}
	return t.errorAt(at, string(cause.Code))
}

// restore turns the reserved groups into what they stand for, and numbers the rest.
func (p *parsed) restore(n *syntax.Regexp, references *[]*syntax.Regexp) {
	if n.Op == syntax.OpCapture {
		name, isReserved := strings.CutPrefix(n.Name, reserved)
		switch kind, argument, _ := strings.Cut(name, "_"); {
		case !isReserved:
			n.Cap, p.names = len(p.names), append(p.names, name)
		case kind == "class":
			*n = syntax.Regexp{Op: syntax.OpCharClass, Rune: perlClass(argument[0])}
		case kind == "reference":
			*n = syntax.Regexp{Op: opReference, Flags: n.Flags, Name: argument}
			*references, p.backtracks = append(*references, n), true
		default:
			n.Op, p.backtracks = reservedOps[kind], true
		}
	}
	for _, sub := range n.Sub {
		p.restore(sub, references)
	}
}

// size is about the number of instructions that a tree compiles to.
func size(n *syntax.Regexp) int {
	total := 1
	if n.Op == syntax.OpLiteral {
		total = len(n.Rune)
	}
	for _, sub := range n.Sub {
		total += size(sub)
	}
	if n.Op == syntax.OpRepeat {
		total *= max(1, n.Min, n.Max)
	}
	return total
}
