package index

import (
	"iter"
	"math"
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

// A signature is a word of flags, and then a bitmap for the other grams. The bitmap has 2ⁿ or 3·2ⁿ
// words: as many as the block's grams need, however long a line it holds.
type signature []uint64

// A Block is where a run of whole lines starts. It ends where the next starts.
type Block struct {
	Offset, Line int32
	ASCII        bool
}

// Signatures holds the signature of each block of one text.
type Signatures struct {
	blocks []signature
	rarity *Rarity
}

// A Signer holds the scratch memory for Sign, for one goroutine.
type Signer struct {
	// With a Rarity, signatures rule out more blocks. It may be nil, and may change between texts.
	Rarity *Rarity

	padded, skeleton []byte
	longWindows      []uint64
	windows, values  []uint32
	bitmap           []uint64
	repeats          repeatFilter
	meter            runMeter
	cutter           chars.WordCutter
}

// padding follows a text. It starts with the line break that a text counts as having
// there, and is long enough that sixteen bytes can be read at any offset up to that line break.
const padding = "\n\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00"

// cutIntoBlocks yields the start and end of each block.
func cutIntoBlocks(text []byte) iter.Seq2[int, int] {
	return func(yield func(start, end int) bool) {
		for start := 0; start < len(text); {
			// Share the rest equally among its blocks, so that the last is not a small one.
			rest := len(text) - start
			blocksLeft := (rest + blockSize - 1) / blockSize
			end := lines.Next(text, start+rest/blocksLeft)
			if !yield(start, end) {
				return
			}
			start = end
		}
	}
}

// Sign cuts a UTF-8 text of under 2 GiB into blocks, and signs each.
func (s *Signer) Sign(text []byte) (blocks []Block, signatures Signatures) {
	count := (len(text) + blockSize - 1) / blockSize
	blocks = make([]Block, 0, count)
	signatures = Signatures{blocks: make([]signature, 0, count), rarity: s.Rarity}
	line := 0
	for start, end := range cutIntoBlocks(text) {
		signed := s.sign(text, start, end)
		blocks = append(blocks, Block{int32(start), int32(line), flags(signed[0])&flagNonASCII == 0})
		signatures.blocks = append(signatures.blocks, signed)
		if end < len(text) {
			line += lines.Count(text[start:end])
		}
	}
	return blocks, signatures
}

// eachGram finds the grams of the block text[start:end], apart from its flags. It gives visitLong the
// windows (repeats.go) that the long grams are taken from, and gives visit the values of every other
// kind. It reports whether the block is all ASCII.
func (s *Signer) eachGram(text []byte, start, end int, visitLong func([]uint64), visit func(kind, []uint32)) (ascii bool) {
	block := text[start:end]
	// A shape that starts in this block belongs to it, though it may end in the next.
	ahead := text[end:min(len(text), end+maxShape)]
	s.padded = slices.Grow(s.padded[:0], 1+len(block)+len(ahead)+len(padding))
	s.padded = append(append(append(append(s.padded, '\n'), block...), ahead...), padding...)
	length := 1 + len(block)
	s.eachWordGram(s.padded, length, visit)

	ascii = simd.IsASCII(block)
	for windows, short := range s.eachPiece(s.padded, length) {
		s.eachShape(short, visit)
		if ascii {
			visitLong(windows)
			s.eachShortGram(short, visit)
		}
	}
	if ascii {
		return true
	}
	s.skeleton = append(chars.AppendSkeleton(slices.Grow(s.skeleton[:0], len(s.padded)), block), padding...)
	for windows, short := range s.eachPiece(s.skeleton, len(s.skeleton)-len(padding)) {
		visitLong(windows)
		s.eachShortGram(short, visit)
	}
	return false
}

// A block's grams are listed a piece at a time, because the lists take many times the memory of their
// text. pieceSize is the most windows in a piece, and about the most words. Only a very long line has
// several pieces. pieceSize must be a multiple of 8. Tests shrink it.
var pieceSize = 256 << 10

// eachPiece yields the windows at the first positions of a padded text, a piece at a time. They come
// both as eight bytes and as four.
func (s *Signer) eachPiece(text []byte, positions int) iter.Seq2[[]uint64, []uint32] {
	return func(yield func([]uint64, []uint32) bool) {
		for at := 0; at < positions; at += pieceSize {
			windows := s.repeats.windowsOf(text[at:], min(pieceSize, positions-at), &s.longWindows)
			if !yield(windows, s.repeats.shorten(windows, &s.windows)) {
				return
			}
		}
	}
}

// sign returns the signature of one block. It starts with three to six bits
// for each byte, and then shrinks the bitmap to suit the number of distinct grams.
func (s *Signer) sign(text []byte, start, end int) signature {
	const leastLength = 1024 // a short block needs more room for its size, as few of its grams are repeats
	block := text[start:end]
	clear(sized(&s.bitmap, 3<<bits.Len(uint(max(len(block), leastLength)/64))))
	f := s.meter.flags(block)
	if !s.eachGram(text, start, end, func(windows []uint64) { markLongGrams(s.bitmap, windows) }, s.mark) {
		f |= characterFlags(block)
	}
	return fold(s.bitmap, f)
}

func (s *Signer) mark(k kind, values []uint32) {
	var variants [ranks]*[16]uint64
	for rank, count := range bitCounts[k] {
		variants[rank] = &bitPatterns[count]
	}
	bitmap, rarity := s.bitmap, s.Rarity
	for _, value := range values {
		hash := hashOf(k, value)
		bitmap[wordOf(hash, len(bitmap))] |= placeBits(variants[rarity.rankOf(hash)], hash)
	}
}

// maxFill is the share of a signature's bits that may be set. A lower figure
// would rule out more blocks, and make the index larger.
const maxFill = 0.56

// fold returns the signature for a bitmap of 3·2ⁿ words. It merges groups of neighbouring words
// with OR, and takes the largest groups that should keep the result within maxFill.
func fold(bitmap []uint64, f flags) signature {
	set := 0
	for _, word := range bitmap {
		set += bits.OnesCount64(word)
	}
	// A bit stays clear only if it is clear in all the words that are merged.
	mostMerged := math.Log(1-maxFill) / math.Log1p(-float64(set)/float64(64*len(bitmap)))
	merged := 1
	for power := 1; 3*power <= len(bitmap); power *= 2 {
		for _, count := range []int{power, 3 * power} {
			if float64(count) <= mostMerged {
				merged = max(merged, count)
			}
		}
	}
	signed := make(signature, flagWords+len(bitmap)/merged)
	signed[0] = uint64(f)
	for first := range merged {
		for i, at := flagWords, first; at < len(bitmap); i, at = i+1, at+merged {
			signed[i] |= bitmap[at]
		}
	}
	return signed
}
