package matchers

import (
	"slices"
	"unicode/utf8"
)

// An Approximate finds a pattern with typos. A typo is a character added, dropped or
// changed, or two neighbours swapped, and no character takes part in two typos.
//
// It holds the state of a scan, so each goroutine needs its own.
type Approximate struct {
	length, maxTypos  int
	forward, backward column // of the pattern, and of its reverse
}

// NewApproximate prepares a pattern, which must have more characters than maxTypos.
func NewApproximate(pattern []rune, maxTypos int) *Approximate {
	reversed := slices.Clone(pattern)
	slices.Reverse(reversed)
	return &Approximate{length: len(pattern), maxTypos: maxTypos, forward: newColumn(pattern), backward: newColumn(reversed)}
}

// Scan calls visit with each text[start:end] that is within maxTypos of the pattern, in
// the order of their ends, and the shortest first. The verdict NextShift goes on to the
// next occurrence, and AfterMatch to those that start at or after this one's end.
func (a *Approximate) Scan(text []rune, visit func(start, end, typos int) Verdict) {
	from := 0
	a.forward.reset(a.length)
	for at, r := range text {
		if a.forward.advance(r, startAnywhere) > a.maxTypos {
			continue
		}
		switch a.visitStarts(text, from, at+1, visit) {
		case Stop:
			return
		case AfterMatch:
			from = at + 1
			a.forward.reset(a.length)
		}
	}
}

// visitStarts reads backwards from the end of an occurrence, to find where it may start.
func (a *Approximate) visitStarts(text []rune, from, end int, visit func(start, end, typos int) Verdict) Verdict {
	a.backward.reset(a.length)
	for start := end - 1; start >= max(from, end-a.length-a.maxTypos); start-- {
		typos := a.backward.advance(text[start], startAtFirst)
		if typos > a.maxTypos {
			continue
		}
		if verdict := visit(start, end, typos); verdict != NextShift {
			return verdict
		}
	}
	return NextShift
}

// A column is the latest column of the table of edit distances, which has a row for each
// prefix of the pattern and a column for each character of the text. Neighbouring cells
// differ by at most one, so a column is kept as bit vectors of differences, and a few
// operations advance 64 rows. That is Myers' algorithm, with Hyyrö's term for swaps.
type column struct {
	// The rows at which the pattern has a character.
	asciiRows [utf8.RuneSelf][]uint64
	rowsOf    map[rune][]uint64
	noRows    []uint64

	words    []columnWord
	lastRow  uint // its bit in the last word
	distance int  // in the last row
}

// A columnWord has a bit for each of 64 rows.
type columnWord struct {
	plus, minus uint64 // the cell is one more, or one less, than the one above
	diagonal    uint64 // the cell equals the one above and to the left
	equal       uint64 // the pattern has the column's character here
}

// By how much the top row, that of the empty prefix, grows with each column.
const (
	startAnywhere = 0
	startAtFirst  = 1
)

func newColumn(pattern []rune) column {
	words := (len(pattern) + 63) / 64
	c := column{
		rowsOf:  map[rune][]uint64{},
		noRows:  make([]uint64, words),
		words:   make([]columnWord, words),
		lastRow: uint(len(pattern)-1) % 64,
	}
	for row, r := range pattern {
		if c.rowsOf[r] == nil {
			c.rowsOf[r] = make([]uint64, words)
		}
		c.rowsOf[r][row/64] |= 1 << (row % 64)
	}
	for r := range c.asciiRows {
		c.asciiRows[r] = c.lookUp(rune(r))
	}
	return c
}

func (c *column) lookUp(r rune) []uint64 {
	if rows, ok := c.rowsOf[r]; ok {
		return rows
	}
	return c.noRows
}

// reset goes back to the column of the empty text.
func (c *column) reset(patternLength int) {
	for i := range c.words {
		c.words[i] = columnWord{plus: ^uint64(0)}
	}
	c.distance = patternLength
}

// advance takes the next character of the text, and returns the distance in the last row.
func (c *column) advance(r rune, topGrowth uint64) int {
	var rows []uint64
	if uint32(r) < utf8.RuneSelf {
		rows = c.asciiRows[r]
	} else {
		rows = c.lookUp(r)
	}
	var grew, shrank uint64 // the cell is one more, or one less, than the one to its left
	// The carries are the bits that a shift moves from one word into the next.
	var shrankCarry, swapCarry uint64
	grewCarry := topGrowth
	for i, equal := range rows {
		w := &c.words[i]
		swapStart := equal &^ w.diagonal
		swapped := (swapStart<<1 | swapCarry) & w.equal
		free := equal | shrankCarry
		diagonal := ((free&w.plus + w.plus) ^ w.plus) | free | w.minus | swapped
		grew = w.minus | ^(diagonal | w.plus)
		shrank = w.plus & diagonal
		grewAbove := grew<<1 | grewCarry
		shrankAbove := shrank<<1 | shrankCarry

		w.plus = shrankAbove | ^(diagonal | grewAbove)
		w.minus = grewAbove & diagonal
		w.diagonal = diagonal
		w.equal = equal
		grewCarry, shrankCarry, swapCarry = grew>>63, shrank>>63, swapStart>>63
	}
	c.distance += int(grew>>c.lastRow&1) - int(shrank>>c.lastRow&1)
	return c.distance
}
