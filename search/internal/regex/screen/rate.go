package screen

import (
	"math"
	"unicode/utf8"

	"findls/internal/simd"
)

// A rate estimates the share of a text's places at which some steps leave a marker. It
// only decides what is tried, and in which order.

const (
	// Above maxRate a screen would pass nearly every line.
	maxRate = 0.1
	// earlySteps is how many steps should leave no marker in most windows.
	earlySteps = 3
)

func (s *Screen) rate(steps []step) float64 {
	product := 1.0
	for _, st := range steps {
		switch st.kind {
		case run:
			// The bytes of a class come in runs, so each further one says less.
			product *= math.Pow(share(&s.masks[st.one].set), math.Sqrt(float64(st.least)))
		case either:
			sum := 0.0
			for _, branch := range st.branches {
				sum += s.rate(branch)
			}
			product *= min(1, sum)
		case after, before:
			product *= share(&s.masks[st.one].set)
		}
	}
	return product
}

// share estimates how much of an ASCII text is in a set.
func share(set *simd.Set) float64 {
	var inside, all float32
	for b := range byte(utf8.RuneSelf) {
		all += simd.Frequency(b, false)
		if set.Has(b) {
			inside += simd.Frequency(b, false)
		}
	}
	return float64(inside / all)
}

// rarestTail returns the tail of some steps whose first few steps rule out the most. It
// returns nil if no tail does much better than the whole.
func (s *Screen) rarestTail(steps []step) (tail []step) {
	early := func(steps []step) float64 { return s.rate(steps[:min(earlySteps, len(steps))]) }
	const gain = 10 // less does not pay for taking the steps twice where there is a hit
	lowest := early(steps) / gain
	for i := 1; i < len(steps); i++ {
		rest := trimmed(steps[i:])
		if rate := early(rest); rate < lowest {
			tail, lowest = rest, rate
		}
	}
	return tail
}
