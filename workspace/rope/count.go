package rope

import (
	"time"
	"unique"
)

// A Counter counts something that never reaches beyond a line, such as the matches of a
// pattern. A rope keeps the counts of the last few counters, and an edit leaves most of
// them valid. So counting again reads little more than the lines around the edits.
type Counter struct {
	// Key tells counters apart. Those with the same key must count alike.
	Key string
	// Count returns the sum of the counts of some whole lines, which it must neither modify
	// nor keep. ascii says that they are known to be ASCII. It is called from several
	// goroutines at once. A count that comes with an error is not kept.
	Count func(lines []byte, ascii bool) (int, error)
}

// Count returns the count of the lines from start to end, each of which is the start of a
// line or the end of the text. If much is left to count, it does so on all cores.
func (r Rope) Count(start, end int, c Counter) (int, error) {
	if start >= end {
		return 0, nil
	}
	return countInParallel(stretch{node: r.root, start: start, end: end}, c)
}

// Nth finds the nth thing, from 0, that Count would count. It returns a short run of lines
// that holds it, and how many come before it in that run. If there are too few, the run is
// empty. It counts no further than it must.
func (r Rope) Nth(start, end, n int, c Counter) (from, to, skip int, err error) {
	if start >= end {
		return end, end, 0, nil
	}
	w := newWalker(c)
	before, found, err := w.walk(stretch{node: r.root, start: start, end: end}, n)
	if found == nil {
		return end, end, 0, err
	}
	return found.start, found.end, n - before, nil
}

// The grain is the most text that is counted at once, and so about how much must be
// counted again after an edit. A fine grain would slow a fast counter down, and a coarse
// one would make a slow counter's edits slow. So the grain follows the counter's speed.
const (
	grainTime      = 300 * time.Microsecond
	minGrainLeaves = 2
	maxGrainLeaves = 1024
)

// A walker counts stretches, for one goroutine.
type walker struct {
	counter Counter
	key     unique.Handle[string]
	grain   int
	scratch []byte
}

func newWalker(c Counter) *walker {
	return &walker{counter: c, key: unique.Make(c.Key), grain: minGrainLeaves * leafSize}
}

// walk returns the count of a stretch. If the count would pass a limit, walk
// stops at the part where it does, and returns that part and the count before it.
func (w *walker) walk(s stretch, limit int) (count int, over *stretch, err error) {
	count, known := s.recall(w.key)
	if known && count <= limit {
		return count, nil, nil
	}
	if s.size() > w.grain && s.canSplit() {
		return w.walkParts(s, limit)
	}
	if !known {
		count, err = w.read(s)
		if err != nil {
			return 0, nil, err
		}
		s.keep(w.key, count)
	}
	if count > limit {
		return 0, new(s), nil
	}
	return count, nil, nil
}

func (w *walker) walkParts(s stretch, limit int) (count int, over *stretch, err error) {
	for _, part := range s.split() {
		inPart, over, err := w.walk(part, limit-count)
		count += inPart
		if over != nil || err != nil {
			return count, over, err
		}
	}
	s.keep(w.key, count)
	return count, nil, nil
}

// read counts in the text of a stretch, and adjusts the grain.
func (w *walker) read(s stretch) (int, error) {
	text := Rope{s.node}.Bytes(s.start-s.base, s.end-s.base, &w.scratch)
	started := time.Now()
	count, err := w.counter.Count(text, s.node.runes == s.node.bytes)
	took := time.Since(started)
	switch {
	case s.isSeam: // one line says little about the speed
	case took > grainTime:
		w.grain = max(w.grain/2, minGrainLeaves*leafSize)
	case took < grainTime/2 && s.size() > w.grain/4:
		w.grain = min(w.grain*2, maxGrainLeaves*leafSize)
	}
	return count, err
}
