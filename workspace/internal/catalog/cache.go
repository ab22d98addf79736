package catalog

import (
	"sync/atomic"

	"findls/workspace/internal/read"
)

// A cacheBudget counts the memory of the texts that records keep, and decides which
// may. It is safe for concurrent use.
type cacheBudget struct{ used atomic.Int64 }

// cacheCost is the memory that keeping a text takes: the allocator rounds its length
// up, and the rope adds its nodes.
func cacheCost(record *read.Record) int64 { return int64(record.Length + record.Length/8) }

// reserve takes room for a record's text, and reports whether it got any. The number
// of files that still wait to be read includes this one.
//
// Caching a file mostly saves the cost of opening it, so small files gain most for
// their size. Once the cache has begun to fill, a file therefore gets no more than a
// few times its even share of the room that is left.
func (b *cacheBudget) reserve(record *read.Record, capacity int64, waiting int) bool {
	const maxShares = 4
	cost := cacheCost(record)
	for {
		used := b.used.Load()
		isFilling := used+cost > capacity/32
		evenShare := (capacity - used) / int64(waiting)
		if used+cost > capacity || isFilling && cost > maxShares*evenShare {
			return false
		}
		if b.used.CompareAndSwap(used, used+cost) {
			return true
		}
	}
}

// release gives back the room that a record took, if any. The record may be nil.
func (b *cacheBudget) release(record *read.Record) {
	if record != nil && record.Cached {
		b.used.Add(-cacheCost(record))
	}
}
