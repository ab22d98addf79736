// Package typos finds a literal that may be misspelled.
//
// A character is what a reader counts as one: a letter with its combining marks, or a
// line break of any kind (characters.go). A candidate is a stretch of text that is
// within the allowed typos of the pattern, and has proper edges. A search has four stages:
//
//  1. The index picks the blocks that hold what some choice of typos leaves of the
//     pattern (index.go).
//  2. A vector scan looks for a few pieces of the pattern, of which each candidate holds
//     one without a typo (pieces.go). A hit is such a piece, or a character outside ASCII.
//  3. Around each hit, a bit-parallel matcher finds the candidates (finder.go).
//  4. Of candidates that overlap, the best become matches (choose.go).
package typos

import (
	"fmt"
	"slices"
	"unicode/utf8"

	"findls/index"
	"findls/internal/chars"
	"findls/search/internal/literal"
)

const (
	// Max is the most typos that a search may allow.
	Max = 2
	// CharactersPerTypo is how long a pattern must be for each typo.
	CharactersPerTypo = 4
)

// A Pattern is a prepared literal with typos. It is safe for concurrent use.
type Pattern struct {
	Index     index.Query
	Multiline bool   // it has a line break, so a match may have some
	Reason    string // how it is looked for, in words for the user

	maxTypos int
	options  literal.Options
	alphabet *alphabet
	symbols  []rune
	pieces   *pieces

	startsWithWord, endsWithWord bool
}

// Length returns the number of characters in a pattern.
func Length(source string, options literal.Options) int { return len(split(source, options)) }

// Compile prepares a pattern, which must have at least CharactersPerTypo characters for each typo.
func Compile(source string, maxTypos int, options literal.Options) *Pattern {
	characters := split(source, options)
	p := &Pattern{
		Index:          indexQuery(characters, maxTypos, options),
		Multiline:      slices.Contains(characters, "\n"),
		maxTypos:       maxTypos,
		options:        options,
		startsWithWord: isWord([]byte(characters[0])),
		endsWithWord:   isWord([]byte(characters[len(characters)-1])),
	}
	p.alphabet, p.symbols = newAlphabet(characters, options)
	p.pieces = newPieces(characters, maxTypos, options.IgnoreCase)
	p.Reason = fmt.Sprintf("typos: a bit-parallel matcher runs around %s", p.pieces)
	return p
}

// longestMatch returns the most characters that a match can have.
func (p *Pattern) longestMatch() int { return len(p.symbols) + p.maxTypos }

// isWord reports whether a text starts with a word character.
func isWord(text []byte) bool {
	r, _ := utf8.DecodeRune(text)
	return chars.IsWord(r)
}
