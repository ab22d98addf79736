package index

import (
	"encoding/binary"
	"math/bits"
	"slices"

	"findls/internal/chars"
	"findls/internal/lines"
	"findls/internal/simd"
)

// blockSize is the most that a block holds, not counting the rest of its last line.
// Smaller blocks repeat more grams between them, and so make the index larger. With
// larger blocks there is more to read for each one that is offered. Tests shrink it.
var blockSize = 32 << 10

const (
	// hashBits sets the size of the largest signature, 4 KiB. A block of source code
	// fills under half of it, and a byte for each of its bits fits the L1 cache.
	hashBits = 15
	maxBits  = 1 << hashBits
	// sizeClasses counts the sizes of signature: the powers of two from one word up.
	sizeClasses = hashBits - 5
	// nonASCIIBit is reserved. It is set if the block is not all ASCII, whatever
	// grams hash to it.
	nonASCIIBit = 0
)

// A signature is a bitmap in which a gram's bit is its hash modulo the length.
type signature []uint64

// sizeClass returns 0 for a signature of one word, 1 for two words, 2 for four, and so on.
func (s signature) sizeClass() int { return bits.Len(uint(len(s))) - 1 }

// A Block is where a run of whole lines starts. It ends where the next starts.
type Block struct {
	Offset, Line int32
	ASCII        bool
}

// Signatures holds the signature of each block of one text.
type Signatures struct{ blocks []signature }

// A Signer holds the scratch memory for Sign, for one goroutine.
type Signer struct {
	// seen has a byte for each bit of the signature. Setting one is then a plain
	// store, which need not wait for the store before it.
	seen     [maxBits]byte
	bitmap   [maxBits / 64]uint64 // seen, packed into bits
	recoded  [4096]byte           // the piece of a block that is being hashed
	skeleton []byte               // of a block that is not ASCII
}

// Sign cuts a UTF-8 text of under 2 GiB into blocks, and signs each.
func (s *Signer) Sign(text []byte) (blocks []Block, signatures Signatures) {
	count := (len(text) + blockSize - 1) / blockSize
	blocks = make([]Block, 0, count)
	signatures.blocks = make([]signature, 0, count)
	for start, line := 0, 0; start < len(text); {
		// Share the rest equally among its blocks, so that the last is not a small one.
		rest := len(text) - start
		blocksLeft := (rest + blockSize - 1) / blockSize
		end := lines.Next(text, start+rest/blocksLeft)
		block := text[start:end]
		ascii := simd.IsASCII(block)
		blocks = append(blocks, Block{int32(start), int32(line), ascii})
		signatures.blocks = append(signatures.blocks, s.sign(block, ascii))
		start = end
		if start < len(text) {
			line += lines.Count(block)
		}
	}
	return blocks, signatures
}

// sign returns the signature of one block. It starts with over two bits for each
// byte, up to maxBits, and then shrinks the bitmap to suit the number of distinct grams.
func (s *Signer) sign(block []byte, ascii bool) signature {
	if !ascii {
		s.skeleton = chars.AppendSkeleton(slices.Grow(s.skeleton[:0], len(block)), block)
		block = s.skeleton
	}
	length := min(maxBits, max(64, 1<<bits.Len(uint(2*len(block)))))
	s.mark(block, uint32(length-1))
	bitmap := foldWhileSparse(s.pack(length))
	bitmap[0] &^= 1 << nonASCIIBit
	if !ascii {
		bitmap[0] |= 1 << nonASCIIBit
	}
	return slices.Clone(bitmap)
}

// mark hashes a block a piece at a time, so that the recoded text stays in the L1 cache.
func (s *Signer) mark(text []byte, mask uint32) {
	const piece = len(s.recoded) - 16
	for len(text) > 0 {
		positions := min(piece, len(text))
		// The grams at the last positions reach into the next piece.
		recode(s.recoded[:], text[:min(piece+8, len(text))])
		markGrams(&s.seen, s.recoded[:positions+7], mask)
		text = text[positions:]
	}
}

// pack turns the first length bytes of seen into bits, and clears them for the next
// block.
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

// maxFill is the percentage of a signature's bits that may be set after folding. A
// lower figure would rule out more blocks. This one keeps the index under a tenth of
// the size of the text.
const maxFill = 53

// foldWhileSparse halves a bitmap, by merging its upper half into its lower half, for
// as long as the result stays within maxFill. A gram's bit is then still its hash
// modulo the length.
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
