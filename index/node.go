package index

import "slices"

// A query is a tree of ANDs and ORs over grams. Building one
// leaves out the operands that make no difference: if a implies b, then "a and b"
// is a, and "a or b" is b. The tree thus gets cheaper to test, and the same blocks
// meet it.

// An op says how a block meets a node.
type op uint8

const (
	opEvery op = iota // every block meets the node; such a node is never a child
	opAnd             // the block has all the grams, and meets all the children
	opOr              // the block meets one of the children
)

// A node is a query's tree, or a part of it. It never changes.
type node struct {
	op       op
	grams    []gram // only with opAnd
	children []node

	size int    // the number of nodes in its tree
	hash uint64 // the same for equal trees
}

func newNode(op op, grams []gram, children []node) node {
	const prime = 0x100000001b3 // of the FNV hash
	n := node{op: op, grams: grams, children: children, size: 1, hash: uint64(op)}
	for _, g := range grams {
		n.hash = (n.hash ^ uint64(g)) * prime
	}
	for _, child := range children {
		n.size += child.size
		n.hash = (n.hash ^ child.hash) * prime
	}
	return n
}

func allOf(grams ...gram) node { return newNode(opAnd, grams, nil) }

// and returns the conjunction of some terms, which it may overwrite. It gathers their
// grams in one list, because those are cheap to test and so should come first.
func and(terms []node) node {
	terms = simplify(terms, func(term, other *node) bool { return other.implies(term) })
	switch len(terms) {
	case 0:
		return node{op: opEvery}
	case 1:
		return terms[0]
	}
	var grams []gram
	var children []node
	for _, term := range terms {
		if term.op == opAnd {
			grams = append(grams, term.grams...)
			children = append(children, term.children...)
		} else {
			children = append(children, term)
		}
	}
	return newNode(opAnd, grams, children)
}

// or returns the disjunction of some alternatives, which it may overwrite. If there are
// none, no block meets the result.
func or(alternatives []node) node {
	alternatives = simplify(alternatives, (*node).implies)
	if len(alternatives) == 1 {
		return alternatives[0]
	}
	return newNode(opOr, nil, alternatives)
}

// maxCompared is the most nodes among which simplify looks for implications. That
// takes every pair of operands, which for thousands would cost more than the search.
// To keep an operand is always safe.
const maxCompared = 32

// simplify drops each operand that repeats another, or is redundant beside another.
func simplify(operands []node, isRedundant func(operand, other *node) bool) []node {
	operands = distinct(operands)
	size := 0
	for i := range operands {
		size += operands[i].size
	}
	if size > maxCompared {
		return operands
	}
	// Dropping one at a time keeps one of two operands that imply each other.
	for i := len(operands) - 1; i >= 0; i-- {
		for j := range operands {
			if j != i && isRedundant(&operands[i], &operands[j]) {
				operands = slices.Delete(operands, i, i+1)
				break
			}
		}
	}
	return operands
}

// distinct drops the nodes that equal an earlier one, in linear time.
func distinct(nodes []node) []node {
	kept := nodes[:0]
	keptAt := make(map[uint64]int, len(nodes)) // by hash
	for _, n := range nodes {
		if at, found := keptAt[n.hash]; found && kept[at].equal(n) {
			continue
		}
		keptAt[n.hash] = len(kept)
		kept = append(kept, n)
	}
	return kept
}

func (n node) equal(other node) bool {
	return n.op == other.op && slices.Equal(n.grams, other.grams) && slices.EqualFunc(n.children, other.children, node.equal)
}

// implies reports whether every block that meets n also meets other. It may miss an
// implication, but never reports a false one.
func (n *node) implies(other *node) bool {
	childImplies := func(child *node) bool { return child.implies(other) }
	switch {
	case n.op == opOr:
		return n.allChildren(childImplies)
	case other.op == opOr:
		return other.anyChild(n.implies) || n.anyChild(childImplies)
	}
	for _, g := range other.grams {
		if !n.requires(g) {
			return false
		}
	}
	return other.allChildren(n.implies)
}

// requires reports whether every block that meets n has a gram.
func (n *node) requires(g gram) bool {
	childRequires := func(child *node) bool { return child.requires(g) }
	if n.op == opOr {
		return n.allChildren(childRequires)
	}
	return slices.Contains(n.grams, g) || n.anyChild(childRequires)
}

func (n *node) anyChild(holds func(child *node) bool) bool {
	for i := range n.children {
		if holds(&n.children[i]) {
			return true
		}
	}
	return false
}

func (n *node) allChildren(holds func(child *node) bool) bool {
	return !n.anyChild(func(child *node) bool { return !holds(child) })
}
