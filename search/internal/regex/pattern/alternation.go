package pattern

import (
	"regexp/syntax"
	"slices"
)

// alternation returns the node for branches of which the first that fits is taken.
func (p *parser) alternation(branches []*syntax.Regexp) (*syntax.Regexp, error) {
	var merged []*syntax.Regexp
	for len(branches) > 0 {
		count := slices.IndexFunc(branches, func(n *syntax.Regexp) bool { return !IsOneCharacter(n) })
		if count < 0 {
			count = len(branches)
		}
		if count < 2 {
			merged = append(merged, branches[0])
			branches = branches[1:]
			continue
		}
		class, err := p.mergeCharacters(branches[:count])
		if err != nil {
			return nil, err
		}
		merged = append(merged, class)
		branches = branches[count:]
	}
	return factor(merged, 0), nil
}

// mergeCharacters makes one class of branches that each take one character. As they
// stand, (?:\w|\d)+ would give a backtracking engine two ways over every digit.
func (p *parser) mergeCharacters(branches []*syntax.Regexp) (*syntax.Regexp, error) {
	var sets []Ranges
	var lineBreaks []*syntax.Regexp
	var add func(n *syntax.Regexp)
	add = func(n *syntax.Regexp) {
		switch {
		case n.Op == syntax.OpAlternate, n.Op == syntax.OpNoMatch:
			for _, sub := range n.Sub {
				add(sub)
			}
		case n.Op == syntax.OpCharClass:
			if !slices.ContainsFunc(sets, func(set Ranges) bool { return &set[0] == &n.Rune[0] }) {
				sets = append(sets, n.Rune)
			}
		case n.Op == syntax.OpLiteral && n.Flags&syntax.FoldCase != 0:
			sets = append(sets, CasesOf(n.Rune[0]))
		case n.Op == syntax.OpLiteral && n.Rune[0] != '\n':
			sets = append(sets, Ranges{n.Rune[0], n.Rune[0]})
		case !slices.ContainsFunc(lineBreaks, func(kept *syntax.Regexp) bool { return kept.Op == n.Op }):
			lineBreaks = append(lineBreaks, n)
		}
	}
	add(Node(syntax.OpAlternate, branches...))
	set := union(sets...)
	if lineBreaks == nil && len(set) > 0 && union(set, Ranges{'\n', '\n', '\r', '\r'}).isEverything() {
		p.hint(hintAnyOnLine)
	}
	return oneOf(set, lineBreaks), p.account(set)
}

// oneOf returns the node that takes a character of a set, or else one of some line-break nodes.
func oneOf(set Ranges, lineBreaks []*syntax.Regexp) *syntax.Regexp {
	branches := lineBreaks
	if len(set) > 0 {
		branches = slices.Insert(branches, 0, &syntax.Regexp{Op: syntax.OpCharClass, Rune: set})
	}
	return combined(syntax.OpAlternate, branches, syntax.OpNoMatch)
}

// factor lets neighbouring branches that start with the same text share it, as in
// ab(?:c|d) for abc|abd. There is then less to try, and a literal that they all need.
func factor(branches []*syntax.Regexp, depth int) *syntax.Regexp {
	const maxDepth = 8 // sharing more gains little
	var factored []*syntax.Regexp
	for len(branches) > 0 {
		prefix, count := sharedPrefix(branches)
		if count < 2 || depth == maxDepth {
			factored = append(factored, branches[0])
			branches = branches[1:]
			continue
		}
		rests := make([]*syntax.Regexp, count)
		for i, branch := range branches[:count] {
			rests[i] = withoutPrefix(branch, len(prefix.Rune))
		}
		factored = append(factored, Node(syntax.OpConcat, prefix, factor(rests, depth+1)))
		branches = branches[count:]
	}
	return combined(syntax.OpAlternate, factored, syntax.OpNoMatch)
}

// sharedPrefix returns the literal with which the first count branches all start.
func sharedPrefix(branches []*syntax.Regexp) (prefix *syntax.Regexp, count int) {
	for _, branch := range branches {
		if branch.Op == syntax.OpConcat {
			branch = branch.Sub[0]
		}
		if branch.Op != syntax.OpLiteral {
			break
		}
		if prefix == nil {
			prefix = &syntax.Regexp{Op: syntax.OpLiteral, Flags: branch.Flags, Rune: branch.Rune}
		}
		same := 0
		for same < min(len(prefix.Rune), len(branch.Rune)) && prefix.Rune[same] == branch.Rune[same] {
			same++
		}
		if same == 0 || branch.Flags != prefix.Flags {
			break
		}
		prefix.Rune = slices.Clip(prefix.Rune[:same])
		count++
	}
	return prefix, count
}

// withoutPrefix drops the first characters of a branch that starts with a literal.
func withoutPrefix(branch *syntax.Regexp, length int) *syntax.Regexp {
	if branch.Op == syntax.OpConcat {
		first := withoutPrefix(branch.Sub[0], length)
		return Node(syntax.OpConcat, slices.Concat([]*syntax.Regexp{first}, branch.Sub[1:])...)
	}
	if length == len(branch.Rune) {
		return Node(syntax.OpEmptyMatch)
	}
	return &syntax.Regexp{Op: syntax.OpLiteral, Flags: branch.Flags, Rune: branch.Rune[length:]}
}
