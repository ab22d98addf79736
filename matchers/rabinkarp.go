package matchers

const (
	// exactBytes is the longest pattern whose base-256 fingerprint fits a word.
	// Up to there, equal fingerprints are equal bytes.
	exactBytes = 8
	// longBase serves longer patterns. Modulo 2^64 a power of two would forget
	// all but the last bytes; a large odd number forgets none.
	longBase = 0x100000001b3
)

// rabinKarp reads each window of the text as a number modulo 2^64, and gets the
// next window's from this one's in constant time. Where that fingerprint equals
// the pattern's, the bytes are compared, unless the pattern is within exactBytes.
type rabinKarp struct {
	needle
	skipLoop
	base    uint64
	leaving uint64 // base^len(bytes): the weight of the byte that has just left the window
	want    uint64
}

func newRabinKarp(n needle) *rabinKarp {
	m := &rabinKarp{needle: n, skipLoop: newSkipLoop(n), base: 256, leaving: 1}
	if len(n.bytes) > exactBytes {
		m.base = longBase
	}
	for range n.bytes {
		m.leaving *= m.base
	}
	m.want = m.fingerprint(n.bytes)
	return m
}

func (m *rabinKarp) fingerprint(window []byte) (sum uint64) {
	for _, b := range window {
		sum = sum*m.base + uint64(m.fold[b])
	}
	return sum
}

func (m *rabinKarp) Scan(text []byte, visit func(shift int) Verdict) {
	length, skip := len(m.bytes), m.start(text)
	last := len(text) - length
	for shift := skip.next(text, 0); shift <= last; shift = skip.next(text, shift) {
		// A fresh fingerprint costs a window's worth of rolling. Rolling that far
		// before the next jump keeps long patterns linear.
		until := max(shift+length/exactBytes, skip.resume)
		var hit bool
		sum := m.fingerprint(text[shift : shift+length])
		for {
			shift, hit = m.roll(text, shift, min(until, last), sum)
			if !hit {
				shift++
				break
			}
			verdict := NextShift
			if length <= exactBytes || m.occursAt(text, shift) {
				verdict = visit(shift)
			}
			if verdict == Stop {
				return
			}
			if verdict == AfterMatch {
				shift += length
				break
			}
			shift++
			if shift > min(until, last) {
				break
			}
			sum = m.slide(m.want, text[shift-1], text[shift+length-1])
		}
	}
}

// roll moves the window on from shift, whose fingerprint is sum, until the
// fingerprint is the pattern's or the shift is last.
func (m *rabinKarp) roll(text []byte, shift, last int, sum uint64) (stopped int, hit bool) {
	entering := text[len(m.bytes):]
	for ; sum != m.want && shift < last; shift++ {
		sum = m.slide(sum, text[shift], entering[shift])
	}
	return shift, sum == m.want
}

func (m *rabinKarp) slide(sum uint64, out, in byte) uint64 {
	return sum*m.base + (uint64(m.fold[in]) - m.leaving*uint64(m.fold[out]))
}
