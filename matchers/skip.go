package matchers

import "findls/internal/simd"

// The skip loop jumps to the next shift at which three of the pattern's rarest
// bytes are in place. It never passes a match, so an algorithm may ask for a
// jump whenever it remembers nothing about the text ahead.

const (
	// jumpCost is the price of one jump, in bytes that a scalar loop gets
	// through in the same time.
	jumpCost = 12
	// maxCredit caps the credit that long jumps build up. So if the text changes
	// and jumps become short, the loop pauses within some hundred of them.
	maxCredit = 1024
	// pauseLength is how many bytes an algorithm scans without jumps once they
	// have stopped paying: so many that trying again costs a few percent.
	pauseLength = 16 << 10
)

// A skipper is the skip loop's state during one scan.
type skipper struct {
	probe  *simd.Probe
	credit int // bytes jumped, less the cost of jumping
	resume int // the shift at which the current pause ends
}

// skipLoop is the part of an algorithm that starts skippers.
type skipLoop struct{ probe simd.Probe }

func newSkipLoop(n needle) skipLoop {
	return skipLoop{probe: simd.NewProbe(n.bytes, n.ignoreCase)}
}

func (l *skipLoop) start(text []byte) skipper {
	if simd.Off() {
		return skipper{resume: len(text) + 1}
	}
	return skipper{probe: &l.probe, credit: maxCredit / 4}
}

// next returns the first shift, from this one on, that may match. If none does
// it returns len(text).
func (s *skipper) next(text []byte, shift int) int {
	if shift < s.resume {
		return shift
	}
	return s.jump(text, shift)
}

func (s *skipper) jump(text []byte, shift int) int {
	to := s.probe.Next(text, shift)
	if to < 0 {
		return len(text)
	}
	s.credit = min(maxCredit, s.credit+to-shift-jumpCost)
	if s.credit < 0 {
		s.credit, s.resume = maxCredit/4, to+pauseLength
	}
	return to
}
