// Package regex finds regular expressions: RE2 syntax with Unicode classes, in
// linear time, and lookaround and backreferences under a time limit.
//
// A search has three stages. The literals that every match needs select blocks
// from the index, and then lines by a vector scan. A lazy DFA finds where each
// match ends, and another, run backwards, where it starts. A pattern that needs
// backtracking gets only the lines that a looser, linear pattern matches.
//
// Line breaks are respelled as LF first, so no stage knows any other.
package regex

import (
	"regexp/syntax"
	"slices"

	"findls/index"
)

// Options change what a pattern matches.
type Options struct {
	IgnoreCase bool
	// SmartCase ignores case unless the pattern holds a literal capital.
	SmartCase bool
	WholeWord bool
}

// A Regex is a compiled pattern, for one request. It is safe for concurrent use.
type Regex struct {
	Index index.Query
	// Multiline says that it must be given whole texts, not runs of lines.
	Multiline bool
	// BeyondASCII says that it can match something other than ASCII.
	BeyondASCII bool
	// Plan says in words how it is searched for.
	Plan string
	// Names are those of its groups by number, from group 0; most are empty.
	Names []string

	forward, backward *program
	prefilter         *prefilter   // nil if there is nothing to look for first
	backtracking      *backtracker // nil if the DFAs are exact
}

// Compile parses and plans a pattern. A mistake in it is a *SyntaxError.
func Compile(pattern string, options Options) (*Regex, error) {
	p, err := parse(pattern, options)
	if err != nil {
		return nil, err
	}
	needs := analyze(p.tree)
	r := &Regex{
		Multiline:   p.crossesLines || holds(p.tree, func(n *syntax.Regexp) bool { return n.Op == syntax.OpBeginText || n.Op == syntax.OpEndText }),
		BeyondASCII: holds(p.tree, matchesNonASCII),
		Names:       p.names,
		prefilter:   newPrefilter(needs),
	}
	r.Index = needs.indexQuery(p.crossesLines)
	r.Plan = "a lazy DFA scans"

	tree := p.tree
	if options.WholeWord {
		tree = asWholeWord(tree)
	}
	if p.backtracks {
		if r.backtracking, err = newBacktracker(tree, p.crossesLines); err != nil {
			return nil, err
		}
		tree, r.Plan = loosened(tree), "lookaround or a backreference needs backtracking; first "+r.Plan
	}
	if r.forward, r.backward, err = compile(tree, p.crossesLines); err != nil {
		return nil, err
	}
	r.Plan += " " + r.prefilter.describe(r.Multiline)
	return r, nil
}

func holds(tree *syntax.Regexp, wanted func(*syntax.Regexp) bool) bool {
	return wanted(tree) || slices.ContainsFunc(tree.Sub, func(sub *syntax.Regexp) bool { return holds(sub, wanted) })
}

func matchesNonASCII(n *syntax.Regexp) bool {
	return n.Op == syntax.OpAnyChar || n.Op == syntax.OpAnyCharNotNL || slices.ContainsFunc(n.Rune, isNonASCII)
}

func isNonASCII(r rune) bool { return r > 0x7F }
