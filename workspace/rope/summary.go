package rope

import (
	"encoding/binary"
	"math/bits"

	"findls/internal/lines"
	"findls/internal/simd"
)

// An Encoding is the unit in which columns are counted.
type Encoding int

// The encodings of LSP.
const (
	UTF8 Encoding = iota
	UTF16
	UTF32
)

// Len returns the number of columns that text takes.
func (e Encoding) Len(text []byte) int {
	if e == UTF8 {
		return len(text)
	}
	return measure(text).units(e)
}

// A summary measures a text. Summaries add up.
type summary struct{ bytes, breaks, utf16, runes int }

func (s summary) plus(t summary) summary {
	return summary{s.bytes + t.bytes, s.breaks + t.breaks, s.utf16 + t.utf16, s.runes + t.runes}
}

func (s summary) units(e Encoding) int {
	switch e {
	case UTF16:
		return s.utf16
	case UTF32:
		return s.runes
	}
	return s.bytes
}

func summarize(text []byte) summary {
	s := measure(text)
	s.breaks = lines.Count(text)
	return s
}

// measure fills in all but the line breaks. Every byte starts a character
// unless it is 10xxxxxx, and one that is 11110xxx starts a surrogate pair.
func measure(text []byte) summary {
	const highBits = 0x8080808080808080
	continuations, pairs := 0, 0
	rest := text[simd.ASCIIPrefix(text):]
	for ; len(rest) >= 8; rest = rest[8:] {
		w := binary.LittleEndian.Uint64(rest)
		continuations += bits.OnesCount64(w &^ (w << 1) & highBits)
		pairs += bits.OnesCount64(w & (w << 1) & (w << 2) & (w << 3) & highBits)
	}
	for _, b := range rest {
		if b >= 0xF0 {
			pairs++
		} else if b&0xC0 == 0x80 {
			continuations++
		}
	}
	runes := len(text) - continuations
	return summary{bytes: len(text), utf16: runes + pairs, runes: runes}
}
