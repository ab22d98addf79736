package workspace

import (
	"cmp"
	"slices"

	"findls/workspace/internal/catalog"
	"findls/workspace/internal/scopefilter"
)

// A partQueue hands out the parts of a selection, in path order or by priority. It merges two sources.
// The candidates are the files of the workspace that the index could not rule out. The listed texts
// are all others: open documents, files that the scope names, and those in folders outside the workspace.
type partQueue struct {
	selection *Selection
	filter    *scopefilter.Filter // for the candidates; the listed texts have passed it

	listed        []Part              // by path
	handedOut     int                 // how many bytes of listed[0] are in parts already
	candidates    *catalog.Candidates // nil if there are none left
	nextCandidate Part                // taken from candidates already, if its path is set

	isPrioritized bool
	runs          []run // those that are not begun, if the queue is prioritized
	leftInRun     int
}

// A run is some consecutive parts that have one priority. A run holds only where
// its parts start, since the parts themselves may be all files of the workspace.
type run struct {
	priority int
	length   int
	start    cursor
}

// A cursor is how far a queue has got in path order.
type cursor struct {
	listed        []Part
	handedOut     int
	candidates    catalog.Candidates
	hasCandidates bool
	nextCandidate Part
}

func (q *partQueue) hasMore() bool {
	if q.isPrioritized {
		return q.leftInRun > 0 || len(q.runs) > 0
	}
	return len(q.listed) > 0 || q.candidates != nil || q.nextCandidate.path != ""
}

func (q *partQueue) prioritize(priority func(*Part) int) {
	var runs []run
	var part Part // declared once, as it escapes
	var start cursor
	for {
		q.save(&start)
		var ok bool
		part, ok = q.nextByPath()
		if !ok {
			break
		}
		if p := priority(&part); runs == nil || runs[len(runs)-1].priority != p {
			runs = append(runs, run{priority: p, start: start})
		}
		runs[len(runs)-1].length++
	}
	slices.SortStableFunc(runs, func(a, b run) int { return cmp.Compare(b.priority, a.priority) })
	q.runs = runs
	q.isPrioritized = true
}

// next returns the next part, in the order that was asked for.
func (q *partQueue) next() (p Part, ok bool) {
	if !q.isPrioritized {
		return q.nextByPath()
	}
	if q.leftInRun == 0 {
		if len(q.runs) == 0 {
			return Part{}, false
		}
		q.restore(&q.runs[0].start)
		q.leftInRun = q.runs[0].length
		q.runs = q.runs[1:]
	}
	q.leftInRun--
	return q.nextByPath()
}

func (q *partQueue) save(c *cursor) {
	c.listed = q.listed
	c.handedOut = q.handedOut
	c.nextCandidate = q.nextCandidate
	c.hasCandidates = q.candidates != nil
	if c.hasCandidates {
		c.candidates = *q.candidates
	}
}

func (q *partQueue) restore(c *cursor) {
	q.listed = c.listed
	q.handedOut = c.handedOut
	q.nextCandidate = c.nextCandidate
	q.candidates = nil
	if c.hasCandidates {
		q.candidates = &c.candidates
	}
}

// nextByPath merges the listed texts with the catalog's candidates, in path order. A
// listed text hides the candidate that has the same path.
func (q *partQueue) nextByPath() (p Part, ok bool) {
	q.fetchCandidate()
	candidate := q.nextCandidate
	hasCandidate := candidate.path != ""
	if len(q.listed) == 0 || hasCandidate && candidate.path < q.listed[0].path {
		q.nextCandidate = Part{}
		return candidate, hasCandidate
	}
	if candidate.path == q.listed[0].path {
		q.nextCandidate = Part{}
	}
	return q.nextStretch(), true
}

// fetchCandidate sets nextCandidate, unless it is set or there are no more.
func (q *partQueue) fetchCandidate() {
	for q.nextCandidate.path == "" && q.candidates != nil {
		file, ok := q.candidates.Next()
		if !ok {
			q.candidates = nil
		} else if q.filter.InFolders(file.Path) && q.filter.PassesGlobs(file.Path) {
			q.nextCandidate = Part{selection: q.selection, path: file.Path, file: file}
		}
	}
}

// nextStretch returns the first listed text, or if it is long, its next stretch.
func (q *partQueue) nextStretch() Part {
	p := q.listed[0]
	p.selection = q.selection
	p.from += q.handedOut
	p.continues = q.handedOut > 0
	left := p.to - p.from
	// Finding a line in a rope that is not in the processor's caches is slow, so stretches
	// grow once the first results are out. Near the end they shrink, so that all cores
	// finish together.
	growing := batchCost + q.handedOut/2
	shrinking := max(batchCost, left/2)
	length := min(growing, shrinking, 16*batchCost)
	if left > length && !q.selection.need.keepsTextsWhole() {
		p.to = p.from + length
		q.handedOut += length
		return p
	}
	q.listed = q.listed[1:]
	q.handedOut = 0
	return p
}
