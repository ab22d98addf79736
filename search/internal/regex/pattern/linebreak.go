package pattern

import (
	"regexp/syntax"
	"slices"
)

// The model of line breaks.
//
// A line break is an LF, a CRLF or a CR alone. The engines see the text's own
// bytes. No class in a tree holds a CR or an LF: the parser takes them out, and
// adds a branch for each of these nodes that applies.
//
//	OpLineBreak       any whole line break, or the LF that completes a \r
//	OpCarriageReturn  one CR, even the first half of a CRLF
//	OpNewline         as OpLineBreak, but right after an OpCarriageReturn only an LF
//
// Only a \r that the user wrote can stop inside a CRLF. So \s\s, .\n and \n\n never
// take one line break for two. And as \n after \r is just an LF, \r\n does not
// take two lines that end in CRs for one CRLF.

// SpellOutLineBreak returns what a line-break node means in nodes that match single
// characters, or nil for any other node.
//
// The rule for OpNewline becomes two marks, which consume nothing: one after a CR
// that the pattern names, and one before the CR that starts a line break of \n's
// own. An engine lets no path pass both at the same place in the text.
func SpellOutLineBreak(n *syntax.Regexp) *syntax.Regexp {
	if n.Op == OpCarriageReturn {
		return Node(syntax.OpConcat, literal('\r'), Node(OpAfterCR))
	}
	if n.Op != OpLineBreak && n.Op != OpNewline {
		return nil
	}
	fromCR := Node(syntax.OpConcat, literal('\r'), Node(syntax.OpQuest, literal('\n')), Node(OpOutsideCRLF))
	if n.Op == OpNewline {
		fromCR = Node(syntax.OpConcat, Node(OpBeforeOwnCR), fromCR)
	}
	return Node(syntax.OpAlternate, fromCR, literal('\n'))
}

// newline returns the node for \n.
func (p *parser) newline() *syntax.Regexp {
	p.found.NamesBreak = true
	if p.traits.NamesCR {
		return Node(OpNewline)
	}
	return Node(OpLineBreak) // with no \r in the pattern this means the same as OpNewline, and is simpler
}

// carriageReturn returns the node for \r.
func (p *parser) carriageReturn() *syntax.Regexp {
	p.found.NamesCR = true
	return Node(OpCarriageReturn)
}

// A class is a set of characters, with what its spelling says about line breaks.
type class struct {
	set     Ranges
	negated bool // it was written as [^…], and set is what is left
	// These say that it was written with \n or with \r in it.
	spellsLF, spellsCR bool
}

// classNode returns the node for a class: a choice of its ordinary characters and
// the line breaks that it may take.
func (p *parser) classNode(c class) *syntax.Regexp {
	hasLF, hasCR := c.set.Contains('\n'), c.set.Contains('\r')
	if c.set.isEverything() || hasLF && !c.negated && (c.spellsLF || c.spellsCR) {
		p.found.NamesBreak = true
	}
	var branches []*syntax.Regexp
	switch {
	case !hasLF || !p.traits.NamesBreak:
	case hasCR:
		branches = append(branches, Node(OpLineBreak))
	case c.negated: // as in [^\r], which must take no CR
		branches = append(branches, literal('\n'))
	default:
		branches = append(branches, p.newline())
	}
	if c.spellsCR && !c.negated {
		branches = append(branches, p.carriageReturn())
	}
	return oneOf(p.withoutBreaks(c.set), branches)
}

// withoutBreaks takes CR and LF out of a set. Equal sets then share their memory,
// which is how the engines see that they need to prepare only one.
func (p *parser) withoutBreaks(set Ranges) Ranges {
	if len(set) == 0 {
		return nil
	}
	ordinary, known := p.ordinarySets[&set[0]]
	if !known {
		ordinary = union(set.complement(), Ranges{'\n', '\n', '\r', '\r'}).complement()
		p.ordinarySets[&set[0]] = ordinary
	}
	return ordinary
}

// IsOneCharacter reports whether a node always takes one character or line break.
func IsOneCharacter(n *syntax.Regexp) bool {
	switch n.Op {
	case syntax.OpLiteral:
		return len(n.Rune) == 1
	case syntax.OpAlternate:
		return !slices.ContainsFunc(n.Sub, func(sub *syntax.Regexp) bool { return !IsOneCharacter(sub) })
	}
	return slices.Contains([]syntax.Op{syntax.OpCharClass, syntax.OpNoMatch, OpLineBreak, OpNewline, OpCarriageReturn}, n.Op)
}
