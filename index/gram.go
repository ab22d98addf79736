package index

import "math/bits"

// A gram is one fact about a block, such as that it holds some three bytes. There are three families:
//
//   - Text grams are a few bytes of the text (textgrams.go).
//   - Shape grams are classes of characters, for patterns with no literal (shapegrams.go).
//   - Flags are facts of which there are only a few, such as a long line (flags.go).
//
// The lower half of a gram is a hash. The upper half is a kind, which says how many bits the gram
// sets. All those bits lie in one word of the signature, so that one write sets them.
type gram uint64

// A kind says what a gram is made of. It keeps apart the hashes of equal bytes that mean different things.
type kind uint8

const (
	flagKind kind = iota // its hash is the number of its bit in the signature's first word
	longKind
	longInWordKind
	// For the kinds below, the number of bits depends on the gram's rarity.
	pairKind
	tripleKind
	casedTripleKind
	wordKind
	shape2Kind
	shape3Kind
	shape4Kind
	contextKind
	contextWithLengthKind
	kinds
)

// bitCounts gives the number of bits that a gram sets, by its kind and by its rank in a Rarity.
// A kind of which a block has few grams can afford more bits for each.
var bitCounts = [kinds][ranks]uint8{
	longKind:              {1, 1, 1, 1, 1, 1, 1, 1},
	longInWordKind:        {2, 2, 2, 2, 2, 2, 2, 2},
	pairKind:              {0, 1, 2, 4, 5, 6, 7, 7},
	tripleKind:            {1, 1, 2, 3, 4, 5, 5, 5},
	casedTripleKind:       {1, 1, 1, 1, 2, 2, 2, 2},
	wordKind:              {0, 1, 3, 4, 5, 5, 5, 5},
	shape2Kind:            {0, 3, 5, 6, 7, 7, 7, 7},
	shape3Kind:            {0, 1, 2, 3, 4, 5, 5, 5},
	shape4Kind:            {0, 1, 2, 3, 4, 4, 4, 4},
	contextKind:           {0, 2, 4, 5, 6, 6, 6, 6},
	contextWithLengthKind: {0, 1, 2, 3, 4, 4, 4, 4},
}

func newGram(k kind, hash uint32) gram { return gram(k)<<32 | gram(hash) }

func gramOf(k kind, value uint32) gram { return newGram(k, hashOf(k, value)) }

// multiplier is odd, and its bits are well mixed.
const multiplier = 0x9E3779B97F4A7C15

func hashOf(k kind, value uint32) uint32 {
	return uint32((uint64(value) | uint64(k)<<32) * multiplier >> 32)
}

// wordOf returns the index of the word that holds a hash's bits, in a bitmap of so many words.
// The hash's top bits decide, so a bitmap can be shrunk by merging neighbouring words (see fold).
func wordOf(hash uint32, words int) int { return int(uint64(hash) * uint64(words) >> 32) }

// bitPatterns holds, for each number of bits, 16 variants of where they lie in a word. Each
// variant includes the bits that it has for any lower number.
var bitPatterns = func() (table [8][16]uint64) {
	for variant := range 16 {
		steps := [...]int{0, 1 + variant%8, 9 + variant/2, 17 + 3*variant%8, 25 + 5*variant%16, 41 + 7*variant%8, 49 + 11*variant%15}
		for count, step := range steps {
			table[count+1][variant] = table[count][variant] | 1<<step
		}
	}
	return table
}()

// maskOf returns a word with count bits set. The hash's low bits choose which.
func maskOf(hash uint32, count uint8) uint64 { return placeBits(&bitPatterns[count&7], hash) }

func placeBits(variants *[16]uint64, hash uint32) uint64 {
	return bits.RotateLeft64(variants[hash>>6&15], int(hash))
}

// locate returns where a gram's bits are in a signature, given the signature's length and its Rarity.
func (g gram) locate(words int, rarity *Rarity) (word int, mask uint64) {
	k, hash := kind(g>>32), uint32(g)
	if k == flagKind {
		return 0, 1 << hash
	}
	return flagWords + wordOf(hash, words-flagWords), maskOf(hash, bitCounts[k][rarity.rankOf(hash)])
}
