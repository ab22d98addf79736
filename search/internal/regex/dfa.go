package regex

import (
	"encoding/binary"
	"regexp/syntax"

	"findls/internal/chars"
	"findls/search/internal/regex/pattern"
)

// A dfa runs a program with one table look-up a character. It builds each state
// when the text first leads to it, and when they take too much memory it starts
// afresh, so a character never costs more than one pass over the program.
//
// A state is the threads that are alive, in order of preference, with the
// surroundings just passed. Assertions need the next character too, so a match is seen one
// character late, on the step that leaves it.
type dfa struct {
	*program
	table  []step   // by state and class; a state is the offset of its row
	keys   []string // by row
	states map[string]step
	starts [pattern.Sides][chars.WordClasses]step
	bytes  int
	// generation counts the fresh starts, after which old states mean nothing.
	generation int

	// Scratch for building.
	visited []uint32
	visit   uint32
	stack   []uint32
	key     []byte

	// recent caches the classes of characters outside ASCII, by their low byte.
	recent [256]struct {
		r     rune
		class uint32
	}
}

// A step is a state, perhaps with flags.
type step uint32

const (
	stepMatched step = 1 << 30 // a match ended before the character
	stepDead    step = 1 << 31 // no match can follow
	stepUnknown step = 1<<32 - 1
	stepState        = stepMatched - 1
)

// dfaMemory bounds one DFA. Tests shrink it.
var dfaMemory = 8 << 20

// A state's key is a header and then its threads. The header has the surroundings,
// and whether the scan is searching: a new thread still starts at each character.
const headerSize = 3

func appendHeader(key []byte, passed surroundings, searching bool) []byte {
	var flag byte
	if searching {
		flag = 1
	}
	return append(key, byte(passed.side), byte(passed.word), flag)
}

func readHeader(key string) (passed surroundings, searching bool) {
	return surroundings{pattern.Side(key[0]), chars.WordClass(key[1])}, key[2] == 1
}

func newDFA(p *program) *dfa {
	d := &dfa{program: p, visited: make([]uint32, len(p.Inst))}
	d.dropStates()
	return d
}

func (d *dfa) dropStates() {
	d.table, d.keys = d.table[:0], d.keys[:0]
	d.states = map[string]step{}
	d.bytes = 0
	d.generation++
	for side := range d.starts {
		for word := range d.starts[side] {
			d.starts[side][word] = stepUnknown
		}
	}
}

// start returns the first state. Forwards a match may start anywhere; backwards
// it is pinned to where the scan starts.
func (d *dfa) start(passed surroundings) step {
	passed = d.alphabet.simplified(passed)
	state := d.starts[passed.side][passed.word]
	if state != stepUnknown {
		return state
	}
	if d.backward {
		state = d.pinnedStart(passed)
	} else {
		state = d.intern(appendHeader(nil, passed, true))
	}
	d.starts[passed.side][passed.word] = state
	return state
}

// pinnedStart returns the state in which a match starts right here, or not at all.
func (d *dfa) pinnedStart(passed surroundings) step {
	return d.intern(binary.LittleEndian.AppendUint32(appendHeader(nil, passed, false), uint32(d.Start)))
}

// intern returns the state for a key, and adds it if it is new.
func (d *dfa) intern(key []byte) step {
	if state, known := d.states[string(key)]; known {
		return state
	}
	const overhead = 64 // of a map entry and two string headers
	if d.bytes > dfaMemory {
		d.dropStates()
	}
	state := step(len(d.table))
	for range d.alphabet.sample {
		d.table = append(d.table, stepUnknown)
	}
	d.keys = append(d.keys, string(key))
	d.states[d.keys[len(d.keys)-1]] = state
	d.bytes += 4*len(d.alphabet.sample) + len(key) + overhead
	return state
}

// onRune steps over a character, or looks up the class of one that is not ASCII.
func (d *dfa) onRune(state step, r rune) step {
	recent := &d.recent[byte(r)]
	if recent.r != r || recent.class == multibyte {
		recent.r, recent.class = r, d.alphabet.classOf(r)
	}
	return d.on(state, recent.class)
}

// on steps over a character of some class.
func (d *dfa) on(state step, class uint32) step {
	next := d.table[state+step(class)]
	if next == stepUnknown {
		generation := d.generation
		next = d.build(d.keys[int(state)/len(d.alphabet.sample)], class)
		if generation == d.generation {
			d.table[state+step(class)] = next
		}
	}
	return next
}

// build works out the step from a state on a class.
func (d *dfa) build(from string, class uint32) (flags step) {
	passed, searching := readHeader(from)
	hold, after := d.cross(passed, class)
	d.key, d.stack = appendHeader(d.key[:0], after, searching), d.stack[:0]
	if searching {
		d.stack = append(d.stack, uint32(d.Start))
	}
	for end := len(from); end > headerSize; end -= 4 {
		d.stack = append(d.stack, binary.LittleEndian.Uint32([]byte(from[end-4:end])))
	}
	if d.follow(hold, class) {
		flags, searching = stepMatched, false
		appendHeader(d.key[:0], after, searching) // over the old one
	}
	if len(d.key) == headerSize && !searching {
		return flags | stepDead
	}
	return flags | d.intern(d.key)
}

// cross returns the assertions that hold just before a character of some class,
// and the surroundings just after it.
func (d *dfa) cross(passed surroundings, class uint32) (hold syntax.EmptyOp, after surroundings) {
	var word chars.WordClass
	if class != endOfText {
		r := d.alphabet.sample[class]
		word = chars.WordClassOf(r)
		after = d.alphabet.simplified(surroundings{pattern.SideOf(r), passed.word.Then(word)})
	}
	if d.backward {
		return pattern.Between(after.side, passed.side), after
	}
	hold = pattern.Between(passed.side, after.side)
	if !passed.word.Joins(word) {
		hold |= pattern.EmptyWordEdge
	}
	return hold, after
}

// follow runs the threads on the stack up to the next character, and adds those
// that take it to the key.
func (d *dfa) follow(hold syntax.EmptyOp, class uint32) (matched bool) {
	d.visit++
	if d.visit == 0 {
		clear(d.visited)
		d.visit++
	}
	for len(d.stack) > 0 {
		pc := d.stack[len(d.stack)-1]
		d.stack = d.stack[:len(d.stack)-1]
		if d.visited[pc] == d.visit {
			continue
		}
		d.visited[pc] = d.visit
		inst := &d.Inst[pc]
		switch inst.Op {
		case syntax.InstFail:
		case syntax.InstAlt, syntax.InstAltMatch:
			d.stack = append(d.stack, inst.Arg, inst.Out)
		case syntax.InstNop, syntax.InstCapture:
			d.stack = append(d.stack, inst.Out)
		case syntax.InstEmptyWidth:
			if syntax.EmptyOp(inst.Arg)&^hold == 0 {
				d.stack = append(d.stack, inst.Out)
			}
		case syntax.InstMatch:
			// Forwards, a match ends all threads that are less preferred.
			// Backwards the longest is wanted, since it starts leftmost.
			matched = true
			if !d.backward {
				return true
			}
		default:
			if class != endOfText && consumes(inst, d.alphabet.sample[class]) {
				d.key = binary.LittleEndian.AppendUint32(d.key, inst.Out)
			}
		}
	}
	return matched
}
