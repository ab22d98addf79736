package regex

import (
	"regexp/syntax"
	"slices"
)

// rewritten copies a tree, and lets change alter each node after its children.
func rewritten(n *syntax.Regexp, change func(*syntax.Regexp)) *syntax.Regexp {
	copied := *n
	copied.Sub = make([]*syntax.Regexp, len(n.Sub))
	for i, sub := range n.Sub {
		copied.Sub[i] = rewritten(sub, change)
	}
	change(&copied)
	return &copied
}

func node(op syntax.Op, subs ...*syntax.Regexp) *syntax.Regexp {
	return &syntax.Regexp{Op: op, Sub: subs}
}

// asWholeWord makes the edges part of the pattern, so that a rejected match gives
// way to the next choice. An empty match holds no word character and needs no
// boundary, so those come back as a second branch.
func asWholeWord(tree *syntax.Regexp) *syntax.Regexp {
	var empty func(n *syntax.Regexp) *syntax.Regexp
	empty = func(n *syntax.Regexp) *syntax.Regexp {
		switch n.Op {
		case syntax.OpLiteral, syntax.OpCharClass, syntax.OpAnyChar, syntax.OpAnyCharNotNL:
			return node(syntax.OpNoMatch)
		case opAhead, opNotAhead, opBehind, opNotBehind:
			return n
		case opReference, opAtomic: // they may consume text whatever their children do
			return node(syntax.OpNoMatch)
		}
		copied := *n
		copied.Sub = nil
		for _, sub := range n.Sub {
			copied.Sub = append(copied.Sub, empty(sub))
		}
		return &copied
	}
	if !canBeEmpty(tree) {
		return node(opWordEdges, tree)
	}
	return node(syntax.OpAlternate, node(opWordEdges, tree), empty(tree))
}

func canBeEmpty(n *syntax.Regexp) bool {
	switch n.Op {
	case syntax.OpLiteral, syntax.OpCharClass, syntax.OpAnyChar, syntax.OpAnyCharNotNL, syntax.OpNoMatch:
		return false
	case syntax.OpAlternate:
		return slices.ContainsFunc(n.Sub, canBeEmpty)
	case syntax.OpConcat, syntax.OpCapture, syntax.OpPlus, opAtomic:
		return !slices.ContainsFunc(n.Sub, func(sub *syntax.Regexp) bool { return !canBeEmpty(sub) })
	case syntax.OpRepeat:
		return n.Min == 0 || canBeEmpty(n.Sub[0])
	}
	return true
}

// loosened matches all that a tree does, and needs no backtracking.
func loosened(tree *syntax.Regexp) *syntax.Regexp {
	return rewritten(tree, func(n *syntax.Regexp) {
		switch n.Op {
		case opAhead, opNotAhead, opBehind, opNotBehind:
			*n = *node(syntax.OpEmptyMatch)
		case opAtomic:
			n.Op = syntax.OpConcat
		case opReference:
			*n = *node(syntax.OpStar, node(syntax.OpAnyChar))
		}
	})
}

// reversed matches backwards. Assertions stay as they are: they are about places.
func reversed(tree *syntax.Regexp) *syntax.Regexp {
	return rewritten(tree, func(n *syntax.Regexp) {
		switch n.Op {
		case syntax.OpConcat:
			slices.Reverse(n.Sub)
		case syntax.OpLiteral:
			n.Rune = slices.Clone(n.Rune)
			slices.Reverse(n.Rune)
		}
	})
}
