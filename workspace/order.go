package workspace

import (
	"cmp"
	"slices"

	"findls/workspace/internal/catalog"
)

// A run is some parts in a row that have one priority. It holds where they start and
// not the parts, which may be all files of the workspace.
type run struct {
	priority int
	length   int
	start    cursor
}

// A cursor is how far a Selection has got in path order.
type cursor struct {
	listed        []Part
	handedOut     int
	candidates    catalog.Candidates
	hasCandidates bool
	nextCandidate Part
}

// Prioritize makes Next hand out the parts of a higher priority first, and those of
// one priority in path order. It must come before the first Next.
func (s *Selection) Prioritize(priority func(*Part) int) {
	var runs []run
	var part Part // declared once, as it escapes
	var start cursor
	for {
		s.save(&start)
		var ok bool
		part, ok = s.nextByPath()
		if !ok {
			break
		}
		part.selection = s
		if p := priority(&part); runs == nil || runs[len(runs)-1].priority != p {
			runs = append(runs, run{priority: p, start: start})
		}
		runs[len(runs)-1].length++
	}
	slices.SortStableFunc(runs, func(a, b run) int { return cmp.Compare(b.priority, a.priority) })
	s.runs = runs
	s.prioritized = true
}

// nextPart returns the next part, in the order that was asked for.
func (s *Selection) nextPart() (p Part, ok bool) {
	if !s.prioritized {
		return s.nextByPath()
	}
	if s.leftInRun == 0 {
		if len(s.runs) == 0 {
			return Part{}, false
		}
		s.restore(&s.runs[0].start)
		s.leftInRun = s.runs[0].length
		s.runs = s.runs[1:]
	}
	s.leftInRun--
	return s.nextByPath()
}

func (s *Selection) save(c *cursor) {
	c.listed = s.listed
	c.handedOut = s.handedOut
	c.nextCandidate = s.nextCandidate
	c.hasCandidates = s.candidates != nil
	if c.hasCandidates {
		c.candidates = *s.candidates
	}
}

func (s *Selection) restore(c *cursor) {
	s.listed = c.listed
	s.handedOut = c.handedOut
	s.nextCandidate = c.nextCandidate
	s.candidates = nil
	if c.hasCandidates {
		s.candidates = &c.candidates
	}
}
