package rope

import (
	"sync/atomic"
	"unicode/utf8"
)

// leafSize bounds the text that an edit copies and a conversion counts. At
// 4 KiB either takes well under a microsecond, and nodes add 4% to the text.
// Tests shrink it.
var leafSize = 4096

// A node is a leaf or has two children, whose heights differ by at most one.
// The nil node is the empty text.
type node struct {
	summary
	left, right *node
	height      int
	// text is all the node's text if that is in one piece of memory, as in every
	// leaf and in whatever no edit has touched.
	text []byte
	// edit is the number of the latest edit that made one of its leaves, or 0.
	edit uint64
	// counts is the only field of a node that ever changes.
	counts atomic.Pointer[counts]
}

func (n *node) sum() summary {
	if n == nil {
		return summary{}
	}
	return n.summary
}

// build makes a tree whose leaves slice text.
func build(text []byte, edit uint64) *node {
	if len(text) == 0 {
		return nil
	}
	middle := len(text) / 2
	for middle < len(text) && !isSeam(text, middle) {
		middle++
	}
	if len(text) <= leafSize || middle == len(text) {
		return &node{summary: summarize(text), text: text, edit: edit}
	}
	n := join(build(text[:middle], edit), build(text[middle:], edit))
	n.text = text
	return n
}

// isSeam reports whether one leaf may end, and the next begin, at an offset.
func isSeam(text []byte, at int) bool {
	return at > 0 && utf8.RuneStart(text[at]) && (text[at] != '\n' || text[at-1] != '\r')
}

func pair(left, right *node) *node {
	return &node{
		summary: left.plus(right.summary),
		left:    left, right: right,
		height: 1 + max(left.height, right.height),
		edit:   max(left.edit, right.edit),
	}
}

// join concatenates two trees, in time proportional to the difference of their
// heights.
func join(left, right *node) *node {
	switch {
	case left == nil:
		return right
	case right == nil:
		return left
	case left.height > right.height+1:
		return rotate(left.left, join(left.right, right))
	case right.height > left.height+1:
		return rotate(join(left, right.left), right.right)
	}
	return pair(left, right)
}

// rotate pairs two trees whose heights differ by at most two.
func rotate(left, right *node) *node {
	switch {
	case left.height > right.height+1:
		if inner := left.right; inner.height > left.left.height {
			return pair(pair(left.left, inner.left), pair(inner.right, right))
		}
		return pair(left.left, pair(left.right, right))
	case right.height > left.height+1:
		if inner := right.left; inner.height > right.right.height {
			return pair(pair(left, inner.left), pair(inner.right, right.right))
		}
		return pair(pair(left, right.left), right.right)
	}
	return pair(left, right)
}

// splice puts a tree in place of the whole leaves from start to end.
func (n *node) splice(start, end int, with *node) *node {
	if start == 0 && end == n.bytes {
		return with
	}
	middle := n.left.bytes
	switch {
	case end <= middle:
		return join(n.left.splice(start, end, with), n.right)
	case start >= middle:
		return join(n.left, n.right.splice(start-middle, end-middle, with))
	default:
		return join(n.left.splice(start, middle, with), n.right.splice(0, end-middle, nil))
	}
}

func (n *node) appendTo(out []byte, start, end int) []byte {
	switch {
	case start >= end:
		return out
	case n.text != nil:
		return append(out, n.text[start:end]...)
	}
	middle := n.left.bytes
	out = n.left.appendTo(out, start, min(end, middle))
	return n.right.appendTo(out, max(start, middle)-middle, end-middle)
}

// latestEdit returns the number of the latest edit that made a leaf from start to end.
func (n *node) latestEdit(start, end int) uint64 {
	switch {
	case start >= end:
		return 0
	case n.left == nil || end-start == n.bytes:
		return n.edit
	}
	middle := n.left.bytes
	return max(n.left.latestEdit(start, min(end, middle)), n.right.latestEdit(max(start, middle)-middle, end-middle))
}

// descend returns the first leaf by whose end the text has reached a goal, or
// else the last leaf, with the summary of all that precedes it.
func (n *node) descend(reached func(summary) bool) (leaf *node, before summary) {
	for n.left != nil {
		if through := before.plus(n.left.summary); reached(through) {
			n = n.left
		} else {
			n, before = n.right, through
		}
	}
	return n, before
}

func (n *node) leafAt(offset int) (leaf *node, before summary) {
	return n.descend(func(s summary) bool { return s.bytes > offset })
}

// prefix summarizes the text before an offset.
func (n *node) prefix(offset int) summary {
	switch offset {
	case 0:
		return summary{}
	case n.sum().bytes:
		return n.summary
	}
	leaf, before := n.leafAt(offset)
	return before.plus(summarize(leaf.text[:offset-before.bytes]))
}
