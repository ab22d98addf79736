package index

import (
	"encoding/binary"
	"math/bits"
	"slices"

	"findls/internal/chars"
	"findls/internal/lines"
	"findls/internal/simd"
)

// blockSize is the most that a block holds, but for the rest of its last line.
// Smaller blocks share fewer grams and so cost more bits; larger ones make each
// candidate dearer to read. Tests shrink it.
var blockSize = 32 << 10

const (
	// hashBits sets the largest signature, 4 KiB. A block of source code fills
	// under half of it, and a byte for each of its bits fits the L1 cache.
	hashBits = 15
	maxBits  = 1 << hashBits
	// sizes counts the signature sizes: the powers of two from one word up.
	sizes = hashBits - 5
	// nonASCIIBit stands for no gram. It says that the block is not all ASCII.
	nonASCIIBit = 0
)

// A signature is a bitmap in which a gram's bit is its hash modulo the length.
type signature []uint64

func (s signature) size() int { return bits.Len(uint(len(s))) - 1 }

// A Block is where a run of whole lines starts. It ends where the next starts.
type Block struct {
	Offset, Line int32
	ASCII        bool
}

// Signatures are those of one text's blocks.
type Signatures struct{ blocks []signature }

// A Signer holds the scratch memory for Sign, for one goroutine.
type Signer struct {
	// A byte for each bit: setting one is then a plain store, not a
	// read-modify-write that waits for the one before.
	seen     [maxBits]byte
	bitmap   [maxBits / 64]uint64
	recoded  [4096]byte
	skeleton []byte
}

// Sign cuts a UTF-8 text of under 2 GiB into blocks, and signs each.
func (s *Signer) Sign(text []byte) (blocks []Block, signatures Signatures) {
	count := (len(text) + blockSize - 1) / blockSize
	blocks, signatures.blocks = make([]Block, 0, count), make([]signature, 0, count)
	for start, line := 0, 0; start < len(text); {
		// Equal shares, so that no small block is left over.
		rest := len(text) - start
		end := lines.Next(text, start+rest/((rest+blockSize-1)/blockSize))
		block := text[start:end]
		ascii := simd.IsASCII(block)
		blocks = append(blocks, Block{int32(start), int32(line), ascii})
		signatures.blocks = append(signatures.blocks, s.sign(block, ascii))
		if start = end; start < len(text) {
			line += lines.Count(block)
		}
	}
	return blocks, signatures
}

func (s *Signer) sign(block []byte, ascii bool) signature {
	if !ascii {
		s.skeleton = chars.AppendSkeleton(slices.Grow(s.skeleton[:0], len(block)), block)
		block = s.skeleton
	}
	length := min(maxBits, max(64, 1<<bits.Len(uint(2*len(block)))))
	s.mark(block, uint32(length-1))
	bitmap := foldWhileSparse(s.pack(length))
	if bitmap[0] &^= 1 << nonASCIIBit; !ascii {
		bitmap[0] |= 1 << nonASCIIBit
	}
	return slices.Clone(bitmap)
}

// mark hashes a block a piece at a time, so that the recoded text stays in the L1 cache.
func (s *Signer) mark(text []byte, mask uint32) {
	const piece = len(s.recoded) - 16
	for ; len(text) > 0; text = text[min(piece, len(text)):] {
		recode(s.recoded[:], text[:min(piece+8, len(text))])
		markGrams(&s.seen, s.recoded[:min(piece, len(text))+7], mask)
	}
}

// pack turns the first length marks into bits, and clears them.
func (s *Signer) pack(length int) signature {
	const gather = 0x0102040810204080 // brings bit 0 of each byte into the top byte
	bitmap := s.bitmap[:length/64]
	for i := range bitmap {
		marks := (*[64]byte)(s.seen[64*i:])
		var word uint64
		for k := 0; k < 64; k += 8 {
			word |= binary.LittleEndian.Uint64(marks[k:]) * gather >> 56 << k
		}
		bitmap[i] = word
	}
	clear(s.seen[:length])
	return bitmap
}

// maxFill is the percentage of its bits that folding may leave set. Less turns more
// blocks away; this much keeps the index under a tenth of the text.
const maxFill = 53

// foldWhileSparse halves a bitmap for as long as it stays within maxFill.
func foldWhileSparse(bitmap signature) signature {
	for len(bitmap) > 1 {
		low, high := bitmap[:len(bitmap)/2], bitmap[len(bitmap)/2:]
		set := 0
		for i := range low {
			set += bits.OnesCount64(low[i] | high[i])
		}
		if 100*set > maxFill*64*len(low) {
			break
		}
		for i := range low {
			low[i] |= high[i]
		}
		bitmap = low
	}
	return bitmap
}
