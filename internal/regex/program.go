package regex

import (
	"regexp/syntax"
	"unicode/utf8"

	"findls/internal/chars"
)

// A program is a pattern as an NFA, for one direction.
type program struct {
	*syntax.Prog
	*alphabet
	backward     bool
	crossesLines bool // otherwise nothing in it matches a line break
}

// wordEdge is our own assertion: not between two word characters.
const wordEdge = syntax.EmptyNoWordBoundary << 1

func compile(tree *syntax.Regexp, crossesLines bool) (forward, backward *program, err error) {
	// The compiler knows no opWordEdges. A group has an instruction at each end
	// too, so one with a number of its own stands in.
	const standIn = 1 << 24
	tree = rewritten(tree, func(n *syntax.Regexp) {
		if n.Op == opWordEdges {
			n.Op, n.Cap = syntax.OpCapture, standIn
		}
	})
	forward, backward = &program{crossesLines: crossesLines}, &program{crossesLines: crossesLines, backward: true}
	for p, tree := range map[*program]*syntax.Regexp{forward: tree, backward: reversed(tree)} {
		if p.Prog, err = syntax.Compile(tree.Simplify()); err != nil {
			return nil, nil, err
		}
		for i := range p.Inst {
			if inst := &p.Inst[i]; inst.Op == syntax.InstCapture && inst.Arg/2 == standIn {
				inst.Op, inst.Arg = syntax.InstEmptyWidth, uint32(wordEdge)
			}
		}
	}
	forward.alphabet = newAlphabet(forward.Prog)
	backward.alphabet = forward.alphabet
	return forward, backward, nil
}

// consumes reports whether an instruction takes a character.
func (p *program) consumes(inst *syntax.Inst, r rune) bool {
	switch {
	case r == '\n' && !p.crossesLines:
		return false
	case inst.Op == syntax.InstRuneAny:
		return true
	case inst.Op == syntax.InstRuneAnyNotNL:
		return r != '\n'
	}
	return inst.MatchRune(r)
}

// A side is what assertions need to know of the character next to a place.
type side uint8

const (
	textEdge side = iota
	lineBreak
	wordCharacter
	otherCharacter
	sides
)

func sideOf(r rune) side {
	switch {
	case r == '\n':
		return lineBreak
	case chars.IsWord(r):
		return wordCharacter
	}
	return otherCharacter
}

func sideBefore(text []byte, at int) side {
	if at == 0 {
		return textEdge
	}
	r, _ := utf8.DecodeLastRune(text[:at])
	return sideOf(r)
}

func sideAfter(text []byte, at int) side {
	if at == len(text) {
		return textEdge
	}
	r, _ := utf8.DecodeRune(text[at:])
	return sideOf(r)
}

// assertions returns those that hold between two sides.
func assertions(before, after side) (hold syntax.EmptyOp) {
	startsLine, endsLine := before <= lineBreak, after <= lineBreak
	onLine := !startsLine || after != textEdge // the nothing after a final line break is no line
	for op, holds := range [...]bool{
		startsLine && onLine, endsLine && onLine, before == textEdge, after == textEdge,
		(before == wordCharacter) != (after == wordCharacter), (before == wordCharacter) == (after == wordCharacter),
		before != wordCharacter || after != wordCharacter,
	} {
		if holds {
			hold |= syntax.EmptyBeginLine << op // in the order of syntax.EmptyOp, then wordEdge
		}
	}
	return hold
}
