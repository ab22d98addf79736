package index

import (
	"errors"
	"io"
	"slices"

	"findls/internal/pack"
)

// Encoded signatures are in two parts. The rows of the slabs are nearly all of the size, and
// are read as queries need them. The directory has everything else, and is decoded at once.
//
// The directory is these values, each written as package pack does:
//
//	the seed
//	the number of texts
//	the number of rarities, and the bytes of each; the first is the one for further texts
//	the number of size classes, and for each:
//	    the number of words in a signature
//	    the index of its rarity
//	    for each slab: the number of its blocks, and a reference to each
//	    0, which ends the slabs
//	    the number of pending signatures, and for each: a reference, and the bytes of its words
//
// A reference is the number of a text and the number of a block in it. For a block whose text was
// left out, the first of those is the number of texts. The bytes of a rarity are its buckets, or
// none for the nil Rarity.
//
// The rows are those of each slab, in the directory's order and with nothing between. A row has a
// word for each 64 blocks of its slab. After every chunkRows rows comes their checksum, in four
// bytes (rows.go). Words and checksums are little-endian.

// Encode writes the rows for some texts, and returns their directory. In the encoding, a text's
// number is its index in ids. The rarity is stored for signing further texts (see [Stored.Rarity]).
// The seed should differ for each encoding, so that the rows of one are never taken for those of another.
//
// The format may change with each release. The caller must keep a version and a checksum with the directory.
func (s *Snapshot) Encode(rows io.Writer, ids []ID, rarity *Rarity, seed uint32) (directory []byte, err error) {
	e := encoder{rows: rowWriter{to: rows, seed: seed}, numbers: make([]int, s.ids), none: len(ids)}
	for id := range e.numbers {
		e.numbers[id] = e.none
	}
	for number, id := range ids {
		e.numbers[id] = number
	}
	rarities := []*Rarity{rarity}
	for _, class := range s.classes {
		if !slices.Contains(rarities, class.rarity) {
			rarities = append(rarities, class.rarity)
		}
	}
	e.directory.Int64(int64(seed))
	e.directory.Int(len(ids))
	e.directory.Int(len(rarities))
	for _, r := range rarities {
		e.directory.Bytes(r.bytes())
	}
	e.directory.Int(len(s.classes))
	for _, class := range s.classes {
		e.directory.Int(class.words)
		e.directory.Int(slices.Index(rarities, class.rarity))
		if err := e.writeClass(class); err != nil {
			return nil, err
		}
	}
	return e.directory, nil
}

type encoder struct {
	directory pack.Writer
	rows      rowWriter
	numbers   []int // each text's number in the encoding, by ID
	none      int   // the number that stands for any text that is left out
}

func (e *encoder) isWanted(id ID) bool { return e.numbers[id] != e.none }

// writeClass writes the slabs that are nearly full as they are, and gathers all other signatures into new slabs.
func (e *encoder) writeClass(class sizeClass) error {
	gathered := sizeClass{words: class.words, rarity: class.rarity}
	gather := func(entries []entry) error {
		for _, entry := range entries {
			if e.isWanted(entry.ref.id) {
				gathered.add(entry)
			}
		}
		full := gathered.slabs
		gathered.slabs = nil // so that only one or two are in memory at a time
		return e.writeSlabs(full...)
	}
	for _, s := range class.slabs {
		var err error
		if s.count(e.isWanted) >= slabBlocks*15/16 {
			err = e.writeSlabs(s)
		} else {
			err = gather(s.entries(e.isWanted))
		}
		if s.source != nil && s.source.isDamaged.Load() { // with a new checksum, the damage could never be detected
			return errors.New("the stored signatures that it would copy are damaged")
		}
		if err != nil {
			return err
		}
	}
	if err := gather(class.pending); err != nil {
		return err
	}
	gathered.flushIfWorthwhile()
	if err := e.writeSlabs(gathered.slabs...); err != nil {
		return err
	}
	e.directory.Int(0) // ends the slabs
	e.directory.Int(len(gathered.pending))
	for _, entry := range gathered.pending {
		e.writeRef(entry.ref)
		e.directory.Bytes(encodeWords(nil, entry.signature))
	}
	return nil
}

func (e *encoder) writeSlabs(slabs ...*slab) error {
	for _, s := range slabs {
		e.directory.Int(len(s.blocks))
		for _, ref := range s.blocks {
			e.writeRef(ref)
		}
		if err := e.rows.write(s); err != nil {
			return err
		}
	}
	return nil
}

func (e *encoder) writeRef(ref blockRef) {
	e.directory.Int(e.numbers[ref.id])
	e.directory.Int(int(ref.block))
}
