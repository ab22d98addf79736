package screen

import (
	"math/bits"
	"regexp/syntax"
	"slices"
	"unicode/utf8"

	"findls/internal/chars"
	"findls/internal/simd"
	"findls/search/internal/regex/pattern"
)

// Bounds on the work for a window. Past a bound, a part of the pattern is relaxed.
const (
	maxSteps      = 64  // in a screen; a DFA is faster than many more
	maxRun        = 504 // bytes that a run is known to take
	maxConditions = 8   // the pattern and its lookarounds
	maxCopies     = 4   // of a group that is repeated
	maxShift      = 63  // bytes in one step
)

type compiler struct {
	*Screen
	oneLine bool // no match takes a line break
	budget  int  // of steps
}

func newCompiler(oneLine bool) *compiler {
	c := &compiler{Screen: new(Screen), oneLine: oneLine, budget: maxSteps}
	c.breaks = c.mask(simd.NewSet(isBreak, false), 1)
	c.ordinary = c.mask(simd.NewSet(func(b byte) bool { return !isBreak(b) }, true), 1)
	return c
}

func isBreak(b byte) bool { return b == '\n' || b == '\r' }

// mask returns the number of the mask for a run of a set, and adds it if it is new.
func (c *compiler) mask(set simd.Set, length int) int {
	m := mask{set: set, length: length}
	if length > 1 {
		m.shorter = c.mask(set, 1<<(bits.Len(uint(length-1))-1)) // by doubling
	}
	if !slices.Contains(c.masks, m) {
		c.masks = append(c.masks, m)
	}
	return slices.Index(c.masks, m)
}

// compile appends steps that lead from the start of each match of a node to its end.
func (c *compiler) compile(steps []step, n *syntax.Regexp) []step {
	if pattern.IsOneCharacter(n) {
		return c.run(steps, bytesOf(n), 1, false)
	}
	switch n.Op {
	case syntax.OpLiteral, syntax.OpConcat, syntax.OpCapture, pattern.OpAtomic:
		return c.sequence(steps, parts(n))
	case syntax.OpAlternate:
		return c.either(steps, n)
	case syntax.OpStar, syntax.OpPlus, syntax.OpQuest, syntax.OpRepeat:
		return c.repeat(steps, n)
	case pattern.OpBackreference:
		return c.relaxed(steps, n)
	case syntax.OpBeginLine, syntax.OpBeginText:
		return c.add(steps, step{kind: after, one: c.breaks})
	case syntax.OpEndLine, syntax.OpEndText:
		return c.add(steps, step{kind: before, one: c.breaks})
	case syntax.OpWordBoundary, pattern.OpWordEdge:
		word := simd.NewSet(func(b byte) bool { return chars.IsWord(rune(b)) }, false)
		return c.add(steps, step{kind: notBetween, one: c.mask(word, 1)})
	case pattern.OpLookahead, pattern.OpNegativeLookahead:
		return c.lookaround(steps, before, n.Sub[0], n.Op == pattern.OpNegativeLookahead)
	case pattern.OpLookbehind, pattern.OpNegativeLookbehind:
		return c.lookaround(steps, after, n.Sub[0], n.Op == pattern.OpNegativeLookbehind)
	}
	return steps // it takes no text, and is taken to hold
}

func (c *compiler) add(steps []step, s step) []step {
	c.budget--
	return append(steps, s)
}

// lookaround appends a step if it looks at one character. Only an ASCII character within
// a line is sure to be seen in one byte, so all others pass.
func (c *compiler) lookaround(steps []step, side kind, seen *syntax.Regexp, negated bool) []step {
	if !pattern.IsOneCharacter(seen) {
		return steps
	}
	bytes := bytesOf(seen)
	passes := simd.NewSet(func(b byte) bool { return bytes.ascii[b] != negated || isBreak(b) }, true)
	return c.add(steps, step{kind: side, one: c.mask(passes, 1)})
}

// relaxed appends one run of all the bytes that a node may take.
func (c *compiler) relaxed(steps []step, n *syntax.Regexp) []step {
	return c.run(steps, bytesOf(n), min(maxShift, max(0, pattern.MinLength(n))), true)
}

// parts returns what a node matches one after the other.
func parts(n *syntax.Regexp) (all []*syntax.Regexp) {
	if n.Op != syntax.OpLiteral {
		return n.Sub
	}
	for i := range n.Rune {
		all = append(all, &syntax.Regexp{Op: syntax.OpLiteral, Flags: n.Flags, Rune: n.Rune[i : i+1]})
	}
	return all
}

func (c *compiler) sequence(steps []step, parts []*syntax.Regexp) []step {
	for i, part := range parts {
		if c.budget <= 0 {
			return c.relaxed(steps, pattern.Node(syntax.OpConcat, parts[i:]...))
		}
		steps = c.compile(steps, part)
	}
	return steps
}

func (c *compiler) either(steps []step, n *syntax.Regexp) []step {
	budget := c.budget
	s := step{kind: either}
	for _, sub := range n.Sub {
		if c.budget <= 0 {
			c.budget = budget / 2 // what is left goes to the rest of the pattern
			return c.relaxed(steps, n)
		}
		c.budget--
		s.branches = append(s.branches, c.compile(nil, sub))
	}
	return append(steps, s)
}

func (c *compiler) repeat(steps []step, n *syntax.Regexp) []step {
	least, most, _ := pattern.Counts(n)
	body := n.Sub[0]
	for body.Op == syntax.OpCapture {
		body = body.Sub[0]
	}
	switch {
	case pattern.IsOneCharacter(body):
		return c.run(steps, bytesOf(body), min(least, maxRun), least != most || least > maxRun)
	case least == 0 && most == 1:
		return c.either(steps, pattern.Node(syntax.OpAlternate, body, pattern.Node(syntax.OpEmptyMatch)))
	}
	copies := min(least, maxCopies)
	steps = c.sequence(steps, slices.Repeat([]*syntax.Regexp{body}, copies))
	if copies == most {
		return steps
	}
	return c.run(steps, bytesOf(body), 0, true)
}

func (c *compiler) run(steps []step, bytes byteSet, least int, open bool) []step {
	if c.oneLine { // then a backreference takes none either
		bytes.ascii['\r'], bytes.ascii['\n'] = false, false
	}
	set := simd.NewSet(func(b byte) bool { return bytes.ascii[b] }, bytes.beyondASCII)
	s := step{kind: run, one: c.mask(set, 1), beyondASCII: bytes.beyondASCII, takesCRLF: bytes.ascii['\r'] && bytes.ascii['\n']}
	for {
		s.least = min(least, maxShift)
		least -= s.least
		s.whole = c.mask(set, max(1, s.least))
		s.open = open && least == 0
		steps = c.add(steps, s)
		if least == 0 {
			return steps
		}
	}
}

// A byteSet is a simd.Set that is still being gathered.
type byteSet struct {
	ascii       [utf8.RuneSelf]bool
	beyondASCII bool
}

// bytesOf returns the bytes that a node may take.
func bytesOf(n *syntax.Regexp) (s byteSet) {
	s.addNode(n)
	return s
}

func (s *byteSet) addNode(n *syntax.Regexp) {
	switch n.Op {
	case syntax.OpLiteral:
		for _, r := range n.Rune {
			s.addRanges(pattern.Ranges{r, r})
			if n.Flags&syntax.FoldCase != 0 {
				s.addRanges(pattern.CasesOf(r))
			}
		}
	case syntax.OpCharClass:
		s.addRanges(n.Rune)
	case pattern.OpLineBreak, pattern.OpNewline:
		s.ascii['\r'], s.ascii['\n'] = true, true
	case pattern.OpCarriageReturn:
		s.ascii['\r'] = true
	case pattern.OpBackreference:
		s.addRanges(pattern.Ranges{0, utf8.MaxRune})
	}
	if pattern.IsLookaround(n) {
		return
	}
	for _, sub := range n.Sub {
		s.addNode(sub)
	}
}

func (s *byteSet) addRanges(set pattern.Ranges) {
	for i := 0; i < len(set) && set[i] < utf8.RuneSelf; i += 2 {
		for r := set[i]; r <= min(set[i+1], utf8.RuneSelf-1); r++ {
			s.ascii[r] = true
		}
	}
	s.beyondASCII = s.beyondASCII || len(set) > 0 && set[len(set)-1] >= utf8.RuneSelf
}
