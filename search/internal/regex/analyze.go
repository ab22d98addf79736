package regex

import (
	"cmp"
	"regexp/syntax"
	"slices"
	"strings"

	"findls/index"
	"findls/internal/chars"
	"findls/internal/lines"
	"findls/internal/simd"
	"findls/search/internal/regex/pattern"
)

// A choice is some strings, of which at least one occurs in every match. A choice that
// includes "" is true of any text, and so rules nothing out.
type choice []string

var anything = choice{""}

// Bounds on the work of analysis. Past a bound it finds fewer literals, which loses no match.
const (
	maxClass   = 10   // characters of a class that are spelled out
	maxProduct = 32   // strings made by joining two choices
	maxChoice  = 2000 // strings in one choice
	maxLength  = 256  // bytes in a string made by joining
	maxNeeds   = 6    // choices that are kept in the end
)

// facts are what holds for every match of a part of a pattern.
type facts struct {
	// A match starts with one of prefix, ends with one of suffix, and holds one string of each of inner.
	// exact says that the whole match is one of prefix, which then equals suffix.
	exact          bool
	prefix, suffix choice
	inner          []choice
	nonASCII       bool // something outside ASCII occurs
}

func exactly(c choice) facts { return facts{exact: true, prefix: c, suffix: c} }

var unknown = facts{prefix: anything, suffix: anything}

// needs are what every line with a match holds, or for a pattern that crosses
// lines, every text.
type needs struct {
	choices    []choice // the rarest first
	ignoreCase bool     // their strings are folded
	// exactBreaks says that a CR or an LF in their strings is that very byte.
	// Otherwise an LF stands for any line break.
	exactBreaks bool
	nonASCII    bool
}

func analyze(p *pattern.Pattern) needs {
	isFolded := func(n *syntax.Regexp) bool { return n.Op == syntax.OpLiteral && n.Flags&syntax.FoldCase != 0 }
	n := needs{ignoreCase: pattern.Holds(p.Tree, isFolded), exactBreaks: p.NamesCR}
	f := n.factsOf(p.Tree)
	n.nonASCII = f.nonASCII
	for _, c := range n.ranked(f) {
		if len(n.choices) < maxNeeds && !slices.ContainsFunc(n.choices, func(kept choice) bool { return kept.implies(c) }) {
			n.choices = append(n.choices, c)
		}
	}
	return n
}

// ranked returns the choices that say something, the rarest first.
func (n *needs) ranked(f facts) (ranked []choice) {
	type rated struct {
		choice
		rate float64
	}
	var all []rated
	for _, c := range append([]choice{f.prefix, f.suffix}, f.inner...) {
		if !slices.Contains(c, "") {
			all = append(all, rated{c, c.rate(n.ignoreCase)})
		}
	}
	slices.SortStableFunc(all, func(a, b rated) int { return cmp.Compare(a.rate, b.rate) })
	for _, r := range all {
		ranked = append(ranked, r.choice)
	}
	return ranked
}

// rate estimates the share of a text's positions at which a choice occurs.
func (c choice) rate(ignoreCase bool) (sum float64) {
	for _, s := range c {
		product := 1.0
		for i := range len(s) {
			product *= float64(simd.Frequency(s[i], ignoreCase))
		}
		sum += product
	}
	return sum
}

func (c choice) implies(other choice) bool {
	return len(c)*len(other) <= maxChoice && !slices.ContainsFunc(c, func(s string) bool {
		return !slices.ContainsFunc(other, func(part string) bool { return strings.Contains(s, part) })
	})
}

func (n *needs) factsOf(re *syntax.Regexp) (f facts) {
	switch re.Op {
	case syntax.OpLiteral:
		text := n.spell(re.Rune...)
		f = exactly(choice{text})
		f.nonASCII = strings.ContainsFunc(text, isNonASCII)
	case syntax.OpCharClass:
		f = n.classFacts(re.Rune)
	case pattern.OpCarriageReturn:
		f = exactly(choice{"\r"})
	case pattern.OpLineBreak, pattern.OpNewline:
		f = exactly(choice{"\n"})
		if n.exactBreaks {
			f = exactly(choice{"\n", "\r", "\r\n"})
		}
	case syntax.OpStar, syntax.OpNoMatch, pattern.OpBackreference:
		f = unknown
	case syntax.OpCapture, pattern.OpAtomic:
		f = n.factsOf(re.Sub[0])
	case syntax.OpQuest:
		f = n.either([]facts{n.factsOf(re.Sub[0]), exactly(anything)})
	case syntax.OpPlus:
		f = n.repeated(re.Sub[0], 1, -1)
	case syntax.OpRepeat:
		f = n.repeated(re.Sub[0], re.Min, re.Max)
	case syntax.OpConcat:
		f = exactly(anything)
		for _, sub := range re.Sub {
			f = joined(f, n.factsOf(sub))
		}
	case syntax.OpAlternate:
		branches := make([]facts, len(re.Sub))
		for i, sub := range re.Sub {
			branches[i] = n.factsOf(sub)
		}
		f = n.either(branches)
	case pattern.OpLookahead, pattern.OpLookbehind: // not part of the match, but on its line
		seen := n.factsOf(re.Sub[0])
		f = exactly(anything)
		f.inner, f.nonASCII = n.ranked(seen), seen.nonASCII
	default: // it matches no text
		f = exactly(anything)
	}
	return f
}

func (n *needs) spell(runes ...rune) string {
	if n.ignoreCase {
		return strings.Map(chars.Fold, string(runes))
	}
	return string(runes)
}

func (n *needs) classFacts(set pattern.Ranges) facts {
	var members choice
	for i := 0; i < len(set) && len(members) <= maxClass; i += 2 {
		for r := set[i]; r <= set[i+1] && len(members) <= maxClass; r++ {
			members = append(members, n.spell(r))
		}
	}
	f := unknown
	if len(members) > 0 && len(members) <= maxClass {
		f = exactly(union(members))
	}
	f.nonASCII = len(set) > 0 && isNonASCII(set[0])
	return f
}

func (n *needs) repeated(sub *syntax.Regexp, least, most int) facts {
	if least == 0 {
		return unknown
	}
	const copies = 8 // more make no string much rarer
	once := n.factsOf(sub)
	f, again := once, once
	again.inner = nil
	for range min(least, copies) - 1 {
		f = joined(f, again)
	}
	f.exact = f.exact && least == most && least <= copies
	return f
}

func joined(a, b facts) facts {
	f := facts{prefix: a.prefix, suffix: b.suffix, inner: append(a.inner, b.inner...), nonASCII: a.nonASCII || b.nonASCII}
	across := product(a.suffix, b.prefix)
	if across == nil {
		f.inner = append(f.inner, a.suffix, b.prefix)
		return f
	}
	if a.exact {
		f.prefix = across
	}
	if b.exact {
		f.suffix = across
	}
	f.exact = a.exact && b.exact
	if !a.exact && !b.exact {
		f.inner = append(f.inner, across)
	}
	return f
}

// product returns each string of a followed by each of b, or nil if that is too much.
func product(a, b choice) (all choice) {
	if len(a)*len(b) > max(maxProduct, len(a), len(b)) {
		return nil
	}
	for _, first := range a {
		for _, second := range b {
			if first != "" && second != "" && len(first)+len(second) > maxLength {
				return nil
			}
			all = append(all, first+second)
		}
	}
	return union(all)
}

func (n *needs) either(branches []facts) facts {
	f := facts{exact: true, nonASCII: true}
	var rarest choice
	for _, b := range branches {
		f.exact, f.nonASCII = f.exact && b.exact, f.nonASCII && b.nonASCII
		f.prefix, f.suffix = append(f.prefix, b.prefix...), append(f.suffix, b.suffix...)
		rarest = append(rarest, append(n.ranked(b), anything)[0]...)
	}
	f.exact = f.exact && len(f.prefix) <= maxChoice
	f.prefix, f.suffix, f.inner = union(f.prefix), union(f.suffix), []choice{union(rarest)}
	return f
}

func union(all choice) choice {
	if len(all) > maxChoice {
		return anything
	}
	slices.Sort(all)
	return slices.Compact(all)
}

// indexQueries returns a query for each need, the rarest first.
func (n needs) indexQueries() []index.Query {
	contains := index.ContainsExactly
	if n.ignoreCase {
		contains = index.Contains
	}
	var all []index.Query
	for _, c := range n.choices {
		either := make([]index.Query, len(c))
		for i, s := range c {
			either[i] = contains(lines.Longest(s))
		}
		all = append(all, index.Any(either...))
	}
	if n.nonASCII {
		all = append(all, index.NonASCII())
	}
	return all
}

// askIndex returns what to ask of a block with a match, and of some block of its text. Blocks are whole
// lines, so the needs of a match that crosses lines may lie in different ones.
func askIndex(n needs, tree *syntax.Regexp, crossesLines bool) (ofBlock index.Query, ofText []index.Query) {
	all := n.indexQueries()
	// An empty match may be in an empty text, which has no block.
	if !slices.ContainsFunc(n.choices, choice.isLong) && pattern.MinLength(tree) > 0 {
		all = append(all, shapeQueries(tree, crossesLines)...)
	}
	all = slices.DeleteFunc(all, func(q index.Query) bool { return !q.Narrows() })
	if !crossesLines || len(all) == 0 {
		return index.All(all...), nil
	}
	const maxOfText = 4 // each is a pass over the index
	return all[0], all[1:min(len(all), 1+maxOfText)]
}

// isLong reports whether a choice rules out so much that a pattern's shape would add little.
func (c choice) isLong() bool {
	return !slices.ContainsFunc(c, func(s string) bool { return len(lines.Longest(s)) < LongLiteral })
}

// LongLiteral is the length from which a literal is asked for without its shape.
const LongLiteral = 10
