package simd

import (
	"bytes"
	"cmp"
	"slices"
)

// buckets is the number of bits in a byte: each is one group of patterns.
const buckets = 8

// A Sieve finds where any of several patterns may start. The patterns are
// dealt into eight buckets, and a position passes if its bytes at three offsets
// all belong to one bucket. Vector code looks a byte up by its two halves, so
// it passes some positions that no pattern explains: callers verify. The
// assembly knows this layout.
type Sieve struct {
	offset  [3]int
	nibbles [3][2][16]byte // buckets by offset, half of the byte (low first), and its value
	member  [3][256]byte   // buckets by offset and byte
	length  int            // of the shortest pattern
}

// NewSieve returns the sieve for one or more patterns, none of them empty. It
// ignores the case of ASCII letters if asked to.
func NewSieve(patterns [][]byte, ignoreCase bool) *Sieve {
	// Sorting puts like patterns in one bucket, where they add fewer accidents.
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
		stop := end
		if useVectors && end-from >= block {
			skipped, exact := sieveVector(s, &text[from], end-from)
			from += skipped
			if stop = min(end, from+block); exact {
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
