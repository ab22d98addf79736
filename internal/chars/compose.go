package chars

import (
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// IsAccent reports whether r is a combining mark that decorates a letter. The
// vowel signs of Indic and Thai scripts are marks too, but they spell sounds.
func IsAccent(r rune) bool {
	const firstMark, lastCommonMark = 0x300, 0x36F
	const madda, hamzaBelow = 0x653, 0x655 // Unicode does not list these as diacritics, but writers leave them out
	if madda <= r && r <= hamzaBelow {
		return true
	}
	return r >= firstMark && unicode.Is(unicode.Mn, r) && (r <= lastCommonMark || unicode.Is(unicode.Diacritic, r))
}

// Composes reports whether what follows an offset joins what precedes it in
// one composed character, as an acute accent joins an e.
func Composes(text []byte, offset int) bool {
	const firstMarkLead = 0xCC // nothing below U+0300 joins what precedes it
	if offset == len(text) || text[offset] < firstMarkLead || norm.NFC.Properties(text[offset:]).BoundaryBefore() {
		return false
	}
	const reach = 128 // normalization itself looks at no more than 30 marks
	// Find the letter with its marks that lies around the offset.
	start, end := offset, offset
	for start > max(0, offset-reach) {
		_, size := utf8.DecodeLastRune(text[:start])
		start -= size
		if norm.NFC.Properties(text[start:]).BoundaryBefore() {
			break
		}
	}
	for end < min(len(text), offset+reach) {
		next := norm.NFC.Properties(text[end:])
		if next.BoundaryBefore() {
			break
		}
		end += next.Size()
	}
	// Something joins across the offset if the whole composes to fewer characters than its two parts do.
	composed := func(from, to int) int { return utf8.RuneCount(norm.NFC.Bytes(text[from:to])) }
	return composed(start, end) < composed(start, offset)+composed(offset, end)
}
