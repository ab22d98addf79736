package pattern

import (
	"cmp"
	"slices"
	"sync"
	"unicode"

	"findls/internal/chars"
)

// Ranges are a set of characters as regexp/syntax has it: pairs of a first and a
// last character, sorted, with a gap between each pair and the next.
type Ranges []rune

var everything = Ranges{0, unicode.MaxRune}

func (set Ranges) isEverything() bool { return slices.Equal(set, everything) }

// Contains reports whether a character is in the set.
func (set Ranges) Contains(r rune) bool {
	at, found := slices.BinarySearch(set, r)
	return found || at%2 == 1
}

func (set Ranges) complement() (others Ranges) {
	next := rune(0)
	for i := 0; i < len(set); i += 2 {
		if next < set[i] {
			others = append(others, next, set[i]-1)
		}
		next = set[i+1] + 1
	}
	if next <= unicode.MaxRune {
		others = append(others, next, unicode.MaxRune)
	}
	return others
}

// union joins lists of pairs, which may be in any order and may overlap.
func union(sets ...Ranges) (joined Ranges) {
	var pairs [][2]rune
	for _, set := range sets {
		for i := 0; i < len(set); i += 2 {
			pairs = append(pairs, [2]rune{set[i], set[i+1]})
		}
	}
	slices.SortFunc(pairs, func(a, b [2]rune) int { return cmp.Compare(a[0], b[0]) })
	for _, pair := range pairs {
		if last := len(joined) - 1; last >= 0 && pair[0] <= joined[last]+1 {
			joined[last] = max(joined[last], pair[1])
		} else {
			joined = append(joined, pair[0], pair[1])
		}
	}
	return joined
}

// FromTables returns the characters that are in any of some Unicode tables.
func FromTables(tables ...*unicode.RangeTable) Ranges {
	var pairs Ranges
	add := func(first, last, stride rune) {
		if stride == 1 {
			pairs = append(pairs, first, last)
			return
		}
		for r := first; r <= last; r += stride {
			pairs = append(pairs, r, r)
		}
	}
	for _, table := range tables {
		for _, r := range table.R16 {
			add(rune(r.Lo), rune(r.Hi), rune(r.Stride))
		}
		for _, r := range table.R32 {
			add(rune(r.Lo), rune(r.Hi), rune(r.Stride))
		}
	}
	return union(pairs)
}

// CasesOf returns a character in all its cases.
func CasesOf(r rune) Ranges {
	var pairs Ranges
	for _, c := range chars.Cases(r) {
		pairs = append(pairs, c, c)
	}
	return union(pairs)
}

// folded adds the other cases of a set's characters. A set with no ASCII letter
// gains none: [\u0080-\uffff] holds the Kelvin sign, and yet k is not meant.
func (set Ranges) folded() Ranges {
	if len(set) == 0 {
		return nil
	}
	hasASCIILetter := slices.ContainsFunc(asciiLetters, set.Contains)
	candidates := asciiLetters
	if set[len(set)-1] > unicode.MaxASCII {
		candidates = casedLetters()
	}
	var added Ranges
	for _, r := range candidates {
		if !set.Contains(r) {
			continue
		}
		for other := unicode.SimpleFold(r); other != r; other = unicode.SimpleFold(other) {
			if (hasASCIILetter || other > unicode.MaxASCII) && !set.Contains(other) {
				added = append(added, other, other)
			}
		}
	}
	return union(set, added)
}

var asciiLetters = []rune("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz")

// casedLetters lists the characters that have another case.
var casedLetters = sync.OnceValue(func() (letters []rune) {
	for _, span := range unicode.CaseRanges {
		for r := rune(span.Lo); r <= rune(span.Hi); r++ {
			letters = append(letters, chars.Cases(r)...) // ß is in no CaseRange, but ẞ is
		}
	}
	slices.Sort(letters)
	return slices.Compact(letters)
})
