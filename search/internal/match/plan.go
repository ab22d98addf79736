// Package match decides what is a match of a query.
//
// A Plan is a pattern and some filters. The pattern's Finder proposes matches, and
// each filter may turn one down, as Within does for a match outside the comments. A
// Condition is a filter with a Plan of its own, so plans form a tree. Whatever its shape, a
// Plan sums up what the search must know: which blocks the index can rule out, and
// how much of a text it takes to judge a match.
//
// A span is a run of whole lines of a text, and is searched in one call.
//
// A Plan is shared by all goroutines of a search. Each runs it with its own Matcher.
package match

import (
	"context"

	"findls/index"
)

// A Plan is how a query will be answered.
type Plan struct {
	// Algorithm and Reason tell a person how the pattern is looked for, and why.
	Algorithm, Reason string
	// Hints warn of spellings that mean something else here than in other tools.
	Hints []string
	// GroupNames are those of a regex's groups, from group 0 on.
	GroupNames []string

	// Index is met by every block that holds a match.
	Index index.Query
	// IndexOfFile are each met by some block of a file that holds a match.
	IndexOfFile []index.Query
	// Word, if it is not empty, says that the matches are exactly the occurrences of this text
	// as a whole word, with the same case.
	Word string
	// Multiline says that a match may cross lines, so a text must be one span.
	Multiline bool
	// Margin, if it is not 0, says that a Multiline pattern does not need the whole text. The blocks
	// that meet Index are enough, with this many lines that are not blank on each side.
	Margin int
	// NeedsWholeText says that a filter looks beyond a match's span.
	NeedsWholeText bool
	// BeyondASCII says that how a file is decoded can decide whether it has a match.
	BeyondASCII bool
	// MatchesEmptyText says that even a text with no line may have a match.
	MatchesEmptyText bool

	newFinder  func(context.Context) Finder
	newFilters []func(context.Context) filter
}

// A Finder finds a pattern in runs of whole lines, for one goroutine.
type Finder interface {
	// Find calls visit with each match that lies between from and to, in order,
	// until visit returns false. ascii says that text is known to be ASCII.
	Find(text []byte, ascii bool, from, to int, visit func(start, end int) bool) error
	// Groups returns the start and end of each group of the match that is being
	// visited, from group 0 on. Both are -1 for a group that took no part.
	Groups() []int
}
