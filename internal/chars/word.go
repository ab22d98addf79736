// Package chars answers questions about characters: which make up a word (word.go),
// which differ only by case (fold.go) and which are accents (compose.go).
//
// The skeleton of a text is the text without the differences that some search
// ignores, such as accents (skeleton.go). The index is built from skeletons, so one index serves
// searches with any options.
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

// A WordClass says which neighbours a character forms a word with. Chinese,
// Japanese and Thai put no spaces between words, and Korean none before its
// particles, so a word ends where one of those scripts meets another.
type WordClass uint8

// The word classes.
const (
	NoWord       WordClass = iota
	spacedScript           // any other word character, digits and _ included
	han
	hiragana
	katakana
	hangul
	thai
	emojiLetter
	// The last two take their class from the character before them.
	mark     // a combining mark, which starts a word if that character is in none
	attached // a variation selector or joiner, which never starts a word, as after an emoji
	// WordClasses is the number of classes.
	WordClasses
)

// wordClassTables decide the class of a word character. The first table with the character counts.
var wordClassTables = []struct {
	table *unicode.RangeTable
	class WordClass
}{
	{unicode.Variation_Selector, attached}, {unicode.Join_Control, attached},
	{&unicode.RangeTable{R16: []unicode.Range16{{Lo: 0x20E3, Hi: 0x20E3, Stride: 1}}}, NoWord}, // the keycap, which ends an emoji
	{emojiLetters, emojiLetter},
	{unicode.Inherited, mark}, {sharedKanaMarks, mark},
	{unicode.Han, han}, {unicode.Hiragana, hiragana}, {unicode.Katakana, katakana}, {unicode.Hangul, hangul}, {unicode.Thai, thai},
}

// sharedKanaMarks repeat, lengthen or voice the sound before them, as ー does.
// Unicode gives them no script, since both kana use them.
var sharedKanaMarks = &unicode.RangeTable{R16: []unicode.Range16{
	{Lo: 0x3031, Hi: 0x3035, Stride: 1}, {Lo: 0x30FC, Hi: 0x30FC, Stride: 1}, {Lo: 0xFF70, Hi: 0xFF70, Stride: 1}, {Lo: 0xFF9E, Hi: 0xFF9F, Stride: 1},
}}

// emojiLetters are the few emoji that are word characters too, such as ℹ.
var emojiLetters = &unicode.RangeTable{
	R16: []unicode.Range16{{Lo: 0x2139, Hi: 0x2139, Stride: 1}, {Lo: 0x24C2, Hi: 0x24C2, Stride: 1}},
	R32: []unicode.Range32{{Lo: 0x1F170, Hi: 0x1F171, Stride: 1}, {Lo: 0x1F17E, Hi: 0x1F17F, Stride: 1}},
}

// WordClassTables returns the tables that WordClassOf asks, beside WordTables.
// Two characters that all of them treat alike have the same class.
func WordClassTables() (tables []*unicode.RangeTable) {
	for _, entry := range wordClassTables {
		tables = append(tables, entry.table)
	}
	return tables
}

// WordClassOf returns the class of a character by itself.
func WordClassOf(r rune) WordClass {
	if !IsWord(r) {
		return NoWord
	}
	if r >= utf8.RuneSelf {
		for _, entry := range wordClassTables {
			if unicode.Is(entry.table, r) {
				return entry.class
			}
		}
	}
	return spacedScript
}

// Then returns the class in which a text ends, given the class in which it ended before
// and the class of one more character.
func (before WordClass) Then(next WordClass) WordClass {
	switch {
	case next == mark && before == NoWord:
		return spacedScript
	case next == mark, next == attached:
		return before
	}
	return next
}

// Joins reports whether the next character goes on with a word that a text ends in.
func (before WordClass) Joins(next WordClass) bool {
	return before != NoWord && before.Then(next) == before
}

// WordClassBefore returns the class in which the text before an offset ends.
func WordClassBefore(text []byte, offset int) WordClass {
	const maxMarks = 64 // no real text has more in a row, and without a bound a long series would take quadratic time
	return classOfEnd(text[:offset], maxMarks)
}

func classOfEnd(text []byte, marks int) WordClass {
	r, size := utf8.DecodeLastRune(text)
	last := WordClassOf(r)
	switch {
	case last < mark:
		return last
	case marks == 0:
		return spacedScript
	}
	return classOfEnd(text[:len(text)-size], marks-1).Then(last)
}

// InsideWord reports whether an offset lies between two characters of one word.
func InsideWord(text []byte, offset int) bool {
	if offset == 0 || offset == len(text) {
		return false
	}
	before, after := rune(text[offset-1]), rune(text[offset])
	if before|after < utf8.RuneSelf {
		return IsWord(before) && IsWord(after)
	}
	after, _ = utf8.DecodeRune(text[offset:])
	return WordClassBefore(text, offset).Joins(WordClassOf(after))
}

// WordAt returns the word that holds an offset or else ends at it, if there is one.
func WordAt(text []byte, offset int) []byte {
	_, size := utf8.DecodeRune(text[offset:])
	end := offset + size
	if WordClassBefore(text, end) == NoWord {
		end = offset
	}
	if WordClassBefore(text, end) == NoWord {
		return nil
	}
	_, size = utf8.DecodeLastRune(text[:end])
	start := end - size
	for InsideWord(text, start) {
		_, size = utf8.DecodeLastRune(text[:start])
		start -= size
	}
	for InsideWord(text, end) {
		_, size = utf8.DecodeRune(text[end:])
		end += size
	}
	return text[start:end]
}
