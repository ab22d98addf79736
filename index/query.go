package index

import (
	"encoding/binary"
	"slices"
	"strconv"
	"strings"

	"findls/internal/chars"
	"findls/internal/simd"
)

// A Query is a condition that every block with a match meets. The zero Query
// is met by all blocks.
type Query struct {
	label   string
	bits    []uint16  // all of these are set,
	choices [][]Query // and of each of these lists, one is met
}

// maxGrams bounds the grams taken from one text. By then chance has no part in
// what passes.
const maxGrams = 64

// Contains is met by blocks that may hold a text, which has no line break, in
// any case or spelling.
func Contains(text string) Query { return contains(text, false) }

// ContainsExactly is met by blocks that may hold these very bytes, of which none
// is a line break.
func ContainsExactly(text string) Query {
	// Outside ASCII the index knows no case.
	return contains(text, simd.IsASCII([]byte(text)))
}

func contains(text string, matchCase bool) Query {
	skeleton := chars.AppendSkeleton(nil, []byte(text))
	length := len(skeleton)
	if length < 3 {
		return Query{}
	}
	recoded := make([]byte, length+16)
	recode(recoded, skeleton)
	var longs, cased, shorts []uint16
	for at, step := 0, 1+2*length/maxGrams; at+3 <= length; at += step {
		eight := binary.LittleEndian.Uint64(recoded[at:])
		if shorts = append(shorts, uint16(shortGram(eight))); at+6 <= length {
			long, word := longGrams(eight)
			longs = append(longs, uint16(long), uint16(word))
		}
		if matchCase && casedGram(eight) != shortGram(eight) {
			cased = append(cased, uint16(casedGram(eight)))
		}
	}
	longs = slices.DeleteFunc(longs, func(bit uint16) bool { return bit == nonASCIIBit })
	// The rarest go first, and end most tests early.
	return Query{label: strconv.Quote(text), bits: slices.Concat(longs, cased, shorts)}
}

// nonASCII is no hash: those have hashBits bits.
const nonASCII = 1<<hashBits | nonASCIIBit

// NonASCII is met by blocks that hold something other than ASCII.
func NonASCII() Query { return Query{label: "non-ASCII", bits: []uint16{nonASCII}} }

// All is met by blocks that meet every one of the queries.
func All(queries ...Query) (all Query) {
	var labels []string
	for _, q := range queries {
		if q.Narrows() && !slices.Contains(labels, q.label) {
			labels = append(labels, q.label)
			all.bits, all.choices = append(all.bits, q.bits...), append(all.choices, q.choices...)
		}
	}
	all.label = strings.Join(labels, " and ")
	return all
}

// Any is met by blocks that meet one of the queries, of which there are some.
func Any(queries ...Query) Query {
	var labels []string
	var distinct []Query
	seen := map[string]bool{}
	for _, q := range queries {
		if !q.Narrows() {
			return Query{}
		}
		if !seen[q.label] {
			seen[q.label], labels, distinct = true, append(labels, q.label), append(distinct, q)
		}
	}
	if len(distinct) == 1 {
		return distinct[0]
	}
	return Query{label: "(" + strings.Join(labels, " or ") + ")", choices: [][]Query{distinct}}
}

// Narrows reports whether a block can fail the query.
func (q Query) Narrows() bool { return q.label != "" }

// String describes the query to a person.
func (q Query) String() string {
	if !q.Narrows() {
		return "every block"
	}
	return q.label
}
