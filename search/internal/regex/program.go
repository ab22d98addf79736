package regex

import (
	"regexp/syntax"
	"slices"
	"unicode/utf8"

	"findls/search/internal/regex/backtrack"
	"findls/search/internal/regex/pattern"
)

// A program is a pattern as an NFA, for one direction: instructions that each
// take a character, assert something or offer two ways on. A thread is a place in
// it that the text so far leads to.
type program struct {
	*syntax.Prog
	alphabet *alphabet
	backward bool
}

func compile(tree *syntax.Regexp) (forward, backward *program, err error) {
	tree = pattern.Rewrite(tree, func(n *syntax.Regexp) {
		if spelled := pattern.SpellOutLineBreak(n); spelled != nil {
			*n = *spelled
		}
	})
	forward, backward = &program{}, &program{backward: true}
	forward.Prog, err = compileNFA(tree)
	if err != nil {
		return nil, nil, err
	}
	backward.Prog, err = compileNFA(reversed(tree))
	forward.alphabet = newAlphabet(forward.Prog)
	backward.alphabet = forward.alphabet
	return forward, backward, err
}

// standIn, plus a node's kind, numbers a group that stands in for that node. Go's
// compiler does not know our own nodes, but gives a group an instruction at each end.
const standIn = 1 << 24

func compileNFA(tree *syntax.Regexp) (*syntax.Prog, error) {
	tree = pattern.Rewrite(tree, func(n *syntax.Regexp) {
		if n.Op >= pattern.OpAfterCR {
			*n = syntax.Regexp{Op: syntax.OpCapture, Cap: standIn + int(n.Op), Sub: []*syntax.Regexp{pattern.Node(syntax.OpEmptyMatch)}}
		}
	})
	prog, err := syntax.Compile(tree.Simplify())
	if err != nil {
		return nil, err
	}
	var marks []int
	for pc := range prog.Inst {
		inst := &prog.Inst[pc]
		if inst.Op != syntax.InstCapture || inst.Arg/2 < standIn {
			continue
		}
		op, opens := syntax.Op(inst.Arg/2-standIn), inst.Arg%2 == 0
		assertion, isAssertion := pattern.Assertions[op]
		inst.Op, inst.Arg = syntax.InstNop, 0
		if opens && isAssertion {
			inst.Op, inst.Arg = syntax.InstEmptyWidth, uint32(assertion)
		} else if opens {
			marks = append(marks, pc)
		}
	}
	separateMarks(prog, marks)
	return prog, nil
}

// separateMarks lets no thread pass two line-break marks (see pattern.SpellOutLineBreak)
// without taking a character in between. The program gets a copy of itself in which the
// marks fail. A mark leads into that copy, and taking a character leads out of it.
func separateMarks(prog *syntax.Prog, marks []int) {
	if len(marks) == 0 {
		return
	}
	size := uint32(len(prog.Inst))
	copied := slices.Clone(prog.Inst)
	for pc := range copied {
		inst := &copied[pc]
		switch inst.Op {
		case syntax.InstAlt, syntax.InstAltMatch:
			inst.Out += size
			inst.Arg += size
		case syntax.InstNop, syntax.InstCapture, syntax.InstEmptyWidth:
			inst.Out += size
		}
	}
	for _, pc := range marks {
		prog.Inst[pc].Out += size
		copied[pc].Op = syntax.InstFail
	}
	prog.Inst = append(prog.Inst, copied...)
}

// consumes reports whether an instruction takes a character.
func consumes(inst *syntax.Inst, r rune) bool {
	switch inst.Op {
	case syntax.InstRuneAny:
		return true
	case syntax.InstRuneAnyNotNL:
		return r != '\n'
	}
	return inst.MatchRune(r)
}

// firstBytes returns the bytes with which a match can start.
func (p *program) firstBytes() *backtrack.Starts {
	d, starts := newDFA(p), new(backtrack.Starts)
	for before := range pattern.Sides {
		for b := range 256 {
			if b >= utf8.RuneSelf {
				starts[before][b] = utf8.RuneStart(byte(b))
				continue
			}
			// With no word before it, a word edge holds, so this errs on the safe side.
			next := d.on(d.pinnedStart(surroundings{side: before}), p.alphabet.ofByte[b])
			starts[before][b] = next != stepDead
		}
	}
	return starts
}
