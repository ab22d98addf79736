package rank

import "strings"

// isNameByte counts all characters outside ASCII as letters.
func isNameByte(b byte) bool {
	return 'a' <= b|0x20 && b|0x20 <= 'z' || '0' <= b && b <= '9' || b == '_' || b >= 0x80
}

func isBlank(b byte) bool { return b == ' ' || b == '\t' }

func isBreak(b byte) bool { return b == '\n' || b == '\r' }

func trimLeft(text string) string {
	for text != "" && isBlank(text[0]) {
		text = text[1:]
	}
	return text
}

func trimRight(text string) string {
	for text != "" && isBlank(text[len(text)-1]) {
		text = text[:len(text)-1]
	}
	return text
}

// cutFirstWord splits off the word that a text starts with, which may be empty.
func cutFirstWord(text string) (word, rest string) {
	end := 0
	for end < len(text) && isNameByte(text[end]) {
		end++
	}
	return text[:end], trimLeft(text[end:])
}

// cutLastWord splits off the word that a text ends with, which may be empty.
func cutLastWord(text string) (rest, word string) {
	start := len(text)
	for start > 0 && isNameByte(text[start-1]) {
		start--
	}
	return trimRight(text[:start]), text[start:]
}

func firstWord(text string) string {
	word, _ := cutFirstWord(text)
	return word
}

func lastWord(text string) string {
	_, word := cutLastWord(text)
	return word
}

func startsWithAny(text, bytes string) bool {
	return text != "" && strings.IndexByte(bytes, text[0]) >= 0
}

func endsWithAny(text, bytes string) bool {
	return text != "" && strings.IndexByte(bytes, text[len(text)-1]) >= 0
}

// withoutEarlierNames drops the names that come before the last of a list, as a and b of "var a, b,".
func withoutEarlierNames(before string) string {
	for strings.HasSuffix(before, ",") {
		rest, name := cutLastWord(before[:len(before)-1])
		if name == "" {
			break
		}
		before = rest
	}
	return before
}

// A set is some words.
type set map[string]bool

func setOf(words string) set {
	s := set{}
	for word := range strings.FieldsSeq(words) {
		s[word] = true
	}
	return s
}

// skip drops the set's words from the start of a text.
func (s set) skip(text string) string {
	for {
		word, rest := cutFirstWord(text)
		if !s[word] {
			return text
		}
		text = rest
	}
}

// hasWordOf reports whether a text holds one of the set's words.
func (s set) hasWordOf(text string) bool {
	for text != "" {
		word, rest := cutFirstWord(text)
		if s[word] {
			return true
		}
		if word == "" {
			rest = text[1:]
		}
		text = rest
	}
	return false
}
