// Package screen rules out the text in which a regex cannot match, 64 places at a
// time. It serves patterns that have a shape but no rare literal, as \d{4}-\d{2} does.
// It may pass too much, never too little.
//
// The method is that of Parabix. A bitmap has one bit for each place in a window, which
// is some whole lines of text.
//
//   - A mask is the bitmap of the places that come after some number of bytes of one
//     set. A vector loop makes the masks for one byte, and the others come from those.
//   - The markers are the bitmap of the places that the pattern so far can lead to. At
//     first that is every place.
//   - A step moves all markers at once. A class shifts them and keeps those in its mask,
//     and a repeat carries them through a run by an addition (bitmap.go).
//
// What steps cannot express is relaxed to something that matches more (compile.go). The
// markers that are left in the end are the hits, and every match has one.
package screen

import (
	"regexp/syntax"
	"slices"

	"findls/internal/simd"
	"findls/search/internal/regex/pattern"
)

// A Screen is a pattern as steps. It is safe for concurrent use.
type Screen struct {
	// conditions are the pattern, and its lookarounds if it stays on a line. With more
	// than one, the hits are the ends of the lines that meet them all.
	conditions []condition
	masks      []mask
	// The numbers of the masks for the bytes of line breaks, and for all others.
	breaks, ordinary int
}

// A condition is steps that must leave a marker.
type condition struct {
	steps []step
	// tail is the steps from their rarest part on, or nil if that part is at their start. The tail is
	// tried first, since it rules out most windows sooner.
	tail []step
}

// A mask is for one byte of a set, or else for two overlapping runs of a shorter mask.
type mask struct {
	set     simd.Set
	length  int
	shorter int // that mask's number
}

type kind uint8

const (
	run    kind = iota // take some bytes of a set
	either             // take one of the branches
	// The others only drop markers, and never at the edge of a window.
	after      // the byte before is in a set
	before     // the next byte is in a set
	notBetween // the byte before and the next byte are not both in a set
)

type step struct {
	kind     kind
	branches [][]step
	one      int // the number of the mask for one byte of its set

	// A run takes least bytes, and if it is open then any number more.
	least int
	open  bool
	whole int // the number of the mask for least bytes
	// A character outside ASCII takes several bytes, and so does a CRLF. A run that may
	// take one is open in a window that has one.
	beyondASCII, takesCRLF bool
}

// New returns the screen for a tree, or nil if it would rule out next to nothing.
// oneLine says that no match or lookaround takes a line break.
func New(tree *syntax.Regexp, oneLine bool) *Screen {
	c := newCompiler(oneLine)
	parts := []*syntax.Regexp{tree}
	if oneLine {
		parts = append(parts, neededLookarounds(tree)...)
	}
	for _, part := range parts[:min(len(parts), maxConditions)] {
		steps := trimmed(c.compile(nil, part))
		if c.rate(steps) <= maxRate {
			c.conditions = append(c.conditions, condition{steps: steps, tail: c.rarestTail(steps)})
		}
	}
	if c.conditions == nil {
		return nil
	}
	return c.Screen
}

// neededLookarounds returns what the lookarounds of every match must find.
func neededLookarounds(n *syntax.Regexp) (needed []*syntax.Regexp) {
	switch n.Op {
	case pattern.OpLookahead, pattern.OpLookbehind:
		return append(neededLookarounds(n.Sub[0]), n.Sub[0])
	case syntax.OpConcat, syntax.OpCapture, pattern.OpAtomic:
		for _, sub := range n.Sub {
			needed = append(needed, neededLookarounds(sub)...)
		}
	}
	return needed
}

// trimmed drops what is optional at either end, since a hit may be anywhere in a match.
func trimmed(steps []step) []step {
	for len(steps) > 0 && steps[0].isOptional() {
		steps = steps[1:]
	}
	for len(steps) > 0 && steps[len(steps)-1].isOptional() {
		steps = steps[:len(steps)-1]
	}
	if len(steps) == 0 {
		return nil
	}
	steps = slices.Clone(steps)
	steps[len(steps)-1].close()
	if len(steps) > 1 {
		steps[0].close()
	}
	return steps
}

func (s *step) isOptional() bool {
	return s.kind == run && s.least == 0 || slices.ContainsFunc(s.branches, func(b []step) bool { return len(b) == 0 })
}

// close makes a run take only its least bytes.
func (s *step) close() { s.open, s.beyondASCII, s.takesCRLF = false, false, false }
