package chars

import (
	"slices"
	"unicode"
)

// Cases returns the characters that equal r under Unicode simple case folding, r
// first.
func Cases(r rune) []rune {
	cases := []rune{r}
	for c := unicode.SimpleFold(r); c != r; c = unicode.SimpleFold(c) {
		cases = append(cases, c)
	}
	return cases
}

// Fold returns one character to stand for all of Cases(r). Where it can, it picks the
// ordinary lower-case letter, because that is what text mostly holds.
func Fold(r rune) rune {
	cases := Cases(r)
	least := slices.Min(cases)
	if lower := unicode.ToLower(unicode.ToUpper(least)); slices.Contains(cases, lower) {
		return lower
	}
	return least
}

// IsCapital reports whether r is an upper-case or title-case letter.
func IsCapital(r rune) bool { return unicode.IsUpper(r) || unicode.IsTitle(r) }
