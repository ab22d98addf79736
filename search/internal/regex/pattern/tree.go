package pattern

import (
	"regexp/syntax"
	"slices"

	"findls/internal/fault"
)

// Nodes that only a backtracking engine can match.
const (
	OpLookahead syntax.Op = 64 + iota // each lookaround has one child
	OpNegativeLookahead
	OpLookbehind
	OpNegativeLookbehind
	OpAtomic          // its one child, which is never matched again in another way
	OpBackreference   // the text of the group Cap
	OpResetStart      // \K: the match that is reported starts here
	OpStartIsWordEdge // holds if the match that is reported starts outside a word
)

// Nodes that any engine can match. None has children.
const (
	// The three that take a line break or a part of one. See linebreak.go.
	OpLineBreak syntax.Op = 80 + iota
	OpNewline
	OpCarriageReturn

	// The two that stand for the rule between \r and \n. See linebreak.go.
	OpAfterCR
	OpBeforeOwnCR

	OpOutsideCRLF // holds anywhere but between the CR and the LF of a CRLF
	OpWordEdge    // holds anywhere but inside a word, as package chars sees words
)

// Node returns a new node.
func Node(op syntax.Op, children ...*syntax.Regexp) *syntax.Regexp {
	return &syntax.Regexp{Op: op, Sub: children}
}

func literal(r rune) *syntax.Regexp { return &syntax.Regexp{Op: syntax.OpLiteral, Rune: []rune{r}} }

// Rewrite copies a tree, and lets change alter each node after its children.
func Rewrite(n *syntax.Regexp, change func(*syntax.Regexp)) *syntax.Regexp {
	copied := *n
	copied.Sub = make([]*syntax.Regexp, len(n.Sub))
	for i, sub := range n.Sub {
		copied.Sub[i] = Rewrite(sub, change)
	}
	change(&copied)
	return &copied
}

// Holds reports whether a tree has a node for which wanted is true.
func Holds(tree *syntax.Regexp, wanted func(*syntax.Regexp) bool) bool {
	return wanted(tree) || slices.ContainsFunc(tree.Sub, func(sub *syntax.Regexp) bool { return Holds(sub, wanted) })
}

// HoldsOp reports whether some node of a tree is of one of these kinds.
func HoldsOp(tree *syntax.Regexp, ops ...syntax.Op) bool {
	return Holds(tree, func(n *syntax.Regexp) bool { return slices.Contains(ops, n.Op) })
}

// IsLookaround reports whether a node is a lookahead or a lookbehind.
func IsLookaround(n *syntax.Regexp) bool { return OpLookahead <= n.Op && n.Op <= OpNegativeLookbehind }

// IsLargeCount reports whether a node repeats a character too often to be written
// out in copies, as in .{5000}. A backtracking engine counts instead.
func IsLargeCount(n *syntax.Regexp) bool {
	return n.Op == syntax.OpRepeat && max(n.Min, n.Max) > fault.RepetitionLimit.Max
}

// LargeCountCopies is how many copies stand in for a large count, where it is
// enough to rule most lines out.
const LargeCountCopies = 200

// NeedsBacktracking reports whether a tree is beyond a finite automaton of a fair size.
func NeedsBacktracking(tree *syntax.Regexp) bool {
	return Holds(tree, func(n *syntax.Regexp) bool {
		return OpLookahead <= n.Op && n.Op <= OpStartIsWordEdge || IsLargeCount(n)
	})
}

// Counts returns how often a node repeats its child: at least, and at most or -1.
func Counts(n *syntax.Regexp) (least, most int, isRepeat bool) {
	switch n.Op {
	case syntax.OpStar:
		return 0, -1, true
	case syntax.OpPlus:
		return 1, -1, true
	case syntax.OpQuest:
		return 0, 1, true
	case syntax.OpRepeat:
		return n.Min, n.Max, true
	}
	return 0, 0, false
}

// MinLength returns a lower bound on the characters that a node consumes.
func MinLength(n *syntax.Regexp) int {
	if least, _, isRepeat := Counts(n); isRepeat {
		return least * MinLength(n.Sub[0])
	}
	switch n.Op {
	case syntax.OpLiteral:
		return len(n.Rune)
	case syntax.OpCharClass, syntax.OpNoMatch, OpLineBreak, OpNewline, OpCarriageReturn:
		return 1
	case syntax.OpAlternate:
		shortest := MinLength(n.Sub[0])
		for _, sub := range n.Sub[1:] {
			shortest = min(shortest, MinLength(sub))
		}
		return shortest
	case syntax.OpConcat, syntax.OpCapture, OpAtomic:
		sum := 0
		for _, sub := range n.Sub {
			sum += MinLength(sub)
		}
		return sum
	}
	return 0
}

// sequence returns the node for items that follow one another, with neighbouring
// literals joined.
func sequence(items []*syntax.Regexp) *syntax.Regexp {
	var joined []*syntax.Regexp
	for _, item := range items {
		last := len(joined) - 1
		if last >= 0 && item.Op == syntax.OpLiteral && joined[last].Op == syntax.OpLiteral && item.Flags == joined[last].Flags {
			joined[last].Rune = append(joined[last].Rune, item.Rune...)
		} else {
			joined = append(joined, item)
		}
	}
	return combined(syntax.OpConcat, joined, syntax.OpEmptyMatch)
}

// combined returns the concatenation or the alternation of some nodes. A single node stands
// for itself, and for none the result is of the kind ifNone.
func combined(op syntax.Op, nodes []*syntax.Regexp, ifNone syntax.Op) *syntax.Regexp {
	switch len(nodes) {
	case 0:
		return Node(ifNone)
	case 1:
		return nodes[0]
	}
	return Node(op, nodes...)
}
