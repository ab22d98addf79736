package workspace

import (
	"context"
	"math"

	"findls/workspace/internal/catalog"
	"findls/workspace/internal/roots"
	"findls/workspace/rope"
)

// A Selection is the texts of one search, in the byte order of their paths.
//
// A resolver finds them (resolve.go), a filter applies the folders and globs (package
// scopefilter), and a queue hands them out in parts (queue.go).
type Selection struct {
	// Notices are about folders and names. Those about files come as they are read.
	Notices []Notice

	need   Need
	layout *roots.Layout
	queue  partQueue
	bounds *[2]int            // the scope's range, as offsets
	total  *catalog.WordTotal // of the files that are left out because they are counted, or nil
}

// Select resolves a scope. It waits for the files to be listed only if the scope needs them.
func (s Snapshot) Select(ctx context.Context, scope Scope, need Need) (*Selection, error) {
	r, err := resolve(ctx, s, scope, need)
	if err != nil {
		return nil, err
	}
	selection := &Selection{Notices: r.notices, need: need, layout: r.filter.Layout, total: r.total}
	selection.queue = partQueue{selection: selection, filter: &r.filter, listed: r.listed, candidates: r.candidates}
	if !r.hasFolders && len(r.listed) == 1 && !need.ListOnly {
		selection.prepareSingle(scope.Range, s.positions)
	}
	return selection, nil
}

// batchCost is the cost of the parts that Next hands out at once. It is about 20 µs
// of scanning: long beside handing it over, short beside what a person notices,
// and small enough to stay in the L2 cache while its lines are counted.
const batchCost = 256 << 10

// Next appends the next few parts in order, or none if all have been handed out.
// It is not safe for concurrent use.
func (s *Selection) Next(parts []Part) []Part {
	for cost := 0; cost < batchCost; {
		p, ok := s.queue.next()
		if !ok {
			break
		}
		parts = append(parts, p)
		cost += p.cost()
	}
	return parts
}

// More reports whether Next may have more to hand out.
func (s *Selection) More() bool { return s.queue.hasMore() }

// Prioritize makes Next hand out the parts of a higher priority first, and those of
// one priority in path order. It must be called before the first Next.
func (s *Selection) Prioritize(priority func(*Part) int) { s.queue.prioritize(priority) }

// Counted returns how often Need.TotalOf occurs in the files that were left out, and in how many of them.
func (s *Selection) Counted() (count, files int) {
	if s.total == nil {
		return 0, 0
	}
	return s.total.Count, s.total.Texts
}

// prepareSingle readies the only text of a search. A file is read now, so that it
// can be split across cores as a document is, and the range is turned into offsets.
func (s *Selection) prepareSingle(within *rope.Range, encoding rope.Encoding) {
	p := &s.queue.listed[0]
	if p.text == nil {
		text, reading, err := readRope(s.layout, &p.file)
		if err != nil {
			s.Notices = append(s.Notices, skipped(p.uri, err))
			s.queue.listed = nil
			return
		}
		p.text = &text
		p.reading = &reading
		p.to = text.Len()
	}
	if within != nil {
		s.applyRange(p, *within, encoding)
	}
}

// applyRange sets the bounds of a match. It also narrows the part to the lines of the
// range, unless the query needs the whole text.
func (s *Selection) applyRange(p *Part, r rope.Range, encoding rope.Encoding) {
	first := r.Start
	start, exact := p.text.Offset(first, encoding)
	for !exact { // a character that the range cuts is not wholly inside it
		first.Column++
		start, exact = p.text.Offset(first, encoding)
	}
	end, _ := p.text.Offset(r.End, encoding)
	s.bounds = &[2]int{start, end}
	if !s.need.keepsTextsWhole() {
		p.from = p.text.LineStart(p.text.LineAt(start))
		p.to = p.text.LineStart(p.text.LineAt(end) + 1)
	}
}

// Bounds returns the offsets between which a match must lie.
func (s *Selection) Bounds() (start, end int) {
	if s.bounds == nil {
		return 0, math.MaxInt
	}
	return s.bounds[0], s.bounds[1]
}
