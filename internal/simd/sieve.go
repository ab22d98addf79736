package simd

import (
	"bytes"
	"cmp"
	"slices"
)

// buckets is the number of groups that a sieve divides its patterns into. A set of
// buckets then fits in a byte.
const buckets = 8

// A Sieve finds where any of several patterns may start, in the manner of the Teddy
// algorithm. It looks at the bytes at three offsets from a position. For each, a table
// gives the buckets with a pattern that has this byte at this offset. The position
// passes if some bucket is in all three sets.
//
// Vector code can only index tables of 16 entries, so it looks up the two halves
// (nibbles) of a byte separately. That passes a few more positions, which Next checks
// against the full tables. The assembly reads offset and nibbles.
type Sieve struct {
	offset  [3]int
	nibbles [3][2][16]byte // sets of buckets by offset, half of the byte (low first), and its value
	member  [3][256]byte   // sets of buckets by offset and byte
	length  int            // of the shortest pattern
}

// NewSieve returns the sieve for one or more patterns, none of them empty. It
// ignores the case of ASCII letters if asked to.
func NewSieve(patterns [][]byte, ignoreCase bool) *Sieve {
	// Sorting puts similar patterns in one bucket. Fewer positions then pass with
	// one byte from one pattern and the next from another.
	patterns = slices.SortedFunc(slices.Values(patterns), bytes.Compare)
	s := &Sieve{length: len(patterns[0])}
	for _, pattern := range patterns {
		s.length = min(s.length, len(pattern))
	}
	s.offset = rarestColumns(patterns, s.length, ignoreCase)
	for i, pattern := range patterns {
		bucket := byte(1) << (i * buckets / len(patterns))
		for k, at := range s.offset {
			s.add(k, pattern[at], bucket)
			if ignoreCase && isLetter(pattern[at]) {
				s.add(k, pattern[at]^caseBit, bucket)
			}
		}
	}
	return s
}

// add records that a pattern in a bucket has the byte b at offset k of the three.
func (s *Sieve) add(k int, b, bucket byte) {
	s.member[k][b] |= bucket
	s.nibbles[k][0][b&15] |= bucket
	s.nibbles[k][1][b>>4] |= bucket
}

// rarestColumns picks the three offsets at which the patterns' bytes are
// rarest, repeating one if the patterns are shorter than that.
func rarestColumns(patterns [][]byte, length int, ignoreCase bool) (offsets [3]int) {
	columns := make([]int, min(length, 32))
	cost := make([]float32, len(columns))
	for at := range columns {
		columns[at] = at
		for _, pattern := range patterns {
			cost[at] += Frequency(pattern[at], ignoreCase)
		}
	}
	slices.SortStableFunc(columns, func(a, b int) int { return cmp.Compare(cost[a], cost[b]) })
	for k := range offsets {
		offsets[k] = columns[k%len(columns)]
	}
	return offsets
}

// Next returns the first position at or after from where a pattern may occur
// in text, or -1.
func (s *Sieve) Next(text []byte, from int) int {
	end := len(text) - s.length + 1
	if from >= end {
		return -1
	}
	a, b, c := text[s.offset[0]:], text[s.offset[1]:], text[s.offset[2]:]
	for from < end {
		stop := end // of the positions to check one by one
		if useVectors && end-from >= block {
			skipped, exact := sieveVector(s, &text[from], end-from)
			from += skipped
			stop = min(end, from+block)
			if exact {
				stop = from + 1
			}
		}
		for ; from < stop; from++ {
			if s.member[0][a[from]]&s.member[1][b[from]]&s.member[2][c[from]] != 0 {
				return from
			}
		}
	}
	return -1
}
