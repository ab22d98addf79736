// Package pattern parses a regular expression, and defines what its parts mean.
// The engines that match it share these definitions, and so cannot disagree.
//
// The result is a tree of regexp/syntax nodes, with a few more kinds of node
// for what RE2 lacks (tree.go). The parser is our own because people type the
// syntax of PCRE, JavaScript and ripgrep too. A construct from those is either
// understood, or refused with a SyntaxError that says what to type, or read in
// RE2's way with a hint that says so.
//
// linebreak.go has the model of line breaks, and assertion.go says where ^, $
// and \b hold.
package pattern

import (
	"errors"
	"regexp/syntax"
	"strings"

	"findls/internal/fault"
)

// Case says whether case matters.
type Case int

// The case modes.
const (
	MatchCase Case = iota
	IgnoreCase
	// SmartCase ignores case unless the pattern holds a literal capital.
	SmartCase
)

// A Pattern is a parsed regular expression.
type Pattern struct {
	Tree *syntax.Regexp
	// Names are those of its groups by number, from group 0. Most are empty.
	Names []string
	// Hints warn of spellings that mean something else here than in other tools.
	Hints []string
	Traits
}

// Traits are facts about a whole pattern that change the meaning of its parts.
type Traits struct {
	// NamesBreak says that the pattern asks for a line break somewhere. Only then
	// may \s and [^x] match one.
	NamesBreak bool
	// NamesCR says that the pattern asks for a carriage return somewhere.
	NamesCR bool

	hasCapital bool
}

// Parse reads a pattern. Its error is a *SyntaxError or a *fault.LimitError.
func Parse(source string, mode Case) (*Pattern, error) {
	first, err := firstPass(source)
	if err != nil {
		return nil, err
	}
	if mode == SmartCase && first.found.hasCapital {
		mode = MatchCase
	}
	p := newParser(source, first.found, mode)
	p.javaScriptAny = first.javaScriptAny
	tree, err := p.parseAll()
	if err != nil {
		return nil, err
	}
	p.hintAtLineBreaks(tree)
	return &Pattern{Tree: tree, Names: p.names, Hints: p.hints, Traits: p.found}, fault.ProgramLimit.Check(size(tree))
}

// firstPass finds the traits, which may show only at the end of the pattern. It
// also settles what [^] means: RE2's reading if the pattern allows, else JavaScript's.
func firstPass(source string) (*parser, error) {
	p := newParser(source, Traits{}, MatchCase)
	_, err := p.parseAll()
	mistake, isMistake := errors.AsType[*SyntaxError](err)
	if !isMistake || !strings.Contains(source, "[^]") {
		return p, err
	}
	p = newParser(source, Traits{}, MatchCase)
	p.javaScriptAny = true
	_, secondErr := p.parseAll()
	if secondErr == nil || strings.HasPrefix(mistake.Rest, "[^]") {
		return p, secondErr
	}
	return p, err
}

// size is about the number of instructions that a tree compiles to.
func size(n *syntax.Regexp) int {
	total := 1
	if n.Op == syntax.OpLiteral {
		total = len(n.Rune)
	}
	for _, sub := range n.Sub {
		total += size(sub)
	}
	switch {
	case IsLargeCount(n):
		return total * LargeCountCopies
	case n.Op == syntax.OpRepeat:
		return total * max(1, n.Min, n.Max)
	}
	return total
}
