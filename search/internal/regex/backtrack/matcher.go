package backtrack

import (
	"context"
	"unsafe"

	"findls/internal/chars"
	"findls/internal/fault"
	"findls/search/internal/regex/pattern"
)

// A Matcher runs a Program, for one goroutine. After an error it gives only that error.
type Matcher struct {
	program *Program
	budget  budget
	text    []byte
	slots   []int
	stack   []frame

	// The latest run with no upper count. A later run of the same set that starts inside it has the same end.
	lastRun struct {
		set            *charSet
		start, end, to int
	}
	leadingRunEnd int // in the running attempt
}

// A frame is a choice to come back to, or a slot to restore on the way there.
type frame struct {
	kind frameKind
	// For a choice: the instruction and the place to go on with. For a run: its
	// instruction, its end so far, and the least end that it may have.
	// For a slot: its number and its old value.
	index, value, floor int32
}

type frameKind int32

const (
	choiceFrame frameKind = iota
	runFrame
	slotFrame
)

// none is the value of a slot that is not set, and the place after a failure.
const none = -1

// NewMatcher returns a Matcher that stops once ctx is done.
func (p *Program) NewMatcher(ctx context.Context) *Matcher {
	return &Matcher{program: p, budget: newBudget(ctx, len(p.instructions)), slots: make([]int, p.slots)}
}

// Starts says with which bytes a match can start, for each side that may come before it.
type Starts [pattern.Sides][256]bool

// Find looks for the first attempt from one offset on that succeeds, and takes no
// text past another. Lookaround still sees all the text. It returns where the attempt
// started, or -1, and Groups then has the match.
func (m *Matcher) Find(text []byte, from, to int, starts *Starts) (attempt int, err error) {
	m.text, m.lastRun.set = text, nil
	for at := from; at <= to-m.program.minLength && m.budget.err == nil; at++ {
		if at < len(text) && !starts[pattern.SideBefore(text, at)][text[at]] {
			continue
		}
		for i := range m.slots {
			m.slots[i] = none
		}
		m.slots[0], m.stack = at, m.stack[:0]
		m.leadingRunEnd = at
		m.budget.startAttempt(at)
		m.slots[1] = m.run(0, at, to)
		m.budget.endAttempt()
		if m.slots[1] != none && m.budget.err == nil {
			return at, nil
		}
		at = max(at, m.leadingRunEnd-1)
	}
	return none, m.budget.err
}

// Groups returns the start and end of each group of the last match, from group 0
// on, or -1 for one that took no part. They last until the next Find.
func (m *Matcher) Groups() []int { return m.slots[:2*m.program.groups] }

// run matches from an instruction to the opSucceed that ends its program or
// subprogram, and returns the place there. On failure it returns none, and leaves
// the stack and the slots as they were.
func (m *Matcher) run(pc, at, to int) int {
	base, instructions := len(m.stack), m.program.instructions
	for steps := 1; ; steps++ {
		in, before := &instructions[pc], at
		pc++
		switch in.op {
		case opSucceed:
			m.budget.spend(steps, at)
			return at
		case opFail:
			at = none
		case opText:
			at = m.takeText(in, at, to)
		case opSet:
			at = m.takeOne(in, at, to)
		case opRun:
			at = m.takeRun(in, pc-1, at, to)
		case opReference:
			at = m.takeReference(in, at, to)
		case opAssert:
			if !m.holds(in, at) {
				at = none
			}
		case opEdgeAtStart:
			if chars.InsideWord(m.text, m.slots[0]) {
				at = none
			}
		case opNotAt:
			if m.slots[in.slot] == at {
				at = none
			}
		case opJump:
			if steps > checkInterval { // a loop that never fails must still be stoppable
				if !m.budget.spend(steps, at) {
					return none
				}
				steps = 0
			}
			pc = in.target
		case opPrefer:
			m.pushChoice(in.target, at)
		case opPostpone:
			m.pushChoice(pc, at)
			pc = in.target
		case opSave:
			m.set(in.slot, at)
		case opCloseGroup:
			opened := m.slots[in.slot]
			m.set(2*in.group, min(opened, at))
			m.set(2*in.group+1, max(opened, at))
		case opResetCount:
			m.set(in.slot, 0)
			m.set(in.slot+1, none)
		case opIterate:
			m.set(in.slot, m.slots[in.slot]+1)
			m.set(in.slot+1, at)
		case opLoop:
			pc = m.loop(in, pc, at)
		case opLook:
			if !m.look(in, pc, at) {
				at = none
			}
			pc = in.target
		case opAtomic:
			at = m.runOnce(pc, at, to)
			pc = in.target
		}
		if at != none {
			continue
		}
		if !m.budget.spend(steps, before) {
			return none
		}
		steps = 0
		pc, at = m.goBack(base)
		if at == none {
			return none
		}
	}
}

func (m *Matcher) holds(in *instruction, at int) bool {
	if in.assertion == pattern.EmptyWordEdge {
		return !chars.InsideWord(m.text, at)
	}
	return pattern.Between(pattern.SideBefore(m.text, at), pattern.SideAfter(m.text, at))&in.assertion != 0
}

// loop returns the instruction to go on with: the loop's body, or its exit. As in
// Perl, a run of the body that took nothing is the last.
func (m *Matcher) loop(in *instruction, body, at int) int {
	count, lastStart := m.slots[in.slot], m.slots[in.slot+1]
	switch {
	case count < in.least:
		return body
	case count == in.most, lastStart == at:
		return in.target
	case in.lazy:
		m.pushChoice(body, at)
		return in.target
	}
	m.pushChoice(in.target, at)
	return body
}

// look reports whether a lookaround holds.
func (m *Matcher) look(in *instruction, pc, at int) bool {
	afterCR, beforeCR := m.program.afterCRSlot(), m.program.beforeCRSlot()
	afterCRAt, beforeCRAt := m.slots[afterCR], m.slots[beforeCR]
	found := m.runOnce(pc, at, len(m.text)) != none
	// Its groups stay, but it has taken no CR for what follows.
	m.slots[afterCR], m.slots[beforeCR] = afterCRAt, beforeCRAt
	return found != in.negated
}

// runOnce runs a subprogram, and drops the choices that it has left.
func (m *Matcher) runOnce(pc, at, to int) int {
	base := len(m.stack)
	end := m.run(pc, at, to)
	kept := m.stack[:base]
	for _, f := range m.stack[base:] {
		if f.kind == slotFrame {
			kept = append(kept, f)
		}
	}
	m.stack = kept
	return end
}

func (m *Matcher) set(slot, value int) {
	m.push(frame{kind: slotFrame, index: int32(slot), value: int32(m.slots[slot])})
	m.slots[slot] = value
}

func (m *Matcher) pushChoice(pc, at int) {
	m.push(frame{kind: choiceFrame, index: int32(pc), value: int32(at)})
}

func (m *Matcher) push(f frame) {
	if len(m.stack) == cap(m.stack) {
		m.checkStack()
	}
	m.stack = append(m.stack, f)
}

func (m *Matcher) checkStack() {
	if err := fault.BacktrackingStackLimit.Check(len(m.stack) * int(unsafe.Sizeof(frame{}))); err != nil {
		m.budget.stop(err)
	}
}

// goBack undoes all since the latest choice above base, and returns its other way.
// With no choice left, the place is none.
func (m *Matcher) goBack(base int) (pc, at int) {
	for top := len(m.stack) - 1; top >= base; top-- {
		f := &m.stack[top]
		switch f.kind {
		case slotFrame:
			m.slots[f.index] = int(f.value)
		case choiceFrame:
			m.stack = m.stack[:top]
			return int(f.index), int(f.value)
		case runFrame:
			end := m.shorten(&m.program.instructions[f.index], int(f.value), int(f.floor))
			if end != none {
				f.value = int32(end)
				m.stack = m.stack[:top+1]
				return int(f.index) + 1, end
			}
		}
	}
	m.stack = m.stack[:base]
	return 0, none
}
