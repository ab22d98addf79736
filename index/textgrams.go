package index

import (
	"encoding/binary"

	"findls/internal/chars"
)

// Text grams are taken from a text's skeleton (see chars.AppendSkeleton), so that one
// signature serves a search under any options.
//
//   - A pair and a triple are 2 and 3 bytes, ignoring case. They serve short patterns.
//   - A cased triple keeps its case, so that a search for PM_RESUME skips the blocks that
//     only have pm_resume. Only a triple with a capital has one.
//   - A long gram is 6 bytes, ignoring case, and rules out far more blocks. If it lies within a word
//     it gets two bits, because a short name has few long grams. Of the other long grams only half
//     are kept, because a phrase has plenty. None with an LF or a tab is kept: a text has many of
//     those, and few patterns need them.

const (
	pairSize     = 2
	tripleSize   = 3
	longGramSize = 6
)

// These masks repeat one byte eight times, to work on eight bytes of text at once.
const (
	ones     = 0x0101010101010101
	caseBits = 0x20 * ones
	wordBits = 0x40 * ones // set in letters and _, and in few other bytes
	highBits = 0x80 * ones
)

// firstBytes keeps the first few of eight bytes.
func firstBytes(eight uint64, count int) uint64 { return eight & (1<<(8*count) - 1) }

// inRange sets bit 7 of the bytes that lie in a range of ASCII. Adding 0x80-first sets that
// bit in the bytes from first up, and adding 0x7F-last sets it in those above last.
func inRange(eight, first, last uint64) uint64 {
	low := eight &^ highBits
	return (low + (0x80-first)*ones) &^ (low + (0x7F-last)*ones) &^ eight & highBits
}

func lowerCase(eight uint64) uint64 { return eight | inRange(eight, 'A', 'Z')>>2 }

// longGram returns the hash of the long gram at the start of eight bytes, and its number
// of bits. It has no branches, which would often be mispredicted.
func longGram(eight uint64) (hash uint32, count uint8) {
	six := eight << 16
	// This ignores case. Some other bytes become equal too, which can only make the index offer more.
	hash = uint32((six | caseBits) * multiplier >> 32)
	hash ^= hash >> 15
	hasControl := (six - ' '*(ones&^0xFFFF)) &^ six & highBits
	leavesWord := isNonZero(^six & (wordBits &^ 0xFFFF))
	isLeftOut := isNonZero(hasControl | uint64(hash>>10&1))
	return hash, uint8(2 - leavesWord - leavesWord&isLeftOut)
}

func markLongGrams(bitmap, windows []uint64) {
	for _, window := range windows {
		hash, count := longGram(window)
		bitmap[wordOf(hash, len(bitmap))] |= maskOf(hash, count)
	}
}

// eachShortGram visits the pairs and triples at the start of some windows, which it overwrites.
func (s *Signer) eachShortGram(windows []uint32, visit func(kind, []uint32)) {
	triples, cased, count := sized(&s.values, len(windows)), windows, 0
	for i, window := range windows {
		triple := firstBytes(uint64(window), tripleSize)
		lower := lowerCase(triple)
		triples[i], cased[count] = uint32(lower), uint32(triple)
		count += isNonZero(lower ^ triple)
	}
	visit(casedTripleKind, cased[:count])
	triples = s.repeats.drop(triples)
	visit(tripleKind, triples)
	for i, triple := range triples {
		triples[i] = uint32(uint16(triple))
	}
	visit(pairKind, s.repeats.drop(triples))
}

// maxGrams bounds the grams that are taken from a long text. With this many, hardly
// any block passes by chance.
const maxGrams = 64

// maxPairedLength is the longest text whose pairs are asked for. A longer text has enough triples.
const maxPairedLength = 3

// gramsOf returns the text grams of any block that holds a text. The
// rarest kinds come first, so that most tests end early.
func gramsOf(text string, matchCase bool) []gram {
	skeleton := chars.AppendSkeleton(nil, []byte(text))
	length := len(skeleton)
	skeleton = append(skeleton, padding...)
	var longs, shorts []gram
	for at := 0; at+tripleSize <= length; at += 1 + 2*length/maxGrams {
		eight := binary.LittleEndian.Uint64(skeleton[at:])
		triple := firstBytes(eight, tripleSize)
		if matchCase && lowerCase(triple) != triple {
			shorts = append(shorts, gramOf(casedTripleKind, uint32(triple)))
		}
		shorts = append(shorts, gramOf(tripleKind, uint32(lowerCase(triple))))
		if hash, count := longGram(eight); at+longGramSize <= length && count > 0 {
			longs = append(longs, newGram(longKind+kind(count-1), hash))
		}
	}
	for at := 0; length <= maxPairedLength && at+pairSize <= length; at++ {
		pair := firstBytes(binary.LittleEndian.Uint64(skeleton[at:]), pairSize)
		shorts = append(shorts, gramOf(pairKind, uint32(lowerCase(pair))))
	}
	return append(longs, shorts...)
}
