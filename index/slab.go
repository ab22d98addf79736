package index

import "slices"

const (
	// slabWords is the width of a full slab's row. Rows lie far apart, and with cold
	// caches it costs more to reach a row than to read its eight cache lines.
	slabWords  = 64
	slabBlocks = 64 * slabWords
)

// A slab holds signatures of one size, transposed: row i has bit i of each. It
// never changes.
type slab struct {
	blocks []blockRef // bit j of every row is about blocks[j]
	rarity *Rarity    // that the signatures were made with
	words  int        // the length of a signature
	width  int        // the number of words in a row

	rows []uint64 // one row after another, unless they are stored
	// For stored rows, the file that has them and their offset in it (rows.go).
	source *source
	offset int64
}

func emptySlab(blocks, words int, rarity *Rarity) *slab {
	return &slab{blocks: make([]blockRef, blocks), rarity: rarity, words: words, width: (blocks + 63) / 64}
}

// newSlab transposes signatures a tile at a time. A tile is one word from each of
// 64 signatures, and becomes one word in each of 64 rows.
func newSlab(entries []entry, rarity *Rarity) *slab {
	words := len(entries[0].signature)
	s := emptySlab(len(entries), words, rarity)
	s.rows = make([]uint64, 64*words*s.width)
	for i, e := range entries {
		s.blocks[i] = e.ref
	}
	for word := range words {
		for column := range s.width {
			var tile [64]uint64
			for i, e := range entries[64*column : min(len(entries), 64*column+64)] {
				tile[i] = e.signature[word]
			}
			transpose(&tile)
			for i, row := range &tile {
				s.rows[(64*word+i)*s.width+column] = row
			}
		}
	}
	return s
}

// count returns how many blocks belong to texts that pass a test.
func (s *slab) count(test func(ID) bool) (n int) {
	for _, ref := range s.blocks {
		if test(ref.id) {
			n++
		}
	}
	return n
}

// entries returns the signatures of the texts that are wanted.
func (s *slab) entries(isWanted func(ID) bool) []entry {
	if s.count(isWanted) == 0 {
		return nil
	}
	entries, hasWanted := make([]entry, len(s.blocks)), make([]bool, s.width)
	for i, ref := range s.blocks {
		if isWanted(ref.id) {
			entries[i] = entry{ref, make(signature, s.words)}
			hasWanted[i/64] = true
		}
	}
	rows := s.allRows()
	for word := range s.words {
		for column := range s.width {
			if !hasWanted[column] {
				continue
			}
			var tile [64]uint64
			for i := range tile {
				tile[i] = rows[(64*word+i)*s.width+column]
			}
			transpose(&tile)
			for i, e := range entries[64*column : min(len(entries), 64*column+64)] {
				if e.signature != nil {
					e.signature[word] = tile[i]
				}
			}
		}
	}
	return slices.DeleteFunc(entries, func(e entry) bool { return e.signature == nil })
}

// transpose mirrors a 64 by 64 bit matrix along its diagonal. It swaps the two
// quarters that lie off the diagonal, then does so within each quarter, and so on.
func transpose(tile *[64]uint64) {
	mask := uint64(1<<32 - 1) // the low half of each group of 2*step bits
	for step := 32; step > 0; step /= 2 {
		// Pair each row i in the first half of a group with row i+step. The "& 63"
		// changes no value, but spares the compiler's range checks.
		for i := 0; i < 64; i = (i + step + 1) &^ step {
			a, b := &tile[i], &tile[(i+step)&63]
			swapped := (*a>>(step&63) ^ *b) & mask
			*a ^= swapped << (step & 63)
			*b ^= swapped
		}
		mask ^= mask << (step / 2)
	}
}
