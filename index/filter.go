package index

import (
	"math/bits"
	"sync"
	"sync/atomic"

	"findls/internal/process"
)

// Filter calls visit, in no particular order, with each block that may meet a
// query. Blocks of removed texts may be among them, but never under the ID of a
// text that is still there.
func (s *Snapshot) Filter(q Query, visit func(id ID, block int)) {
	var slabs []*slab
	for _, class := range s.classes {
		slabs = append(slabs, class.slabs...)
	}
	for i, met := range filterSlabs(slabs, &q.root) {
		for column, word := range met {
			for ; word != 0; word &= word - 1 {
				ref := slabs[i].blocks[64*column+bits.TrailingZeros64(word)]
				visit(ref.id, int(ref.block))
			}
		}
	}
	for _, class := range s.classes {
		for _, e := range class.pending {
			if e.signature.meets(&q.root, class.rarity) {
				visit(e.ref.id, int(e.ref.block))
			}
		}
	}
}

// slabsPerCore is the least work for which another core is woken. Filtering this many
// slabs takes about twice as long as waking it.
const slabsPerCore = 12

// largeQuery is the number of nodes past which a query is likely to read a stored row twice, so that caching rows pays.
const largeQuery = 12

// filterSlabs returns, for each slab, the blocks that may meet a query. Several
// goroutines share the work. The caller waits for the slabs and not for the goroutines, so a
// goroutine that starts late delays nothing.
func filterSlabs(slabs []*slab, q *node) []row {
	met := make([]row, len(slabs))
	var next atomic.Int32
	var unfinished sync.WaitGroup
	unfinished.Add(len(slabs))
	work := func() {
		buffer := new(rowBuffer)
		if q.size > largeQuery {
			buffer.recent = new(recentRows)
		}
		for {
			i := int(next.Add(1)) - 1
			if i >= len(slabs) {
				return
			}
			met[i] = slabs[i].filter(q, slabs[i].allBlocks(), buffer)
			unfinished.Done()
		}
	}
	helpers := min(process.Cores, len(slabs)/slabsPerCore) - 1
	for range helpers {
		go work()
	}
	work()
	unfinished.Wait()
	return met
}

// A row has a bit for each block of a slab.
type row [slabWords]uint64

// intersect clears the bits that are clear in another row.
func (r *row) intersect(other []uint64) {
	for column, word := range other {
		r[column%slabWords] &= word
	}
}

// allBlocks returns the row in which the bit of each block is set.
func (s *slab) allBlocks() (all row) {
	for column := range s.width {
		all[column] = ^uint64(0) >> max(0, 64*(column+1)-len(s.blocks))
	}
	return all
}

// filter returns those of the candidate blocks that may meet a query.
func (s *slab) filter(q *node, candidates row, buffer *rowBuffer) row {
	if q.op == opOr {
		return s.filterAny(q.children, candidates, buffer)
	}
	read := 0
	for _, g := range q.grams {
		word, mask := g.locate(s.words, s.rarity)
		for ; mask != 0; mask &= mask - 1 {
			candidates.intersect(s.row(64*word+bits.TrailingZeros64(mask), buffer))
			read++
		}
		// The first few rows seldom rule out a whole slab. In memory, reading them
		// without a check in between lets their cache misses overlap.
		if (read >= 8 || s.source != nil) && candidates == (row{}) {
			return candidates
		}
	}
	for i := range q.children {
		if candidates == (row{}) {
			break
		}
		candidates = s.filter(&q.children[i], candidates, buffer)
	}
	return candidates
}

// filterAny returns those of the candidate blocks that may meet one of the alternatives.
func (s *slab) filterAny(alternatives []node, candidates row, buffer *rowBuffer) (met row) {
	for i := range alternatives {
		for column, word := range s.filter(&alternatives[i], candidates, buffer) {
			met[column] |= word
		}
	}
	return met
}

// meets is filter for a single signature, which is in no slab.
func (s signature) meets(q *node, rarity *Rarity) bool {
	meetsChild := func(child *node) bool { return s.meets(child, rarity) }
	if q.op == opOr {
		return q.anyChild(meetsChild)
	}
	for _, g := range q.grams {
		if word, mask := g.locate(len(s), rarity); s[word]&mask != mask {
			return false
		}
	}
	return q.allChildren(meetsChild)
}
