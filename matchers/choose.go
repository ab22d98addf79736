package matchers

import "fmt"

// Choose returns the algorithm that suits a pattern, and the reason in words.
func Choose(pattern []byte, ignoreCase bool) (algorithm Algorithm, reason string) {
	length, border := len(pattern), 0
	for _, b := range borders(newNeedle(pattern, ignoreCase).bytes) {
		border = max(border, int(b))
	}
	switch {
	case border > 0 && 2*border >= length:
		return KMP, fmt.Sprintf("repetitive pattern: its prefix table reaches %d of %d bytes", border, length)
	case length <= exactBytes:
		return RabinKarp, fmt.Sprintf("short pattern: its fingerprint holds all of it, %d of at most %d bytes", length, exactBytes)
	}
	return BoyerMoore, fmt.Sprintf("long pattern: %d bytes allow long shifts", length)
}
