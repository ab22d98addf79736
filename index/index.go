// Package index tells which blocks of text may hold a match. It may offer too
// many blocks, never too few. It does no I/O.
//
// A text is cut into blocks of whole lines. A block's signature is a bitmap
// with one bit set for each of its grams. Signatures of one size
// are stored transposed, up to 4,096 to a slab, so testing a gram against a whole
// slab reads one row of it.
package index

import "slices"

// An ID stands for one text. IDs are small numbers, and are used again some
// time after their text is removed.
type ID int32

// An Index holds the signatures of a changing set of texts. It is not safe for
// concurrent use, but its snapshots are. The zero Index is empty.
type Index struct {
	shelves [sizes]shelf
	texts   []text // by ID
	free    []ID
}

type text struct {
	stored  int32 // how many of its blocks are still on a shelf
	removed bool
}

// A blockRef names one block of one text.
type blockRef struct {
	id    ID
	block int32
}

// A shelf holds the signatures of one size. Snapshots share its slices, so
// they are only ever appended to or replaced.
type shelf struct {
	slabs []*slab
	loose []signed // too few for a slab so far
}

type signed struct {
	blockRef
	signature signature
}

// Add stores the signatures of a text.
func (x *Index) Add(signatures Signatures) ID {
	id := ID(len(x.texts))
	if last := len(x.free) - 1; last >= 0 {
		id, x.free = x.free[last], x.free[:last]
	} else {
		x.texts = append(x.texts, text{})
	}
	x.texts[id] = text{stored: int32(len(signatures.blocks))}
	for block, s := range signatures.blocks {
		x.shelves[s.size()].add(signed{blockRef{id, int32(block)}, s})
	}
	return id
}

func (s *shelf) add(block signed) {
	if s.loose = append(s.loose, block); len(s.loose) == slabBlocks {
		s.seal()
	}
}

func (s *shelf) seal() {
	s.slabs, s.loose = append(s.slabs, newSlab(s.loose)), nil
}

// Remove retires a text. Compact frees its memory.
func (x *Index) Remove(id ID) {
	if x.texts[id].removed = true; x.texts[id].stored == 0 {
		x.free = append(x.free, id)
	}
}

// looseLimit is how many signatures of a size Compact leaves outside slabs.
// Each costs a query as much as a whole slab does.
const looseLimit = 16

// Compact rebuilds the slabs of which a quarter is retired, and gathers loose
// signatures into slabs. It costs little when there is nothing to do.
func (x *Index) Compact() {
	for size := range x.shelves {
		old := x.shelves[size]
		var fresh shelf
		moving := slices.Clone(old.loose)
		for _, s := range slices.Backward(old.slabs) {
			// Like sizes merge, so that a few new blocks never have a large slab rebuilt.
			merges := len(old.loose) >= looseLimit && len(s.blocks) < slabBlocks && len(s.blocks) <= 2*len(moving)
			if merges || 4*x.retiredIn(s) > len(s.blocks) {
				moving = append(moving, s.dissolve()...)
			} else {
				fresh.slabs = append(fresh.slabs, s)
			}
		}
		slices.Reverse(fresh.slabs)
		for _, block := range moving {
			if t := &x.texts[block.id]; !t.removed {
				fresh.add(block)
			} else if t.stored--; t.stored == 0 {
				x.free = append(x.free, block.id)
			}
		}
		if len(fresh.loose) >= looseLimit {
			fresh.seal()
		}
		x.shelves[size] = fresh
	}
}

func (x *Index) retiredIn(s *slab) (n int) {
	for _, block := range s.blocks {
		if x.texts[block.id].removed {
			n++
		}
	}
	return n
}

// A Snapshot is an Index at one moment.
type Snapshot struct {
	shelves [sizes]shelf
	ids     int
}

// Snapshot takes constant time.
func (x *Index) Snapshot() *Snapshot { return &Snapshot{x.shelves, len(x.texts)} }

// IDs returns a number greater than every ID in the snapshot.
func (s *Snapshot) IDs() int { return s.ids }

// Bytes returns the memory that the signatures take.
func (s *Snapshot) Bytes() (n int) {
	for _, shelf := range s.shelves {
		for _, slab := range shelf.slabs {
			n += 8 * (len(slab.rows) + len(slab.blocks))
		}
		for _, block := range shelf.loose {
			n += 8 * (len(block.signature) + 1)
		}
	}
	return n
}
