package matchers

// kmp is Knuth-Morris-Pratt. It keeps the length of the longest prefix of the
// pattern that ends at the current byte. On a mismatch that prefix falls back
// to its own longest border, so the scan never steps back in the text and takes
// O(n) time however the pattern repeats itself.
type kmp struct {
	needle
	skipLoop
	border []int32
}

func newKMP(n needle) *kmp {
	return &kmp{needle: n, skipLoop: newSkipLoop(n), border: borders(n.bytes)}
}

// borders returns the prefix table: at i, the length of the longest proper
// prefix of pattern[:i+1] that is also its suffix.
func borders(pattern []byte) []int32 {
	border := make([]int32, len(pattern))
	var length int32
	for i := 1; i < len(pattern); i++ {
		for length > 0 && pattern[i] != pattern[length] {
			length = border[length-1]
		}
		if pattern[i] == pattern[length] {
			length++
		}
		border[i] = length
	}
	return border
}

func (m *kmp) Scan(text []byte, visit func(shift int) Verdict) {
	pattern, skip := m.bytes, m.start(text)
	matched := 0
	for at := 0; at < len(text); at++ {
		if matched == 0 {
			at = skip.next(text, at)
			if at >= len(text) {
				return
			}
		}
		b := m.fold[text[at]]
		for matched > 0 && b != pattern[matched] {
			matched = int(m.border[matched-1])
		}
		if b == pattern[matched] {
			matched++
		}
		if matched < len(pattern) {
			continue
		}
		switch visit(at + 1 - matched) {
		case Stop:
			return
		case AfterMatch:
			matched = 0
		case NextShift:
			matched = int(m.border[matched-1])
		}
	}
}
