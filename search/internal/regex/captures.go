package regex

import (
	"regexp/syntax"
	"slices"
	"unicode/utf8"

	"findls/search/internal/regex/pattern"
)

// A capturer finds the groups of a known match, which a DFA cannot. It runs all
// threads of the program in step (Pike's method), so it is linear too. Go's own
// would lose the text around the match, and knows \b only for ASCII.
type capturer struct {
	*program
	visited   []int // by instruction: the round in which it was last reached
	round     int
	now, next []thread
}

type thread struct {
	pc     uint32
	bounds []int // shared between threads, so copied before a change
}

// groups returns the start and end of each group, or -1 for one that took no part.
func (c *capturer) groups(text []byte, start, end, count int) []int {
	if c.visited == nil {
		c.visited = make([]int, len(c.Inst))
	}
	bounds := slices.Repeat([]int{-1}, 2*count)
	bounds[0], bounds[1] = start, end
	c.next = append(c.next[:0], thread{uint32(c.Start), bounds})
	for at := start; ; {
		c.round++
		c.now = c.now[:0]
		// Word edges stand only at the ends of a match, where the DFA has checked them.
		hold := pattern.Between(pattern.SideBefore(text, at), pattern.SideAfter(text, at)) | pattern.EmptyWordEdge
		for _, t := range c.next {
			c.add(t, at, hold)
		}
		r, size := utf8.DecodeRune(text[at:])
		c.next = c.next[:0]
		for _, t := range c.now {
			inst := &c.Inst[t.pc]
			if inst.Op == syntax.InstMatch && at == end {
				return t.bounds
			}
			if inst.Op != syntax.InstMatch && at < end && consumes(inst, r) {
				c.next = append(c.next, thread{inst.Out, t.bounds})
			}
		}
		at += size
		if len(c.next) == 0 {
			panic("regex: the DFA found a match that the NFA does not")
		}
	}
}

// add follows a thread through all that takes no character, in order of preference.
func (c *capturer) add(t thread, at int, hold syntax.EmptyOp) {
	if c.visited[t.pc] == c.round {
		return
	}
	c.visited[t.pc] = c.round
	inst := &c.Inst[t.pc]
	switch inst.Op {
	case syntax.InstFail:
	case syntax.InstAlt, syntax.InstAltMatch:
		c.add(thread{inst.Out, t.bounds}, at, hold)
		c.add(thread{inst.Arg, t.bounds}, at, hold)
	case syntax.InstCapture:
		bounds := slices.Clone(t.bounds)
		bounds[inst.Arg] = at
		c.add(thread{inst.Out, bounds}, at, hold)
	case syntax.InstNop, syntax.InstEmptyWidth:
		if syntax.EmptyOp(inst.Arg)&^hold == 0 {
			c.add(thread{inst.Out, t.bounds}, at, hold)
		}
	default:
		c.now = append(c.now, t)
	}
}
