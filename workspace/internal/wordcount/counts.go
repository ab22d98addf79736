package wordcount

import (
	"encoding/binary"
	"iter"
	"math/bits"
	"slices"
	"unicode/utf8"

	"findls/internal/chars"
)

// FileCounts are how often each word of a vocabulary occurs in one file. The zero value covers no word.
type FileCounts struct {
	// Known is the size that the vocabulary had. The counts cover the words with numbers below it.
	Known int32
	// entries are in order of number. Each is a varint of twice its distance from the entry before, plus
	// one if the word occurs more than once. Then a varint of the count follows.
	entries []byte
}

// all yields the number and the count of each word.
func (s *FileCounts) all() iter.Seq2[int32, int] {
	return func(yield func(int32, int) bool) {
		number := int32(0)
		for rest := s.entries; len(rest) > 0; {
			distance, size := binary.Uvarint(rest)
			rest = rest[size:]
			count := uint64(1)
			if distance&1 != 0 {
				count, size = binary.Uvarint(rest)
				rest = rest[size:]
			}
			number += int32(distance >> 1)
			if !yield(number, int(count)) {
				return
			}
		}
	}
}

// Count returns how often the text holds a word, or 0 if the counts do not cover that word.
func (s *FileCounts) Count(wanted int32) int {
	for number, count := range s.all() {
		if number == wanted {
			return count
		}
		if number > wanted {
			break
		}
	}
	return 0
}

// A Counter counts the words of files, for one goroutine. The zero Counter is ready for use.
type Counter struct {
	cutter  chars.WordCutter
	counts  []uint32 // by number
	occurs  []uint64 // a bit for each count that is not zero
	words   []word   // of the latest piece of text; after countWords, only those that the vocabulary lacks
	entries []byte
}

// zeros resizes a slice that holds only zeros.
func zeros[T any](s []T, length int) []T { return slices.Grow(s[:0], length)[:length] }

// Count returns the counts of a text, and tells the vocabulary of the words that it lacks. It counts
// what a search for a whole word, in its case, would find.
func (c *Counter) Count(v *Vocabulary, text []byte) FileCounts {
	known, file := v.size.Load(), v.nextFile()
	c.counts, c.occurs = zeros(c.counts, int(known)), zeros(c.occurs, (int(known)+63)/64)
	for from := 0; from < len(text); {
		var edges []int32
		edges, from = c.cutter.Cut(text, from)
		c.countWords(v, text, edges)
		v.noteUnknown(c.words, file)
	}
	return FileCounts{Known: known, entries: c.takeEntries()}
}

// countWords takes three passes, so that the cache misses of many words overlap.
func (c *Counter) countWords(v *Vocabulary, text []byte, edges []int32) {
	words := slices.Grow(c.words[:0], len(edges)/2)
	var padded [maxLength]byte
	for i := 0; i+1 < len(edges); i += 2 {
		start, end := int(edges[i]), int(edges[i+1])
		isBesideNonASCII := (text[max(0, start-1)] | text[min(end, len(text)-1)]) >= utf8.RuneSelf
		if end-start > maxLength || isBesideNonASCII && !isWhole(text, start, end) {
			continue
		}
		bytes := &padded
		if start+maxLength <= len(text) {
			bytes = (*[maxLength]byte)(text[start:])
		} else {
			copy(padded[:], text[start:])
		}
		words = words[:len(words)+1]
		w := &words[len(words)-1]
		w.key.set(bytes, end-start)
		w.hash = w.key.hash()
	}
	for i := range words {
		words[i].slot = v.firstSlot(words[i].hash)
	}
	unknown := 0
	for i := range words {
		number := int(v.find(&words[i]))
		if number < 0 {
			words[unknown] = words[i]
			unknown++
		} else if number < len(c.counts) {
			c.counts[number]++
			c.occurs[uint(number)/64] |= 1 << (uint(number) % 64)
		}
	}
	c.words = words[:unknown]
}

func isWhole(text []byte, start, end int) bool {
	return !chars.InsideWord(text, start) && !chars.InsideWord(text, end) && !chars.Composes(text, end)
}

// takeEntries writes down the counts, and sets them back to zero.
func (c *Counter) takeEntries() []byte {
	c.entries = c.entries[:0]
	last := 0
	for i, set := range c.occurs {
		for ; set != 0; set &= set - 1 {
			number := 64*i + bits.TrailingZeros64(set)
			count := uint64(c.counts[number])
			c.entries = binary.AppendUvarint(c.entries, uint64(number-last)<<1|min(count-1, 1))
			if count > 1 {
				c.entries = binary.AppendUvarint(c.entries, count)
			}
			c.counts[number], last = 0, number
		}
	}
	clear(c.occurs)
	return slices.Clone(c.entries)
}
