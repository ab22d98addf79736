package index

import (
	"cmp"
	"encoding/binary"
	"math"
	"slices"
	"unicode/utf8"
)

// A Run is some characters of one class in a row.
type Run struct {
	// Class has the first and the last character of each of its ranges, in order.
	Class    []rune
	Min, Max int // Max is -1 if there is no limit
}

// Shape returns queries for a text in which some runs follow one another. The query that
// is likely to rule out most comes first. A text counts as having a line break before and after it.
//
// Each query is met by some block of such a text. One block meets them all if no run takes
// a line break, apart from the first run and the last.
func Shape(runs []Run) []Query {
	sequence := newSequence(runs)
	requirements := slices.Concat(sequence.lengthRequirements(), sequence.wordRequirements(), sequence.shapeRequirements())
	slices.SortStableFunc(requirements, func(a, b requirement) int { return cmp.Compare(b.worth, a.worth) })
	var queries []Query
	for _, r := range requirements {
		root := r.root
		if r.unless != 0 {
			root = or([]node{root, r.unless.query()})
		}
		if len(queries) < maxRequirements && !slices.ContainsFunc(queries, func(q Query) bool { return q.root.equal(root) }) {
			queries = append(queries, Query{root: root, label: "its shape"})
		}
	}
	return queries
}

// Bounds on the size of a query. Past a bound the query asks for less, so it offers more blocks and loses no match.
const (
	maxRequirements = 12
	maxAlternatives = 16
	maxLengths      = 4 // if a word may have more different lengths, its context is asked for without a length
)

// A requirement is some grams that a block with a match has, provided that the characters
// which the grams describe are ASCII.
type requirement struct {
	root   node
	unless flags // a block with one of these flags may have a match outside ASCII, so it passes without the grams
	worth  int   // a guess at how many blocks the requirement rules out; higher is more
}

// A step is a Run, with its class translated into what signatures record.
type step struct {
	has      [utf8.RuneSelf]bool // the ASCII characters of the class
	symbols  []byte              // the symbols of those characters (shapegrams.go)
	nonASCII flags               // the flags that the class's other characters set
	min, max int
}

const unlimited = math.MaxInt32

func newStep(run Run) step {
	s := step{min: run.Min, max: run.Max}
	if run.Max < 0 {
		s.max = unlimited
	}
	for i := 0; i+1 < len(run.Class); i += 2 {
		for r := run.Class[i]; r <= run.Class[i+1] && s.nonASCII&flagNonASCII == 0; r++ {
			if r >= utf8.RuneSelf {
				s.nonASCII |= flagOf(r)
				continue
			}
			s.has[r] = true
			if !slices.Contains(s.symbols, symbols[r]) {
				s.symbols = append(s.symbols, symbols[r])
			}
		}
	}
	return s
}

// only reports whether all the step's ASCII characters pass a test.
func (s *step) only(test func(b byte) bool) bool {
	for b, has := range s.has {
		if has && !test(byte(b)) {
			return false
		}
	}
	return true
}

// A sequence is steps that follow one another.
type sequence []step

func newSequence(runs []Run) (steps sequence) {
	for _, run := range runs {
		steps = append(steps, newStep(run))
	}
	return steps
}

// stretches returns each longest series of steps whose ASCII characters all pass a test.
// A series is given by the index of its first step, and the index past its last.
func (q sequence) stretches(test func(b byte) bool) (bounds [][2]int) {
	for start := 0; start < len(q); start++ {
		end := start
		for end < len(q) && q[end].only(test) {
			end++
		}
		if end > start {
			bounds = append(bounds, [2]int{start, end})
		}
		start = end
	}
	return bounds
}

// measure returns how many characters the steps take, and the flags of those outside ASCII.
func (q sequence) measure() (least, most int, nonASCII flags) {
	for i := range q {
		least, most, nonASCII = min(unlimited, least+q[i].min), min(unlimited, most+q[i].max), nonASCII|q[i].nonASCII
	}
	return least, most, nonASCII
}

// reached returns the index of the last of some lengths that a length reaches, or -1.
func reached(lengths []int, length int) int {
	count, _ := slices.BinarySearch(lengths, length+1)
	return count - 1
}

// lengthRequirements asks for long lines and long runs.
func (q sequence) lengthRequirements() (requirements []requirement) {
	const worth = 100
	for _, part := range q.stretches(func(b byte) bool { return symbols[b] != '\n' }) {
		least, _, _ := q[part[0]:part[1]].measure() // a character takes at least one byte
		if i := reached(lineLengths[:], least); i >= 0 {
			requirements = append(requirements, requirement{root: flags(1 << (firstLineFlag + i)).query(), worth: worth})
		}
	}
	for class, holds := range runClasses {
		for _, part := range q.stretches(holds) {
			least, _, nonASCII := q[part[0]:part[1]].measure()
			if i := reached(runLengths[:], least); i >= 0 {
				requirements = append(requirements, requirement{root: runFlag(class, i).query(), unless: nonASCII, worth: worth})
			}
		}
	}
	return requirements
}

// wordRequirements asks for each word that lies wholly inside the sequence, and for its context.
func (q sequence) wordRequirements() (requirements []requirement) {
	isEdge := func(i int) bool {
		return 0 <= i && i < len(q) && q[i].min > 0 && q[i].only(func(b byte) bool { return !isWordByte(b) })
	}
	for start := range q {
		end := start + 1
		for end < len(q) && len(q[end].symbols) > 0 && q[end].only(isWordByte) {
			end++
		}
		if end > start+1 && isEdge(start) && isEdge(end) && q[start+1].min > 0 {
			requirements = append(requirements, q[start+1:end].shortWord()...)
			requirements = append(requirements, q[start+1:end].wordContexts(&q[start], &q[end])...)
		}
	}
	return requirements
}

// shortWord asks for the word that the steps spell, if they spell just one.
func (q sequence) shortWord() []requirement {
	length, most, nonASCII := q.measure()
	if length != most || length > maxShortWord {
		return nil
	}
	var word []byte
	for i := range q {
		first := byte(slices.Index(q[i].has[:], true))
		if !q[i].only(func(b byte) bool { return b|0x20 == first|0x20 }) {
			return nil
		}
		word = append(word, slices.Repeat([]byte{first}, q[i].min)...)
	}
	value := shortWord(binary.LittleEndian.Uint64(append(word, padding...)), length)
	return []requirement{{root: allOf(gramOf(wordKind, value)), unless: nonASCII, worth: 90}}
}

// wordContexts asks for the context of a word that these steps spell, given the steps on both sides.
func (q sequence) wordContexts(before, after *step) []requirement {
	if len(before.symbols)*len(after.symbols) > maxAlternatives/2 {
		return nil
	}
	least, most, nonASCII := q.measure()
	least, most = min(least, maxContextLength), min(most, maxContextLength)
	var plain, withLength []gram
	for _, left := range before.symbols {
		for _, right := range after.symbols {
			for _, first := range q[0].symbols {
				plain = append(plain, gramOf(contextKind, newWordContext(left, right, first, 0).plain()))
			}
			for length := least; length <= most; length++ {
				withLength = append(withLength, gramOf(contextWithLengthKind, newWordContext(left, right, 0, length).withLength()))
			}
		}
	}
	nonASCII |= before.nonASCII | after.nonASCII
	worth := 2 * (worthOf(before) + worthOf(after))
	requirements := []requirement{{root: anyOf(plain), unless: nonASCII, worth: worth}}
	if most-least < maxLengths && len(withLength) <= maxAlternatives {
		requirements = append(requirements, requirement{root: anyOf(withLength), unless: nonASCII, worth: worth + 1})
	}
	return requirements
}

// shapeRequirements asks for the shapes in the parts of the sequence where each character has a fixed place.
func (q sequence) shapeRequirements() (requirements []requirement) {
	var places []*step
	for i := 0; i < len(q); i++ {
		// Neighbours that look alike count as one step.
		s, last := &q[i], i
		for last+1 < len(q) && q[last+1].nonASCII == s.nonASCII && slices.Equal(q[last+1].symbols, s.symbols) {
			last++
		}
		least, most, _ := q[i : last+1].measure()
		i = last
		sure := slices.Repeat([]*step{s}, min(least, maxShape))
		places = append(places, sure...)
		if most > least {
			requirements = append(requirements, shapesIn(places)...)
			places = sure
		}
	}
	return append(requirements, shapesIn(places)...)
}

// shapesIn takes the step of each character in a series. From each character on, it asks for the
// longest shape that has at most maxAlternatives spellings.
func shapesIn(places []*step) (requirements []requirement) {
	covered := 0
	for start := range places {
		shapes, r, size := []uint32{0}, requirement{}, 0
		for _, s := range places[start:min(len(places), start+maxShape)] {
			if len(shapes)*len(s.symbols) > maxAlternatives || len(s.symbols) == 0 {
				break
			}
			var longer []uint32
			for _, shape := range shapes {
				for _, symbol := range s.symbols {
					longer = append(longer, shape|uint32(symbol)<<(8*size))
				}
			}
			shapes, size = longer, size+1
			r.unless |= s.nonASCII
			r.worth += worthOf(s)
		}
		if size >= 2 && start+size > covered {
			covered = start + size
			var grams []gram
			for _, shape := range shapes {
				grams = append(grams, shapeGram(shape, size))
			}
			r.root = anyOf(grams)
			requirements = append(requirements, r)
		}
	}
	return requirements
}

// worthOf guesses how rare a step's characters are in text.
func worthOf(s *step) int {
	if slices.Contains(s.symbols, 'a') || len(s.symbols) > 2 {
		return 1
	}
	return 4
}

func anyOf(grams []gram) node {
	var alternatives []node
	for _, g := range grams {
		alternatives = append(alternatives, allOf(g))
	}
	return or(alternatives)
}
