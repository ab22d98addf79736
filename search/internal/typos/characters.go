package typos

import (
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"findls/internal/chars"
	"findls/internal/lines"
	"findls/search/internal/literal"
)

// startsCharacter reports whether a character starts at an offset, or the text ends there.
func startsCharacter(text []byte, at int) bool {
	const firstMarkLead = 0xCC // nothing below U+0300 joins what precedes it
	switch {
	case at == 0 || at == len(text):
		return true
	case text[at] == '\n':
		return text[at-1] != '\r'
	case !utf8.RuneStart(text[at]):
		return false
	case text[at] < firstMarkLead || lines.StartsAt(text, at):
		return true
	}
	r, _ := utf8.DecodeRune(text[at:])
	return norm.NFC.Properties(text[at:]).BoundaryBefore() && !chars.IsAccent(r)
}

// nextCharacter returns the first start of a character after an offset, or len(text).
func nextCharacter(text []byte, at int) int {
	at++
	for !startsCharacter(text, at) {
		at++
	}
	return at
}

// canonical spells a character decomposed, with LF for a line break, and without
// whatever the options ignore.
func canonical(character []byte, options literal.Options) string {
	if character[0] == '\r' {
		return "\n"
	}
	return options.WithoutIgnored(norm.NFD.String(string(character)))
}

// split returns the characters of a pattern, each in its canonical spelling.
func split(source string, options literal.Options) (characters []string) {
	for text := []byte(source); len(text) > 0; {
		size := nextCharacter(text, 0)
		if character := canonical(text[:size], options); character != "" {
			characters = append(characters, character)
		}
		text = text[size:]
	}
	return characters
}

// An alphabet gives each character a symbol, the number by which the matcher compares
// it. An ASCII character is its own symbol.
type alphabet struct {
	ascii   [utf8.RuneSelf]rune
	symbols map[string]rune // of the pattern's characters, by canonical spelling
}

// notInPattern is the symbol of the characters outside ASCII that the pattern lacks. It is ASCII,
// which the matcher looks up fastest. No other character has it, because a CR gets the symbol of an LF.
const notInPattern = '\r'

// newAlphabet returns the alphabet for a pattern, and the pattern's symbols.
func newAlphabet(characters []string, options literal.Options) (a *alphabet, symbols []rune) {
	a = &alphabet{symbols: map[string]rune{}}
	for b := range a.ascii {
		spelling := canonical([]byte{byte(b)}, options)
		a.ascii[b] = rune(spelling[0])
		a.symbols[spelling] = a.ascii[b]
	}
	for i, character := range characters {
		if _, known := a.symbols[character]; !known {
			a.symbols[character] = rune(utf8.RuneSelf + i)
		}
		symbols = append(symbols, a.symbols[character])
	}
	return a, symbols
}

// maxRemembered bounds the characters whose symbols a Finder remembers.
const maxRemembered = 1 << 14

// symbol returns the symbol of a character of the text.
func (f *Finder) symbol(character []byte) rune {
	if len(character) == 1 && character[0] < utf8.RuneSelf {
		return f.pattern.alphabet.ascii[character[0]]
	}
	if symbol, ok := f.remembered[string(character)]; ok {
		return symbol
	}
	symbol, ok := f.pattern.alphabet.symbols[canonical(character, f.pattern.options)]
	if !ok {
		symbol = notInPattern
	}
	if len(f.remembered) < maxRemembered {
		f.remembered[string(character)] = symbol
	}
	return symbol
}
