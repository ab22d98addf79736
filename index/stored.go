package index

import (
	"context"
	"io"
	"math"
	"slices"

	"findls/internal/pack"
)

// Stored is the signatures that [Snapshot.Encode] wrote. Their rows are not in memory.
type Stored struct {
	source  *source
	texts   int
	rarity  *Rarity
	classes []sizeClass // with the texts' numbers in place of IDs
}

// Decode reads a directory. Any goroutine that later finds the rows damaged calls damaged.
// With damaged rows the index offers more blocks than it would have, and never too few.
func Decode(directory []byte, rows io.ReaderAt, damaged func(error)) (*Stored, error) {
	r := pack.NewReader(directory)
	s := &Stored{source: &source{rows: rows, seed: uint32(r.Int64()), damaged: damaged}}
	s.texts = r.Below(math.MaxInt32)
	rarities := make([]*Rarity, r.Count())
	for i := range rarities {
		rarities[i] = readRarity(r)
	}
	if !r.Require(len(rarities) > 0) {
		return nil, r.Finish()
	}
	s.rarity = rarities[0]
	var offset int64
	for range r.Count() {
		class := sizeClass{words: r.Below(math.MaxInt32), rarity: rarities[r.Below(len(rarities))]}
		r.Require(class.words > flagWords)
		for blocks := r.Below(slabBlocks + 1); blocks > 0; blocks = r.Below(slabBlocks + 1) {
			stored := emptySlab(blocks, class.words, class.rarity)
			stored.source, stored.offset = s.source, offset
			for i := range stored.blocks {
				stored.blocks[i] = s.readRef(r)
			}
			offset += int64(stored.chunks()) * int64(stored.chunkSize())
			class.slabs = append(class.slabs, stored)
		}
		for range r.Count() {
			e := entry{ref: s.readRef(r)}
			words := r.Bytes()
			e.signature = decodeWords(make([]uint64, 0, len(words)/8), words)
			r.Require(len(e.signature) == class.words)
			class.pending = append(class.pending, e)
		}
		s.classes = append(s.classes, class)
	}
	return s, r.Finish()
}

func (s *Stored) readRef(r *pack.Reader) blockRef {
	return blockRef{id: ID(r.Below(s.texts + 1)), block: int32(r.Below(math.MaxInt32))}
}

// Rarity returns the Rarity that Encode was given.
func (s *Stored) Rarity() *Rarity { return s.rarity }

// Verify reads all rows, so that any damage is reported now. It stops when the context ends.
func (s *Stored) Verify(ctx context.Context) {
	buffer := new(rowBuffer)
	for _, class := range s.classes {
		for _, stored := range class.slabs {
			if ctx.Err() != nil {
				return
			}
			for number := range stored.chunks() {
				stored.readChunk(number, buffer)
			}
		}
	}
}

// Attach adds all stored texts, and returns the ID of each by its number. Their slabs take
// no memory of the process's own, so until the next Attach they are never rebuilt.
func (x *Index) Attach(s *Stored) []ID {
	ids := make([]ID, s.texts+1) // the last stands for the texts that Encode left out
	for number := range ids {
		ids[number] = x.newID()
		x.texts[ids[number]] = textState{}
	}
	renumbered := func(ref blockRef) blockRef {
		x.texts[ids[ref.id]].stored++
		return blockRef{ids[ref.id], ref.block}
	}
	for _, stored := range s.classes {
		class := x.classOf(stored.words, x.sharedRarity(stored.rarity))
		for _, original := range stored.slabs {
			attached := *original
			attached.rarity, attached.blocks = class.rarity, slices.Clone(original.blocks)
			for i, ref := range attached.blocks {
				attached.blocks[i] = renumbered(ref)
			}
			class.slabs = append(class.slabs, &attached)
		}
		for _, e := range stored.pending {
			class.add(entry{renumbered(e.ref), e.signature})
		}
	}
	x.attached = s.source
	x.Remove(ids[s.texts])
	return ids[:s.texts]
}

// sharedRarity returns the index's own copy of a Rarity, if it has one, so that equal signatures share a class.
func (x *Index) sharedRarity(r *Rarity) *Rarity {
	var compared *Rarity
	for _, class := range x.classes {
		if r != nil && class.rarity != nil && class.rarity != compared {
			compared = class.rarity
			if *compared == *r {
				return compared
			}
		}
	}
	return r
}
