package matchers

// A needle is a pattern together with its way of comparing bytes. Text is
// never copied to ignore case: each byte goes through fold as it is read.
type needle struct {
	bytes      []byte // folded
	fold       *[256]byte
	ignoreCase bool
}

var keepCase, lowerCase = func() (keep, lower [256]byte) {
	for b := range keep {
		keep[b], lower[b] = byte(b), byte(b)
		if 'A' <= b && b <= 'Z' {
			lower[b] += 'a' - 'A'
		}
	}
	return keep, lower
}()

func newNeedle(pattern []byte, ignoreCase bool) needle {
	n := needle{bytes: make([]byte, len(pattern)), fold: &keepCase, ignoreCase: ignoreCase}
	if ignoreCase {
		n.fold = &lowerCase
	}
	for i, b := range pattern {
		n.bytes[i] = n.fold[b]
	}
	return n
}

// occursAt reports whether the needle is in text at a shift where it fits.
func (n *needle) occursAt(text []byte, shift int) bool {
	for i, b := range text[shift : shift+len(n.bytes)] {
		if n.fold[b] != n.bytes[i] {
			return false
		}
	}
	return true
}
