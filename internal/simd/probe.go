package simd

import (
	"encoding/binary"
	"math/bits"
)

// A Probe finds where one pattern may start, by comparing three of its rarest
// bytes. A position passes if text[position+offset[k]] | fold[k] == want[k] for
// each k. The assembly reads these fields.
type Probe struct {
	offset [3]int  // where each byte lies in the pattern
	want   [3]byte // the byte, in lower case if its case is ignored
	fold   [3]byte // caseBit if its case is ignored, else 0
	length int     // of the pattern
}

// NewProbe returns the probe for a pattern that is not empty. It ignores the
// case of ASCII letters if asked to.
func NewProbe(pattern []byte, ignoreCase bool) Probe {
	p := Probe{length: len(pattern)}
	for k := range p.offset {
		at := p.rarest(pattern, k, ignoreCase)
		p.offset[k] = at
		p.want[k] = pattern[at]
		if ignoreCase && isLetter(pattern[at]) {
			p.fold[k] = caseBit
			p.want[k] |= caseBit
		}
	}
	return p
}

// rarest picks the offset in the pattern that should rule out the most positions,
// given the k offsets that are picked already.
func (p *Probe) rarest(pattern []byte, k int, ignoreCase bool) int {
	best, lowest := 0, float32(1e9)
	for at, b := range pattern {
		cost := Frequency(b, ignoreCase)
		if cost >= lowest {
			continue
		}
		for _, taken := range p.offset[:k] {
			switch {
			case at == taken:
				cost += 100 // only a pattern of under three bytes repeats an offset
			case b == pattern[taken]:
				cost++ // runs such as ==== make a second copy of a byte worth little
			case at == taken-1 || at == taken+1:
				cost *= 3 // neighbours tend to come together, as in "th"
			}
		}
		if cost < lowest {
			best, lowest = at, cost
		}
	}
	return best
}

// Next returns the first position at or after from where the pattern fits in
// text and may occur, or -1.
func (p *Probe) Next(text []byte, from int) int {
	count := len(text) - p.length + 1 - from
	if useVectors && count >= block {
		skipped, exact := probeVector(p, &text[from], count)
		if exact {
			return from + skipped
		}
		from += skipped
	}
	return p.nextPortable(text, from)
}

// The lowest and the highest bit of each byte in a machine word.
const (
	lowBits  = 0x0101010101010101
	highBits = 0x8080808080808080
)

// nextPortable tests eight positions a step, in a machine word.
func (p *Probe) nextPortable(text []byte, at int) int {
	end := len(text) - p.length + 1
	if at >= end {
		return -1
	}
	a, b, c := text[p.offset[0]:], text[p.offset[1]:], text[p.offset[2]:]
	wantA, wantB, wantC := lowBits*uint64(p.want[0]), lowBits*uint64(p.want[1]), lowBits*uint64(p.want[2])
	foldA, foldB, foldC := lowBits*uint64(p.fold[0]), lowBits*uint64(p.fold[1]), lowBits*uint64(p.fold[2])
	for ; at+8 <= end; at += 8 {
		// A byte of differs is zero where the position passes.
		differs := (load64(a, at) | foldA ^ wantA) | (load64(b, at) | foldB ^ wantB) | (load64(c, at) | foldC ^ wantC)
		// This flags the zero bytes. A borrow can flag another byte too, but only
		// above a zero byte, so the lowest flag is always right.
		if zeros := (differs - lowBits) &^ differs & highBits; zeros != 0 {
			return at + bits.TrailingZeros64(zeros)/8
		}
	}
	for ; at < end; at++ {
		if a[at]|p.fold[0] == p.want[0] && b[at]|p.fold[1] == p.want[1] && c[at]|p.fold[2] == p.want[2] {
			return at
		}
	}
	return -1
}

// load64 reads eight bytes of text as one machine word, the first in its lowest bits.
func load64(text []byte, at int) uint64 { return binary.LittleEndian.Uint64(text[at : at+8]) }
