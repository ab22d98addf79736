package replace

import (
	"bytes"
	"unicode"
	"unicode/utf8"

	"findls/internal/chars"
)

// PreserveCase returns a copy of a replacement in the case of the text it
// replaces: lower, UPPER or Title. If spaces, - and _ cut both into as many parts,
// each part follows its counterpart. A text that is all in one case, such as UTF_8,
// is not cut, so a part without letters takes that case too.
func PreserveCase(old, replacement []byte) (result []byte) {
	oldParts, newParts := [][]byte{old}, [][]byte{replacement}
	if bytes.ContainsFunc(old, unicode.IsLower) && bytes.ContainsFunc(old, chars.IsCapital) {
		for _, separates := range []func(rune) bool{isDashOrSpace, isDash, unicode.IsSpace} {
			if cutOld, cutNew := parts(old, separates), parts(replacement, separates); len(cutOld) == len(cutNew) && len(cutOld) > 1 {
				oldParts, newParts = cutOld, cutNew
				break
			}
		}
	}
	// Among words in mixed case, one capital alone is a title, as in "A Cat".
	amongWords := len(oldParts) > 1 && bytes.ContainsFunc(old, unicode.IsSpace)
	for i, part := range newParts {
		model := oldParts[i]
		if word := bytes.TrimSpace(model); amongWords && utf8.RuneCount(word) == 1 && bytes.ContainsFunc(word, chars.IsCapital) {
			model = []byte("Title")
		}
		result = append(result, inCaseOf(model, part)...)
	}
	return result
}

func isDash(r rune) bool { return r == '-' || r == '_' }

func isDashOrSpace(r rune) bool { return isDash(r) || unicode.IsSpace(r) }

// parts cuts text after each separator. A run of white space counts as one, and at
// either end of the text as none.
func parts(text []byte, separates func(rune) bool) (all [][]byte) {
	skipSpace := func(at int) int { return len(text) - len(bytes.TrimLeftFunc(text[at:], unicode.IsSpace)) }
	last := len(bytes.TrimRightFunc(text, unicode.IsSpace))
	start := 0
	for at := skipSpace(0); at < last; at = start {
		found := bytes.IndexFunc(text[at:last], separates)
		if found < 0 {
			break
		}
		end := max(at+found+1, skipSpace(at+found))
		all = append(all, text[start:end])
		start = end
	}
	return append(all, text[start:])
}

func hasCase(r rune) bool { return unicode.IsLower(r) || chars.IsCapital(r) }

func inCaseOf(model, text []byte) []byte {
	modelStart, start := bytes.IndexFunc(model, hasCase), bytes.IndexFunc(text, hasCase)
	firstCapital := bytes.IndexFunc(model, chars.IsCapital)
	switch {
	case modelStart < 0 || start < 0:
		return text
	case firstCapital < 0:
		return bytes.ToLower(text)
	case !bytes.ContainsFunc(model, unicode.IsLower):
		return bytes.ToUpper(text)
	}
	// Only the first letter follows, so newName becomes NewName. A replacement that
	// is all capitals has no inner ones worth keeping.
	first, all := lowerNext, noPiece
	if firstCapital == modelStart {
		first = upperNext
	}
	if !bytes.ContainsFunc(text, unicode.IsLower) {
		all = lowerFromHere
	}
	return append(text[:start:start], recased(text[start:], first, all)...)
}
