package replace

import (
	"bytes"
	"unicode"

	"findls/internal/chars"
)

// PreserveCase returns a copy of a replacement in the case of the text it
// replaces: lower, UPPER or Title. If - and _ cut both into as many parts, each
// part follows its counterpart. One without letters, as in UTF_8, follows a whole
// that is all in one case.
func PreserveCase(old, replacement []byte) (result []byte) {
	oldParts, newParts := parts(old), parts(replacement)
	mixed := bytes.ContainsFunc(old, unicode.IsLower) && bytes.ContainsFunc(old, chars.IsCapital)
	if !mixed || len(oldParts) != len(newParts) {
		oldParts, newParts = [][]byte{old}, [][]byte{replacement}
	}
	for i, part := range newParts {
		result = append(result, inCaseOf(oldParts[i], part)...)
	}
	return result
}

// parts cuts text after each - and _.
func parts(text []byte) (all [][]byte) {
	for {
		end := bytes.IndexAny(text, "-_") + 1
		if end == 0 {
			return append(all, text)
		}
		all, text = append(all, text[:end]), text[end:]
	}
}

func hasCase(r rune) bool { return unicode.IsLower(r) || chars.IsCapital(r) }

func inCaseOf(model, text []byte) []byte {
	modelStart, start := bytes.IndexFunc(model, hasCase), bytes.IndexFunc(text, hasCase)
	switch firstCapital := bytes.IndexFunc(model, chars.IsCapital); {
	case modelStart < 0 || start < 0:
		return text
	case firstCapital < 0:
		return bytes.ToLower(text)
	case !bytes.ContainsFunc(model, unicode.IsLower):
		return bytes.ToUpper(text)
	default:
		// Only the first letter follows, so newName becomes NewName. A replacement
		// in capitals has no humps to keep.
		first, all := byte('l'), byte(0)
		if firstCapital == modelStart {
			first = 'u'
		}
		if !bytes.ContainsFunc(text, unicode.IsLower) {
			all = 'L'
		}
		return append(text[:start:start], recased(text[start:], first, all)...)
	}
}
