package backtrack

import (
	"context"
	"fmt"

	"findls/internal/fault"
)

// A budget stops a pattern that backtracks without end, and lets ordinary work go on.
//
// Each attempt has an allowance of steps. It may run the whole program once for each byte
// that it reads, so a long line or a long pattern alone is never a reason to refuse.
// Up to a bound it may also take quadratic time, as (.+).*\1 does. The steps beyond the
// allowance come out of a credit, which starts at fault.BacktrackingLimit and to which
// each attempt adds a little. So the size of a workspace alone never uses the credit up.
// One exponential attempt does, and so do many attempts that each exceed their allowance.
type budget struct {
	ctx          context.Context
	credit       int
	stepsPerByte int

	// The running attempt.
	steps               int
	leftmost, rightmost int // the least and the greatest offset that it has been at

	untilCheck int // steps, over all attempts
	err        error
}

const (
	minStepsPerByte   = 32
	stepsPerBytePair  = 8
	maxQuadraticBytes = 2000
	creditPerAttempt  = 4096
	// checkInterval is about a third of a millisecond.
	checkInterval = 1 << 16
	// bytesPerStep is how much a run or a comparison covers in the time of one step.
	bytesPerStep = 4
)

func newBudget(ctx context.Context, instructions int) budget {
	return budget{ctx: ctx, credit: fault.BacktrackingLimit.Max, stepsPerByte: max(minStepsPerByte, instructions)}
}

func (b *budget) startAttempt(at int) {
	b.steps, b.leftmost, b.rightmost = 0, at, at
}

func (b *budget) endAttempt() {
	b.credit = min(fault.BacktrackingLimit.Max, b.credit+creditPerAttempt-b.excess())
}

// excess returns the steps that the attempt has taken beyond its allowance.
func (b *budget) excess() int {
	read := 1 + b.rightmost - b.leftmost
	quadratic := min(read, maxQuadraticBytes)
	return max(0, b.steps-b.stepsPerByte*read-stepsPerBytePair*quadratic*quadratic)
}

// spend counts steps that have led to an offset, and reports whether work may go on.
func (b *budget) spend(steps, at int) bool {
	b.steps += steps
	b.leftmost, b.rightmost = min(b.leftmost, at), max(b.rightmost, at)
	b.untilCheck -= steps
	return b.untilCheck > 0 || b.check()
}

func (b *budget) check() bool {
	switch {
	case b.err != nil:
	case b.ctx.Err() != nil:
		b.err = b.ctx.Err()
	case b.excess() > b.credit:
		b.err = fmt.Errorf("the pattern backtracks too much: %w; make its repeats possessive, as in a++, or let fewer of them match the same text",
			&fault.LimitError{Limit: fault.BacktrackingLimit})
	default:
		b.untilCheck = checkInterval
	}
	return b.err == nil
}

// stop ends all work with an error.
func (b *budget) stop(err error) {
	b.err, b.untilCheck = err, 0
}
