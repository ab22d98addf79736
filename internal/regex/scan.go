package regex

import (
	"context"
	"unicode/utf8"
)

// A scanner finds matches with the two DFAs of a Regex.
type scanner struct {
	ctx               context.Context
	forward, backward *dfa

	// After a match the scan goes on while a preferred thread lives, and the next
	// search covers that ground again: on a line of a's, a*b|a would be quadratic.
	// So places are remembered from which a state led to no match.
	trail      []place
	hopeless   map[place]bool
	generation int
}

type place struct {
	at    int
	state step
}

// A scan pauses at multiples of checkpoint once it has a match, and before that
// after each patrol, to see whether it is cancelled.
const (
	checkpoint = 64
	patrol     = 16 << 10
)

// newText must come before the first search in a text.
func (s *scanner) newText() { s.hopeless = nil }

// findEnd returns the end of the leftmost match from an offset on, or -1. It reads
// no further than limit, which is the end of the text or follows a line break.
func (s *scanner) findEnd(text []byte, from, limit int) (end int) {
	d := s.forward
	state, at, end := d.start(sideBefore(text, from)), from, -1
	s.trail = s.trail[:0]
scan:
	for at < limit {
		pause := min(limit, at+patrol)
		if end >= 0 {
			pause = min(limit, at|(checkpoint-1)+1)
		}
		for at < pause {
			if state, at = d.glide(state, text[:pause], at); at == pause {
				break
			}
			next, size := d.table[state+step(d.ofByte[text[at]])], 1
			if next == stepUnknown {
				var r rune
				r, size = utf8.DecodeRune(text[at:])
				if next = d.onRune(state, r); size == 1 && s.ctx.Err() != nil {
					return -1 // building a state of a huge program takes long enough to check each time
				}
			}
			if next&stepMatched != 0 {
				end, s.trail, pause = at, s.trail[:0], min(pause, at|(checkpoint-1)+1)
			}
			if next&stepDead != 0 {
				break scan
			}
			state, at = next&stepState, at+size
		}
		if s.ctx.Err() != nil {
			return -1
		}
		if end >= 0 && s.isHopeless(place{at, state}) {
			at = -1
			break
		}
	}
	if at == len(text) && d.on(state, endOfText)&stepMatched != 0 {
		return at
	}
	s.giveUpTrail()
	return end
}

// glide takes plain steps up to one that has a flag or is unknown.
func (d *dfa) glide(state step, text []byte, at int) (step, int) {
	table, ofByte := d.table, &d.ofByte
	for ; at < len(text); at++ {
		next := table[state+step(ofByte[text[at]])]
		if next > stepState {
			break
		}
		state = next
	}
	return state, at
}

func (s *scanner) isHopeless(p place) bool {
	if s.generation != s.forward.generation {
		s.generation, s.hopeless, s.trail = s.forward.generation, nil, s.trail[:0]
	}
	s.trail = append(s.trail, p)
	return s.hopeless[p]
}

func (s *scanner) giveUpTrail() {
	if len(s.trail) < 2 { // going a little way again is cheaper than remembering it
		return
	}
	if s.hopeless == nil {
		s.hopeless = map[place]bool{}
	}
	for _, p := range s.trail {
		s.hopeless[p] = true
	}
}

// findStart returns the start of the match that findEnd found.
func (s *scanner) findStart(text []byte, from, end int) (start int) {
	d := s.backward
	state := d.start(sideAfter(text, end))
	for at := end; at >= from; {
		var next step
		size := 1
		if at == 0 {
			next = d.on(state, endOfText)
		} else if next = d.table[state+step(d.ofByte[text[at-1]])]; next == stepUnknown {
			var r rune
			r, size = utf8.DecodeLastRune(text[:at])
			next = d.onRune(state, r)
		}
		if next&stepMatched != 0 {
			start = at
		}
		if next&stepDead != 0 {
			break
		}
		state, at = next&stepState, at-size
	}
	return start
}
