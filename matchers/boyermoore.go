package matchers

// boyerMoore compares each window from its right end, and on a mismatch takes
// the longer of two safe shifts: the bad-character rule's and the strong
// good-suffix rule's. After a match, Galil's rule does not compare again what
// the next window shares with this one, which keeps the scan linear when a
// periodic pattern matches everywhere.
type boyerMoore struct {
	needle
	skipLoop
	rightmost  [256]int32 // the last index of each byte in the pattern, or -1
	goodSuffix []int32    // the shift after a mismatch at each index
}

func newBoyerMoore(n needle) *boyerMoore {
	m := &boyerMoore{needle: n, skipLoop: newSkipLoop(n), goodSuffix: goodSuffixShifts(n.bytes)}
	for b := range m.rightmost {
		m.rightmost[b] = -1
	}
	for i, b := range n.bytes {
		m.rightmost[b] = int32(i)
	}
	return m
}

// suffixLengths returns, for each i, the length of the longest suffix of the
// pattern that also ends at i. It is the Z algorithm run from the right.
func suffixLengths(pattern []byte) []int32 {
	last := len(pattern) - 1
	lengths := make([]int32, len(pattern))
	lengths[last] = int32(len(pattern))
	left, right := last, last // pattern[left+1 : right+1] is the leftmost suffix seen
	for i := last - 1; i >= 0; i-- {
		n := 0
		if i > left {
			n = min(i-left, int(lengths[last-(right-i)]))
		}
		for n <= i && pattern[i-n] == pattern[last-n] {
			n++
		}
		lengths[i] = int32(n)
		if i-n < left {
			left, right = i-n, i
		}
	}
	return lengths
}

// goodSuffixShifts returns, for a mismatch at each index, the least shift that
// keeps the matched suffix matching and brings another byte to the mismatch.
func goodSuffixShifts(pattern []byte) []int32 {
	length := len(pattern)
	lengths, shifts := suffixLengths(pattern), make([]int32, length)
	// Where the suffix does not recur, the longest prefix that ends it lines up.
	border := 0
	for matched := range length {
		if matched > 0 && int(lengths[matched-1]) == matched {
			border = matched
		}
		shifts[length-1-matched] = int32(length - border)
	}
	for end, matched := range lengths[:length-1] {
		shifts[length-1-int(matched)] = int32(length - 1 - end)
	}
	return shifts
}

func (m *boyerMoore) Scan(text []byte, visit func(shift int) Verdict) {
	pattern, skip := m.bytes, m.start(text)
	period := int(m.goodSuffix[0])
	known := 0 // this many bytes at the window's start are known to match
	for shift := 0; ; {
		if known == 0 {
			shift = skip.next(text, shift)
		}
		if shift+len(pattern) > len(text) {
			return
		}
		window, i := text[shift:shift+len(pattern)], len(pattern)-1
		for i >= known && m.fold[window[i]] == pattern[i] {
			i--
		}
		if i >= known {
			badCharacter := i - int(m.rightmost[m.fold[window[i]]])
			shift, known = shift+max(badCharacter, int(m.goodSuffix[i])), 0
			continue
		}
		switch visit(shift) {
		case Stop:
			return
		case AfterMatch:
			shift, known = shift+len(pattern), 0
		case NextShift:
			shift, known = shift+period, len(pattern)-period
		}
	}
}
