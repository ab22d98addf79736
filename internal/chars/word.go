// Package chars answers questions about single characters: which make up words,
// and which differ only by case or accent.
package chars

import (
	"unicode"
	"unicode/utf8"
)

// WordTables together make \w of Unicode Technical Standard #18: alphabetic
// characters, marks, decimal digits, connectors and joiners.
var WordTables = []*unicode.RangeTable{
	unicode.L, unicode.M, unicode.Nd, unicode.Nl, unicode.Pc, unicode.Join_Control,
	unicode.Other_Alphabetic, unicode.Other_Lowercase, unicode.Other_Uppercase,
}

// IsWord reports whether r is a word character.
func IsWord(r rune) bool {
	if r < utf8.RuneSelf {
		return uint32(r|0x20-'a') < 26 || uint32(r-'0') < 10 || r == '_'
	}
	return unicode.In(r, WordTables...)
}

// InsideWord reports whether an offset has word characters on both sides.
func InsideWord(text []byte, offset int) bool {
	if offset == 0 || offset == len(text) {
		return false
	}
	before, after := rune(text[offset-1]), rune(text[offset])
	if before|after >= utf8.RuneSelf {
		before, _ = utf8.DecodeLastRune(text[:offset])
		after, _ = utf8.DecodeRune(text[offset:])
	}
	return IsWord(before) && IsWord(after)
}

// WordAt returns the word that holds an offset or ends at it, if there is one.
func WordAt(text []byte, offset int) []byte {
	start, end := offset, offset
	for r, size := utf8.DecodeLastRune(text[:start]); IsWord(r); r, size = utf8.DecodeLastRune(text[:start]) {
		start -= size
	}
	for r, size := utf8.DecodeRune(text[end:]); IsWord(r); r, size = utf8.DecodeRune(text[end:]) {
		end += size
	}
	return text[start:end]
}
