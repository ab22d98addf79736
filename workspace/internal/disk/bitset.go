package disk

import "math/bits"

type bitset []uint64

func newBitset(length int) bitset { return make(bitset, length/64+1) }

func (b bitset) set(i int)      { b[i>>6] |= 1 << (i & 63) }
func (b bitset) has(i int) bool { return b[i>>6]>>(i&63)&1 != 0 }

// next returns the first set bit in [from, end), or end.
func (b bitset) next(from, end int) int {
	for from < end {
		if word := b[from>>6] >> (from & 63); word != 0 {
			return min(end, from+bits.TrailingZeros64(word))
		}
		from = from | 63 + 1
	}
	return end
}
