// Package regex finds regular expressions in text.
//
// Package pattern parses them. A search then has three stages, each of which
// leaves less text for the next:
//
//  1. The literals that every match needs (analyze.go) select blocks from the
//     index. Vector loops then look for one of them (prefilter.go), or where that
//     is common, for the pattern's shape (package screen). Only the lines that a
//     match could reach from there are left (selector.go, reach.go).
//  2. A lazy DFA finds where each match ends, and another, run backwards, where
//     it starts (scan.go). That takes linear time.
//  3. Only a pattern that is beyond a DFA goes on to package backtrack. Stage 2
//     then runs a looser pattern, and just selects the lines to try.
//
// A pattern's needs are the literals that every match holds. Its shape is the classes
// of its characters, and how many there are of each (shape.go). Its reach says how far
// across lines a match can go (reach.go).
package regex

import (
	"regexp/syntax"
	"slices"

	"findls/index"
	"findls/search/internal/regex/backtrack"
	"findls/search/internal/regex/pattern"
	"findls/search/internal/regex/screen"
)

// A SyntaxError is a mistake in a pattern, with its place and what to type.
type SyntaxError = pattern.SyntaxError

// Options change what a pattern matches.
type Options struct {
	IgnoreCase bool
	// SmartCase ignores case unless the pattern holds a literal capital.
	SmartCase bool
	WholeWord bool
}

func (o Options) caseMode() pattern.Case {
	switch {
	case o.IgnoreCase:
		return pattern.IgnoreCase
	case o.SmartCase:
		return pattern.SmartCase
	}
	return pattern.MatchCase
}

// A Regex is a compiled pattern, for one request. It is safe for concurrent use.
type Regex struct {
	// Index is met by every block with a match, and each of IndexOfText by some block of its text.
	Index       index.Query
	IndexOfText []index.Query
	// Multiline says that a Finder must be given whole texts, not runs of lines.
	Multiline bool
	// Margin, if it is not 0, says that a Multiline pattern does not need the whole text. The blocks
	// that meet Index are enough, with this many lines that are not blank on each side.
	Margin int
	// MatchesAtEnd says that the pattern can match where there is no line, as \z does: after
	// a final line break, and in an empty text.
	MatchesAtEnd bool
	// BeyondASCII says that the pattern can match something other than ASCII.
	BeyondASCII bool
	// Plan says in words how the pattern is searched for.
	Plan string
	// Names are the names of the pattern's groups by number, from group 0; most are empty.
	Names []string
	// Hints warn of spellings that mean something else here than in other tools.
	Hints []string

	forward, backward *program
	wholeWord         bool
	reach             reach
	prefilter         *prefilter         // nil if there is no literal to look for first
	screen            *screen.Screen     // nil if there is no shape to look for first
	backtracking      *backtrack.Program // nil if the DFAs are exact
	starts            *backtrack.Starts
}

// Compile parses and plans a pattern. A mistake in it is a *SyntaxError.
func Compile(source string, options Options) (*Regex, error) {
	p, err := pattern.Parse(source, options.caseMode())
	if err != nil {
		return nil, err
	}
	needs := analyze(p)
	crossesLines := p.NamesBreak || p.NamesCR // a CR alone ends a line too
	seesEnds := pattern.HoldsOp(p.Tree, syntax.OpBeginText, syntax.OpEndText)
	r := &Regex{
		Multiline:    crossesLines || seesEnds,
		MatchesAtEnd: isEmptyAtEnd(p.Tree),
		BeyondASCII:  pattern.Holds(p.Tree, matchesNonASCII),
		Plan:         "a lazy DFA scans",
		Names:        p.Names,
		Hints:        p.Hints,
		wholeWord:    options.WholeWord,
		reach:        reachOf(p.Tree),
		prefilter:    newPrefilter(needs),
	}
	r.Index, r.IndexOfText = askIndex(needs, withWordEdges(p.Tree, options.WholeWord), crossesLines)
	if crossesLines && !seesEnds && r.reach != unbounded {
		r.Margin = int(r.reach) + 2 // so that no attempt at a match touches the end of what was read
	}
	tree := p.Tree
	if options.WholeWord {
		tree = asWholeWord(tree)
	}
	if r.reach != unbounded {
		r.screen = screen.New(tree, r.reach == 0)
	}
	tree = outsideCRLF(tree)
	if pattern.NeedsBacktracking(tree) {
		r.backtracking = backtrack.Compile(p, tree)
		r.Plan = "lookaround or a backreference needs backtracking; first " + r.Plan
		tree = loosened(tree, r.reach > 0)
	}
	r.forward, r.backward, err = compile(tree)
	if err != nil {
		return nil, err
	}
	if r.backtracking != nil {
		r.starts = r.forward.firstBytes()
	}
	r.Plan += " " + r.describeSelection()
	return r, nil
}

// isEmptyAtEnd reports whether a tree can have an empty match that passes a \z.
func isEmptyAtEnd(n *syntax.Regexp) bool {
	if pattern.MinLength(n) > 0 || n.Op == pattern.OpNegativeLookahead || n.Op == pattern.OpNegativeLookbehind {
		return false
	}
	return n.Op == syntax.OpEndText || slices.ContainsFunc(n.Sub, isEmptyAtEnd)
}

func matchesNonASCII(n *syntax.Regexp) bool { return slices.ContainsFunc(n.Rune, isNonASCII) }

func isNonASCII(r rune) bool { return r > 0x7F }
