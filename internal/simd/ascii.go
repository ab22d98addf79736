package simd

import "unicode/utf8"

// ASCIIPrefix returns the number of ASCII bytes that text starts with.
func ASCIIPrefix(text []byte) int {
	at := 0
	if useVectors && len(text) >= block {
		at = asciiVector(&text[0], len(text))
	}
	for at+8 <= len(text) && load64(text, at)&highBits == 0 {
		at += 8
	}
	for at < len(text) && text[at] < utf8.RuneSelf {
		at++
	}
	return at
}

// IsASCII reports whether text holds nothing but ASCII.
func IsASCII(text []byte) bool { return ASCIIPrefix(text) == len(text) }
