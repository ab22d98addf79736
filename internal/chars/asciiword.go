package chars

import (
	"math/bits"
	"slices"

	"findls/internal/simd"
)

// An ASCII word is a whole run of ASCII letters, digits and _. It is also a word by the
// rules of word.go, unless a character outside ASCII continues it.

var asciiWordBytes = simd.NewSet(func(b byte) bool { return IsWord(rune(b)) }, false)

// A WordCutter finds the ASCII words of texts, for one goroutine. The zero WordCutter is ready for use.
type WordCutter struct {
	bitmap [cutAtOnce/64 + 1]uint64
	edges  []int32
}

// cutAtOnce is about how many bytes Cut takes, so that its results stay in the L1 cache.
const cutAtOnce = 8 << 10

// Cut finds the next few ASCII words from an offset that is not inside one. It returns their edges,
// which are the start and then the end of each, and the offset to go on from. The edges are valid
// until the next call.
func (c *WordCutter) Cut(text []byte, from int) (edges []int32, next int) {
	next = min(len(text), from+cutAtOnce)
	bitmap := c.bitmap[:(next-from)/64+1]
	asciiWordBytes.Mark(bitmap, text[from:next])

	const unrolled = 8
	c.edges = slices.Grow(c.edges[:0], next-from+1+unrolled)
	edges = c.edges[:cap(c.edges)]
	count, carry := 0, uint64(0)
	for i, word := range bitmap {
		changes := word ^ (word<<1 | carry)
		carry = word >> 63
		base, end := int32(from+64*i), count+bits.OnesCount64(changes)
		// Writing eight edges at a time, even if fewer are left, avoids most of the branches that would be mispredicted.
		for ; count < end; count += unrolled {
			for k := range (*[unrolled]int32)(edges[count:]) {
				edges[count+k] = base + int32(bits.TrailingZeros64(changes))
				changes &= changes - 1
			}
		}
		count = end
	}
	if count > 0 && int(edges[count-1]) == next { // the last word may go on
		for next < len(text) && asciiWordBytes.Has(text[next]) {
			next++
		}
		edges[count-1] = int32(next)
	}
	return edges[:count], next
}
