// Package index tells which blocks of text may hold a match. It may offer too
// many blocks, never too few. It does no I/O.
//
// It is a bit-sliced signature index, with these parts:
//
//   - A block is a run of whole lines of one text, about 32 KiB at most.
//   - A gram is a fact about a block: that it holds a few bytes, or characters of some
//     classes, or a long line. A block that holds a match has all the grams of that match.
//   - A signature is a bitmap of 64-bit words that describes one block: each of the
//     block's grams sets the bits that it hashes to. A clear bit proves that a gram is absent,
//     while a set bit may be due to another gram. A [Rarity] gives rare grams more bits.
//   - A slab stores up to 4,096 signatures of one size, transposed. Its row i holds
//     bit i of each, so one row tests a gram against all those blocks.
//     A signature that is in no slab yet is pending.
//   - A block meets a query if its signature has the bits that the query asks for.
//     The index offers the blocks that meet it.
//
// A Signer cuts a text into blocks and computes their signatures, and an Index
// stores those. To search, build a Query from the strings that a match must hold, or
// from its [Shape], and give it to the Filter method of a Snapshot. A snapshot can be
// encoded, and attached to another Index as [Stored].
package index

import "slices"

// An ID stands for one text. IDs are small numbers, and are used again some
// time after their text is removed.
type ID int32

// An Index holds the signatures of a changing set of texts. It is not safe for
// concurrent use, but its snapshots are. The zero Index is empty.
type Index struct {
	classes []sizeClass
	texts   []textState // by ID
	free    []ID        // of texts that were removed, and have no signature left
	// attached is where the rows that the latest Attach added are stored.
	attached *source
}

// A textState tells when the ID of a text may be used again.
type textState struct {
	stored  int32 // how many of its signatures the index still holds
	removed bool
}

// A blockRef names one block of one text.
type blockRef struct {
	id    ID
	block int32
}

// A sizeClass holds the signatures of one size and one Rarity. Snapshots share its
// slices, so they are only ever appended to or replaced.
type sizeClass struct {
	words   int
	rarity  *Rarity
	slabs   []*slab
	pending []entry // the signatures that are not in a slab yet
}

// An entry is a signature, with the block that it describes.
type entry struct {
	ref       blockRef
	signature signature
}

// Add stores the signatures of a text.
func (x *Index) Add(signatures Signatures) ID {
	id := x.newID()
	x.texts[id] = textState{stored: int32(len(signatures.blocks))}
	for block, s := range signatures.blocks {
		x.classOf(len(s), signatures.rarity).add(entry{blockRef{id, int32(block)}, s})
	}
	return id
}

func (x *Index) classOf(words int, rarity *Rarity) *sizeClass {
	for i := range x.classes {
		if x.classes[i].words == words && x.classes[i].rarity == rarity {
			return &x.classes[i]
		}
	}
	x.classes = append(x.classes, sizeClass{words: words, rarity: rarity})
	return &x.classes[len(x.classes)-1]
}

func (x *Index) newID() ID {
	if last := len(x.free) - 1; last >= 0 {
		id := x.free[last]
		x.free = x.free[:last]
		return id
	}
	x.texts = append(x.texts, textState{})
	return ID(len(x.texts) - 1)
}

func (c *sizeClass) add(e entry) {
	c.pending = append(c.pending, e)
	if len(c.pending) == slabBlocks && c.words <= maxSlabbedWords {
		c.flush()
	}
}

// flush moves the pending signatures into a new slab.
func (c *sizeClass) flush() {
	c.slabs = append(c.slabs, newSlab(c.pending, c.rarity))
	c.pending = nil
}

// flushIfWorthwhile leaves the signatures pending if a slab would mostly be empty.
func (c *sizeClass) flushIfWorthwhile() {
	if len(c.pending) >= maxPending && c.words <= maxSlabbedWords {
		c.flush()
	}
}

// Remove marks a text as removed. A later Compact frees its memory.
func (x *Index) Remove(id ID) {
	x.texts[id].removed = true
	if x.texts[id].stored == 0 {
		x.free = append(x.free, id)
	}
}

// maxPending is the number of pending signatures at which Compact makes a slab of
// them. Each one costs a query as much time as a whole slab does.
const maxPending = 32

// maxSlabbedWords is the largest signature that goes into a slab. Larger ones come from very long
// lines. There are few of each size, and a slab takes as much memory for one signature as for 64.
const maxSlabbedWords = flagWords + 2048

// Compact rebuilds the slabs in which over a quarter of the blocks belong to removed
// texts, and gathers new signatures into slabs. It costs little when there is
// nothing to do.
func (x *Index) Compact() {
	for i, class := range x.classes {
		x.classes[i] = x.compacted(class)
	}
	x.classes = slices.DeleteFunc(x.classes, func(c sizeClass) bool { return len(c.slabs)+len(c.pending) == 0 })
}

// compacted builds a new class, because snapshots may share the old one.
func (x *Index) compacted(old sizeClass) (fresh sizeClass) {
	fresh = sizeClass{words: old.words, rarity: old.rarity}
	moving := slices.Clone(old.pending)
	makesSlab := len(old.pending) >= maxPending
	for _, s := range slices.Backward(old.slabs) {
		// A slab merges only with at least half as many signatures as its own, so that
		// a few new blocks never cause a large slab to be rebuilt.
		merges := makesSlab && len(s.blocks) < slabBlocks && len(s.blocks) <= 2*len(moving)
		removed := len(s.blocks) - s.count(x.isPresent)
		isShared := s.source != nil && s.source == x.attached && removed < len(s.blocks)
		// A slab of an earlier source is never kept, since it would keep all of that source alive.
		if isShared || s.source == nil && !merges && 4*removed <= len(s.blocks) {
			fresh.slabs = append(fresh.slabs, s)
			continue
		}
		moving = append(moving, s.entries(x.isPresent)...)
		for _, ref := range s.blocks {
			if !x.isPresent(ref.id) {
				x.dropSignature(ref.id)
			}
		}
	}
	slices.Reverse(fresh.slabs)
	for _, e := range moving {
		if x.isPresent(e.ref.id) {
			fresh.add(e)
		} else {
			x.dropSignature(e.ref.id)
		}
	}
	fresh.flushIfWorthwhile()
	return fresh
}

func (x *Index) isPresent(id ID) bool { return !x.texts[id].removed }

// dropSignature records that one signature of a removed text is gone. The last one
// frees the text's ID.
func (x *Index) dropSignature(id ID) {
	x.texts[id].stored--
	if x.texts[id].stored == 0 {
		x.free = append(x.free, id)
	}
}

// A Snapshot is an Index at one moment.
type Snapshot struct {
	classes []sizeClass
	ids     int
}

// Snapshot returns the index as it is now, in a time that does not grow with its texts.
func (x *Index) Snapshot() *Snapshot { return &Snapshot{slices.Clone(x.classes), len(x.texts)} }

// IDs returns a number greater than every ID in the snapshot.
func (s *Snapshot) IDs() int { return s.ids }

// Bytes returns the size of the signatures, in memory or stored.
func (s *Snapshot) Bytes() (n int) {
	for _, class := range s.classes {
		for _, slab := range class.slabs {
			n += 8 * (64*slab.words*slab.width + len(slab.blocks))
		}
		for _, e := range class.pending {
			n += 8 * (len(e.signature) + 1)
		}
	}
	return n
}
