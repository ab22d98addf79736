package regex

import (
	"context"
	"unicode/utf8"

	"findls/internal/chars"
	"findls/search/internal/regex/pattern"
)

// A scanner finds matches with the two DFAs of a Regex.
type scanner struct {
	ctx               context.Context
	forward, backward *dfa
	wholeWord         bool

	// After a match the scan goes on while a preferred thread lives, and the next
	// search covers that ground again: on a line of a's, a*b|a would be quadratic.
	// So the scanner remembers dead ends: places from which a state led to no match.
	deadEnds   map[place]bool
	sinceMatch []place // the places passed since the last match, which may prove to be dead ends
	generation int     // of the DFA's states in those places
}

type place struct {
	at    int
	state step
}

const (
	// cancelInterval is how many bytes a scan covers before it looks whether it is cancelled.
	cancelInterval = 16 << 10
	// Once a scan has a match, it looks for a dead end at each multiple of placeInterval.
	placeInterval = 64
)

func nextPlace(at int) int { return at | (placeInterval - 1) + 1 }

// newText must come before the first search in a text.
func (s *scanner) newText() { s.deadEnds = nil }

// findEnd returns the end of the leftmost match that lies between two offsets, or -1.
// Assertions still see the text around them.
func (s *scanner) findEnd(text []byte, from, to int) (end int) {
	d := s.forward
	passed := surroundings{side: pattern.SideBefore(text, from)}
	if s.wholeWord {
		passed.word = chars.WordClassBefore(text, from)
	}
	state, at, end := d.start(passed), from, -1
	s.sinceMatch = s.sinceMatch[:0]
	for at < to {
		pause := min(to, at+cancelInterval)
		if end >= 0 {
			pause = min(to, nextPlace(at))
		}
		for at < pause {
			state, at = d.takePlainSteps(state, text[:pause], at)
			if at == pause {
				break
			}
			next, size := d.table[state+step(d.alphabet.ofByte[text[at]])], 1
			if next == stepUnknown {
				next, size = d.stepAt(state, text, at)
				if size == 1 && s.ctx.Err() != nil {
					return -1 // building a state of a huge program takes long enough to check each time
				}
			}
			if next&stepMatched != 0 {
				end = at
				s.sinceMatch = s.sinceMatch[:0]
				pause = min(pause, nextPlace(at))
			}
			if next&stepDead != 0 {
				s.recordDeadEnds()
				return end
			}
			state, at = next&stepState, at+size
		}
		if s.ctx.Err() != nil {
			return -1
		}
		if end >= 0 && s.passDeadEnd(place{at, state}) {
			s.recordDeadEnds()
			return end
		}
	}
	if last, _ := d.stepAt(state, text, to); last&stepMatched != 0 { // a match is seen one character late
		return to
	}
	s.recordDeadEnds()
	return end
}

// takePlainSteps runs the DFA up to a step that has a flag or is not yet known.
func (d *dfa) takePlainSteps(state step, text []byte, at int) (step, int) {
	table, ofByte := d.table, &d.alphabet.ofByte
	for ; at < len(text); at++ {
		next := table[state+step(ofByte[text[at]])]
		if next > stepState {
			break
		}
		state = next
	}
	return state, at
}

// stepAt returns the step over the character at an offset, or off the end of the text.
func (d *dfa) stepAt(state step, text []byte, at int) (next step, size int) {
	if at == len(text) {
		return d.on(state, endOfText), 0
	}
	r, size := utf8.DecodeRune(text[at:])
	return d.onRune(state, r), size
}

// passDeadEnd notes that the scan has come to a place, and reports whether that is a dead end.
func (s *scanner) passDeadEnd(p place) bool {
	if s.generation != s.forward.generation {
		s.generation = s.forward.generation
		s.deadEnds, s.sinceMatch = nil, s.sinceMatch[:0]
	}
	s.sinceMatch = append(s.sinceMatch, p)
	return s.deadEnds[p]
}

func (s *scanner) recordDeadEnds() {
	if len(s.sinceMatch) < 2 { // going a little way again is cheaper than remembering it
		return
	}
	if s.deadEnds == nil {
		s.deadEnds = map[place]bool{}
	}
	for _, p := range s.sinceMatch {
		s.deadEnds[p] = true
	}
}

// findStart returns the start of the match that findEnd found. The backward
// program has no word edges, so they are checked here.
func (s *scanner) findStart(text []byte, from, end int) (start int) {
	isEdge := func(at int) bool { return !s.wholeWord || !chars.InsideWord(text, at) }
	if !isEdge(end) {
		return end // only an empty match needs none
	}
	d := s.backward
	state := d.start(surroundings{side: pattern.SideAfter(text, end)})
	start = end
	for at := end; at >= from; {
		var next step
		size := 1
		if at == 0 {
			next = d.on(state, endOfText)
		} else {
			next = d.table[state+step(d.alphabet.ofByte[text[at-1]])]
		}
		if next == stepUnknown {
			var r rune
			r, size = utf8.DecodeLastRune(text[:at])
			next = d.onRune(state, r)
		}
		if next&stepMatched != 0 && isEdge(at) {
			start = at
		}
		if next&stepDead != 0 {
			break
		}
		state, at = next&stepState, at-size
	}
	return start
}
