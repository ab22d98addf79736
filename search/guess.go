package search

import (
	"slices"
	"unicode/utf8"

	"findls/workspace"
	"findls/workspace/rope"
)

// noteGuess says that the text's encoding is a guess, if it is.
func (s *scanner) noteGuess() {
	if guess := s.text.Reading.Guess; guess != "" {
		message := guess + "; if that is wrong, set encodings or fallbackEncoding"
		s.note(workspace.Notice{Kind: workspace.Encoding, URI: s.selection.URI(s.part), Message: message})
	}
}

// bordersOnGuess reports whether a span would have a match beside a character
// outside ASCII, if another guess made that no letter. One code page's Ò is
// another's quotation mark.
func (s *scanner) bordersOnGuess(span rope.Span) (found bool) {
	if span.ASCII || len(span.Text) == 0 || !s.Query.WholeWord && !s.Query.Regex {
		return false
	}
	guessed := func(at int) bool { return at >= 0 && at < len(span.Text) && span.Text[at] >= utf8.RuneSelf }
	blanked := slices.Clone(span.Text)
	for at := range blanked {
		if guessed(at) {
			blanked[at] = ' '
		}
	}
	err := s.finder.Find(blanked, true, 0, len(blanked), func(start, end int) bool {
		found = guessed(start-1) || guessed(end)
		return !found
	})
	return found || err != nil
}
