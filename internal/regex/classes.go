package regex

import (
	"regexp/syntax"
	"strings"
	"sync"
	"unicode"

	"findls/internal/chars"
)

// ranges are a set of characters as regexp/syntax has it: sorted pairs of a first and a last.
type ranges = []rune

var perlClasses = map[byte]func() ranges{
	'w': tableRanges(chars.WordTables...), 'd': tableRanges(unicode.Nd), 's': tableRanges(unicode.White_Space),
}

func isPerlClass(text string) bool {
	return len(text) >= 2 && text[0] == '\\' && perlClasses[text[1]|0x20] != nil && text[1] >= 'A'
}

// perlClass returns \w, \d or \s, or for a capital the complement.
func perlClass(letter byte) ranges {
	set := perlClasses[letter|0x20]()
	if letter >= 'a' {
		return set
	}
	complement := ranges{0}
	for i := 0; i < len(set); i += 2 {
		complement = append(complement, set[i]-1, set[i+1]+1)
	}
	return append(complement, unicode.MaxRune)
}

func perlClassText(letter byte) string { return rangesText(perlClass(letter)) }

// rangesText spells ranges for the inside of a class.
func rangesText(set ranges) string {
	var out strings.Builder
	for i := 0; i < len(set); i += 2 {
		out.WriteString(hex(set[i]) + "-" + hex(set[i+1]))
	}
	return out.String()
}

func tableRanges(tables ...*unicode.RangeTable) func() ranges {
	return sync.OnceValue(func() ranges {
		var all ranges
		add := func(first, last, stride rune) {
			if stride == 1 {
				all = append(all, first, last)
				return
			}
			for r := first; r <= last; r += stride {
				all = append(all, r, r)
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
		merged, err := syntax.Parse("["+rangesText(all)+"]", syntax.Perl) // it sorts and merges them
		if err != nil {
			panic(err)
		}
		return merged.Rune
	})
}
