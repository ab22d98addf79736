package rope

import "findls/internal/lines"

// The inner lines of a node run from after its first line break to after its last. They are
// the same lines in every text that has the node, whatever comes before and after it. They
// consist of the inner lines of its children, and of the seam: the line in which those meet.

// A stretch is a run of whole lines that lies within a node.
type stretch struct {
	node       *node
	base       int // the offset of the node
	start, end int
	// Whether the stretch starts, and ends, where the node's inner lines do.
	innerStart, innerEnd bool
	isSeam               bool
}

func (s stretch) size() int { return s.end - s.start }

func (s stretch) canSplit() bool { return !s.isSeam && s.node.left != nil }

// split returns what a stretch has of the left child, of the seam and of the right child.
// Any of them may be empty.
func (s stretch) split() [3]stretch {
	n := s.node
	middle := s.base + n.left.bytes
	left := stretch{node: n.left, base: s.base, start: s.start, end: s.start, innerStart: s.innerStart}
	if n.left.breaks > 0 {
		end := s.base + n.left.afterLastBreak()
		left.end = min(max(end, s.start), s.end)
		left.innerEnd = left.end == end
	}
	right := stretch{node: n.right, base: middle, start: s.end, end: s.end, innerEnd: s.innerEnd}
	if n.right.breaks > 0 {
		start := middle + n.right.afterFirstBreak()
		right.start = min(max(start, left.end), s.end)
		right.innerStart = right.start == start
	}
	seam := stretch{node: n, base: s.base, start: left.end, end: right.start, isSeam: true}
	return [3]stretch{left, seam, right}
}

func (n *node) afterFirstBreak() int {
	leaf, before := n.descend(func(s summary) bool { return s.breaks > 0 })
	return before.bytes + lines.Next(leaf.text, 0)
}

func (n *node) afterLastBreak() int {
	leaf, before := n.descend(func(s summary) bool { return s.breaks == n.breaks })
	return before.bytes + lines.Start(leaf.text, leaf.bytes)
}
