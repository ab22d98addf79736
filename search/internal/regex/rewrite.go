package regex

import (
	"regexp/syntax"
	"slices"
	"unicode"

	"findls/search/internal/regex/pattern"
)

// outsideCRLF keeps a match from starting or ending inside a CRLF.
func outsideCRLF(tree *syntax.Regexp) *syntax.Regexp {
	edge := pattern.Node(pattern.OpOutsideCRLF)
	return pattern.Node(syntax.OpConcat, edge, tree, edge)
}

// asWholeWord makes the edges part of the pattern, so that a rejected match gives
// way to the next choice. An empty match holds no word character and needs no
// boundary, so those come back as a second branch.
func asWholeWord(tree *syntax.Regexp) *syntax.Regexp {
	edge := pattern.Node(pattern.OpWordEdge)
	edged := pattern.Node(syntax.OpConcat, edge, tree, edge)
	if pattern.HoldsOp(tree, pattern.OpResetStart) { // where the match starts is known only at its end
		edged = pattern.Node(syntax.OpConcat, tree, edge, pattern.Node(pattern.OpStartIsWordEdge))
	}
	if pattern.MinLength(tree) > 0 {
		return edged
	}
	return pattern.Node(syntax.OpAlternate, edged, onlyEmpty(tree))
}

// onlyEmpty returns a tree that has just the empty matches of another.
func onlyEmpty(n *syntax.Regexp) *syntax.Regexp {
	switch {
	case pattern.IsLookaround(n):
		return n
	case pattern.MinLength(n) > 0,
		n.Op == pattern.OpBackreference, n.Op == pattern.OpAtomic: // they may take text whatever their children do
		return pattern.Node(syntax.OpNoMatch)
	}
	copied := *n
	copied.Sub = nil
	for _, sub := range n.Sub {
		copied.Sub = append(copied.Sub, onlyEmpty(sub))
	}
	return &copied
}

var anyButLineBreak = []rune{0, '\n' - 1, '\n' + 1, '\r' - 1, '\r' + 1, unicode.MaxRune}

// loosened returns a tree that needs no backtracking, and that matches wherever the given tree does.
func loosened(tree *syntax.Regexp, crossesLines bool) *syntax.Regexp {
	anyCharacter := &syntax.Regexp{Op: syntax.OpCharClass, Rune: anyButLineBreak}
	if crossesLines {
		anyCharacter.Rune = []rune{0, unicode.MaxRune}
	}
	return pattern.Rewrite(tree, func(n *syntax.Regexp) {
		switch {
		case pattern.IsLookaround(n), n.Op == pattern.OpResetStart, n.Op == pattern.OpStartIsWordEdge:
			*n = *pattern.Node(syntax.OpEmptyMatch)
		case n.Op == pattern.OpAtomic:
			n.Op = syntax.OpConcat
		case n.Op == pattern.OpBackreference:
			*n = *pattern.Node(syntax.OpStar, anyCharacter)
		case pattern.IsLargeCount(n):
			n.Min, n.Max = min(n.Min, pattern.LargeCountCopies), -1
		}
		if _, _, isRepeat := pattern.Counts(n); isRepeat {
			n.Flags |= syntax.NonGreedy // any match will do, and the shortest is found soonest
		}
	})
}

// reversed returns a tree that matches backwards. Assertions stay as they are, since they are about
// places. Word edges are dropped: they depend on all the marks before a place, which a scan
// backwards has not seen yet.
func reversed(tree *syntax.Regexp) *syntax.Regexp {
	return pattern.Rewrite(tree, func(n *syntax.Regexp) {
		switch n.Op {
		case syntax.OpConcat:
			slices.Reverse(n.Sub)
		case syntax.OpLiteral:
			n.Rune = slices.Clone(n.Rune)
			slices.Reverse(n.Rune)
		case pattern.OpWordEdge:
			n.Op = syntax.OpEmptyMatch
		}
	})
}
