package typos

import (
	"cmp"
	"math"
	"slices"
)

type candidate struct {
	start, end    int // in bytes of the text
	place, length int // in characters of the window
	typos         int
}

// betterFirst orders candidates by fewest typos, then longest, then leftmost.
func betterFirst(a, b candidate) int {
	return cmp.Or(a.typos-b.typos, b.length-a.length, a.place-b.place)
}

// A candidate's rank is its typos and its length, and ranks is how many different ones there are.
// A candidate loses to a later one only if that has a better rank. So whether it is a match
// depends on no more of the text after it than this many candidates can cover.
const ranks = (Max + 1) * (Max + 1)

// A chooser turns candidates into matches. It takes the best candidate, drops those that
// overlap it, and repeats.
type chooser struct {
	visit   func(start, end int) bool
	latest  candidate // the latest match that was visited
	pending []candidate

	// Memory that settle reuses.
	chosen []candidate
	taken  []bool // for each character, whether a chosen candidate has it
}

func (c *chooser) reset(visit func(start, end int) bool) {
	c.visit = visit
	c.latest = candidate{}
	c.pending = c.pending[:0]
}

func (c *chooser) add(next candidate) { c.pending = append(c.pending, next) }

// settleAll visits all the winners. It is for when no later candidate can overlap them.
func (c *chooser) settleAll() bool { return c.settle(math.MaxInt) }

// settle visits the matches that end by some place, and keeps the candidates after them.
// It reports whether the search is to go on.
func (c *chooser) settle(place int) bool {
	if len(c.pending) == 0 {
		return true
	}
	for _, match := range c.choose() {
		if match.place+match.length > place {
			break
		}
		c.latest = match
		if !c.visit(match.start, match.end) {
			return false
		}
	}
	c.pending = slices.DeleteFunc(c.pending, func(p candidate) bool { return p.start < c.latest.end })
	return true
}

// choose returns the winners among the pending candidates, in the order of the text.
func (c *chooser) choose() []candidate {
	first, end := math.MaxInt, 0
	for _, p := range c.pending {
		first = min(first, p.place)
		end = max(end, p.place+p.length)
	}
	c.taken = append(c.taken[:0], make([]bool, end-first)...)
	c.chosen = c.chosen[:0]
	slices.SortFunc(c.pending, betterFirst)
	for _, p := range c.pending {
		characters := c.taken[p.place-first:][:p.length]
		if slices.Contains(characters, true) {
			continue
		}
		for i := range characters {
			characters[i] = true
		}
		c.chosen = append(c.chosen, p)
	}
	slices.SortFunc(c.chosen, func(a, b candidate) int { return a.place - b.place })
	return c.chosen
}
