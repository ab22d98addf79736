package chars

import (
	"slices"
	"unicode"
)

// Cases returns all that r equals under Unicode simple case folding, r first.
func Cases(r rune) []rune {
	cases := []rune{r}
	for c := unicode.SimpleFold(r); c != r; c = unicode.SimpleFold(c) {
		cases = append(cases, c)
	}
	return cases
}

// Fold returns the same one of Cases(r) for each of them: the ordinary
// lower-case letter, which is what text mostly holds.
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
