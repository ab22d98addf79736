package matchers

// naive tries every shift in turn, in O(nm) time. It is the reference that the
// other algorithms are tested against.
type naive struct{ needle }

func (m naive) Scan(text []byte, visit func(shift int) Verdict) {
	for shift := 0; shift+len(m.bytes) <= len(text); shift++ {
		if !m.occursAt(text, shift) {
			continue
		}
		switch visit(shift) {
		case Stop:
			return
		case AfterMatch:
			shift += len(m.bytes) - 1
		}
	}
}
