package backtrack

import (
	"slices"
	"unicode/utf8"
)

// A run, as in \w+, is where a pattern mostly spends its time: each attempt in a
// long word takes the rest of it, and then tries every shorter length. The two
// shortcuts here spare the tries that cannot succeed.

// tuneRuns tells each run which byte must follow it. In \w+: no shorter run can be
// followed by a colon, and in .*: only those that end before one need trying.
func (p *Program) tuneRuns() {
	for pc := range p.instructions {
		run := &p.instructions[pc]
		if run.op != opRun {
			continue
		}
		run.nextByte = -1
		if text := p.textAt(pc + 1); text != "" {
			first, _ := utf8.DecodeRuneInString(text)
			run.nextByte = int(text[0])
			run.keepsAll = run.keepsAll || !run.set.breaks && !run.set.ranges.Contains(first)
		}
	}
}

// textAt returns a text that must come next when the program is at an instruction, or "".
func (p *Program) textAt(pc int) string {
	for ; ; pc++ {
		in := &p.instructions[pc]
		switch {
		case in.op == opText && !in.backward:
			return in.text
		case in.op == opSave, in.op == opCloseGroup, in.op == opAssert, in.op == opLook && !in.negated:
		default:
			return ""
		}
	}
}

// findLeadingRun returns the run with which every attempt starts, or none. After an
// attempt has failed, one that starts later in that run could only try the same ends
// again. That does not hold if the rest of the pattern looks at where the run started.
func (p *Program) findLeadingRun() int {
	if slices.ContainsFunc(p.instructions, func(in instruction) bool { return in.op == opReference || in.op == opEdgeAtStart }) {
		return none
	}
	for pc := 0; ; {
		in := &p.instructions[pc]
		switch {
		case in.op == opRun && in.most < 0:
			return pc
		case in.op == opLook:
			pc = in.target
		case in.op == opSave, in.op == opAssert:
			pc++
		default:
			return none
		}
	}
}
