// Package rank says how relevant a match is.
//
// A [Score] compares matches by these, each only where those before it are equal:
//
//  1. Whether it is a whole word, and then whether it is spelled as the pattern is.
//  2. Its role: a definition, a declaration, a local variable, or a use.
//  3. Its class: code, a string, or a comment.
//  4. The [Place] of its file: how near it is, and whether it is a test, vendored or generated.
//  5. The kind of what it defines, and small things that break ties.
//
// Nothing is parsed. The rules for each language look at a site, which is a name
// and the text on each side of it. Some also ask for the header of its block, which
// is the nearest line above that is indented less. A score depends on the text and its
// path alone, so it is the same however the text was found.
package rank

import (
	"strings"
	"unsafe"

	"findls/internal/chars"
	"findls/search/internal/lexical"
)

// A Score is higher for a more relevant match.
type Score uint32

// then appends a lesser criterion, whose value is below 1<<bits.
func (s Score) then(value, bits int) Score { return s<<bits | Score(value) }

func (s Score) thenIf(better bool) Score {
	if better {
		return s.then(1, 1)
	}
	return s.then(0, 1)
}

// A Spelling says how closely the text of a match follows the pattern.
type Spelling int

// The spellings, from the worst.
const (
	OtherLetters Spelling = iota // as with a typo, or another accent
	OtherCase
	SameSpelling
)

// A Scorer scores the matches of one text, from front to back. The zero value is ready for Reset.
type Scorer struct {
	place      Place
	syntax     *syntax
	isSource   bool // it is in a known language
	classifier lexical.Classifier
	site       site
}

// Reset starts on a text, which must not change while it is scored. The language may be nil.
func (s *Scorer) Reset(text []byte, language *lexical.Language, place Place) {
	s.site = site{text: unsafe.String(unsafe.SliceData(text), len(text))} // a copy would cost more than the scoring
	s.place = place
	s.place.secondary = place.secondary || saysItIsGenerated(s.site.text)
	s.syntax = syntaxOf(language)
	s.isSource = language != nil
	s.classifier.Reset(language, text)
}

// Score scores the match between two offsets of the text. Starts must not decrease.
func (s *Scorer) Score(text []byte, start, end int, spelling Spelling) Score {
	var score Score
	if !chars.InsideWord(text, start) && !chars.InsideWord(text, end) {
		score = 1 + Score(spelling)
	}
	class := s.classifier.At(start)
	kind := s.kindAt(start, end, class)
	if kind != use {
		class = lexical.Code // a key in quotes
	}
	return score.
		then(int(min(kind, member)), 2).
		thenIf(class == lexical.Code).
		thenIf(class != lexical.Comment).
		then(s.place.Priority(), priorityBits).
		thenIf(spelling == SameSpelling).
		then(int(kind), 3).
		thenIf(s.isSource)
}

func (s *Scorer) kindAt(start, end int, class lexical.Class) kind {
	rule := s.syntax.inCode
	if class == lexical.String {
		rule = s.syntax.inString
	}
	if class == lexical.Comment || rule == nil || !s.site.moveTo(start, end, s.syntax.hyphens) {
		return use
	}
	return rule(&s.site)
}

// saysItIsGenerated looks for the marks that generators put at the top of a file.
func saysItIsGenerated(text string) bool {
	top := text[:min(len(text), 512)]
	return strings.Contains(top, "DO NOT EDIT") || strings.Contains(top, "@generated")
}
