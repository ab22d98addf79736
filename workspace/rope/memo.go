package rope

import "unique"

// counts are what a node has counted for the last few counters, the newest first. They are replaced
// whole, so that goroutines need no lock. If two goroutines replace them at once, a count is just lost.
type counts [6]struct {
	label label
	count int
}

// A label says what a count is of: the inner lines of its node or else, in a leaf, the long
// line that starts there.
type label struct {
	key unique.Handle[string]
	// line is, for a long line, 1 more than the latest edit in its leaves. Every edit leaves a new leaf
	// where it was made, so versions that agree on this number and the first leaf agree on the line.
	line uint64
}

// nodeFor returns the node that keeps the count of a stretch, or nil if none does.
func (s stretch) nodeFor(key unique.Handle[string]) (*node, label) {
	if s.innerStart && s.innerEnd {
		return s.node, label{key: key}
	}
	// Each edit below a node has its seam counted again, unless the line keeps its own count.
	if s.isSeam && s.size() > leafSize {
		start, end := s.start-s.base, s.end-s.base
		if leaf, before := s.node.leafAt(start); before.bytes+leaf.bytes < end {
			return leaf, label{key: key, line: 1 + s.node.latestEdit(start, end)}
		}
	}
	return nil, label{}
}

// recall returns the count of a stretch, if it is known without reading the text.
func (s stretch) recall(key unique.Handle[string]) (count int, known bool) {
	if s.size() == 0 {
		return 0, true
	}
	n, label := s.nodeFor(key)
	if n == nil {
		return 0, false
	}
	if kept := n.counts.Load(); kept != nil {
		for _, entry := range kept {
			if entry.label == label {
				return entry.count, true
			}
		}
	}
	return 0, false
}

// keep stores the count of a stretch, if some node keeps such a count.
func (s stretch) keep(key unique.Handle[string], count int) {
	n, label := s.nodeFor(key)
	if _, known := s.recall(key); known || n == nil {
		return
	}
	fresh := &counts{{label, count}}
	if kept := n.counts.Load(); kept != nil {
		copy(fresh[1:], kept[:])
	}
	n.counts.Store(fresh)
}
