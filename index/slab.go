package index

const (
	// slabWords is the width of a full slab's row. Rows lie far apart, and on a cold
	// machine reaching one costs more than reading these eight cache lines.
	slabWords  = 64
	slabBlocks = 64 * slabWords
)

// A slab is signatures of one size, transposed: row i holds bit i of each. It
// never changes.
type slab struct {
	blocks []blockRef
	width  int // words in a row
	rows   []uint64
}

func newSlab(blocks []signed) *slab {
	words := len(blocks[0].signature)
	s := &slab{blocks: make([]blockRef, len(blocks)), width: (len(blocks) + 63) / 64}
	s.rows = make([]uint64, 64*words*s.width)
	for i, block := range blocks {
		s.blocks[i] = block.blockRef
	}
	for word := range words {
		for column := range s.width {
			var tile [64]uint64
			for i, block := range blocks[64*column : min(len(blocks), 64*column+64)] {
				tile[i] = block.signature[word]
			}
			transpose(&tile)
			for i, row := range &tile {
				s.rows[(64*word+i)*s.width+column] = row
			}
		}
	}
	return s
}

// dissolve is the inverse of newSlab.
func (s *slab) dissolve() []signed {
	words := len(s.rows) / s.width / 64
	blocks := make([]signed, len(s.blocks))
	for i, ref := range s.blocks {
		blocks[i] = signed{ref, make(signature, words)}
	}
	for word := range words {
		for column := range s.width {
			var tile [64]uint64
			for i := range tile {
				tile[i] = s.rows[(64*word+i)*s.width+column]
			}
			transpose(&tile)
			for i, block := range blocks[64*column : min(len(blocks), 64*column+64)] {
				block.signature[word] = tile[i]
			}
		}
	}
	return blocks
}

// transpose mirrors a 64 by 64 bit matrix, by swapping ever smaller quarters.
func transpose(tile *[64]uint64) {
	for step, mask := 32, uint64(1<<32-1); step > 0; step, mask = step/2, mask^mask<<(step/2) {
		for i := 0; i < 64; i = (i + step + 1) &^ step {
			a, b := &tile[i], &tile[(i+step)&63]
			swapped := (*a>>(step&63) ^ *b) & mask
			*a ^= swapped << (step & 63)
			*b ^= swapped
		}
	}
}
