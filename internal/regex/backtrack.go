package regex

import (
	"context"
	"errors"
	"fmt"
	"regexp/syntax"
	"slices"
	"sync"
	"time"
	"unicode/utf8"

	"github.com/dlclark/regexp2/v2"

	"findls/internal/limit"
)

// A backtracker is a pattern for package regexp2, and the time it has left.
type backtracker struct {
	source string
	// deadline is set by the first use, and holds for all goroutines of the request.
	deadline func() time.Time
}

func (b *backtracker) compile() (*regexp2.Regexp, error) {
	const slotSize = 8
	return regexp2.Compile(b.source, regexp2.OptionMaxBacktrackingStackSize(limit.BacktrackingStack.Max/slotSize))
}

// bytesPerInstruction relates the length of a source to the limit on programs.
const bytesPerInstruction = 16

func newBacktracker(tree *syntax.Regexp, crossesLines bool) (*backtracker, error) {
	b := &backtracker{
		source:   dotNetSyntax(tree, crossesLines),
		deadline: sync.OnceValue(func() time.Time { return time.Now().Add(limit.Backtracking.Duration()) }),
	}
	return b, limit.Program.Check(len(b.source) / bytesPerInstruction)
}

// A backtrackRun is one goroutine's use of a backtracker. regexp2 counts in
// runes, so it keeps one place in both units and moves that along.
type backtrackRun struct {
	*backtracker
	ctx    context.Context
	regexp *regexp2.Regexp // its own, as the timeout is a field of it

	text           []byte
	runes          []rune
	atByte, atRune int
	match          *regexp2.Match
}

// load makes the text from first on the subject of the next searches.
func (r *backtrackRun) load(text []byte, first int) {
	r.text, r.atByte, r.atRune = text, first, 0
	r.runes = slices.Grow(r.runes[:0], len(text)-first)
	for _, c := range string(text[first:]) {
		r.runes = append(r.runes, c)
	}
}

func (r *backtrackRun) offsetOf(index int) int {
	for ; r.atRune < index; r.atRune++ {
		r.atByte += utf8.RuneLen(r.runes[r.atRune])
	}
	for ; r.atRune > index; r.atRune-- {
		r.atByte -= utf8.RuneLen(r.runes[r.atRune-1])
	}
	return r.atByte
}

func (r *backtrackRun) indexOf(offset int) int {
	for r.atByte > offset {
		r.offsetOf(r.atRune - 1)
	}
	for r.atByte < offset {
		r.offsetOf(r.atRune + 1)
	}
	return r.atRune
}

// find returns the first match from an offset on, or an end of -1.
func (r *backtrackRun) find(from int) (start, end int, err error) {
	if r.regexp == nil {
		if r.regexp, err = r.compile(); err != nil {
			return 0, -1, fmt.Errorf("the backtracking engine refused the pattern: %.200w", err)
		}
	}
	// A running match cannot be cancelled, only timed out. So it gets a short
	// time at first, and longer ones for as long as it is still wanted.
	for allowed := 200 * time.Millisecond; ; allowed *= 3 {
		left := time.Until(r.deadline())
		if left <= 0 {
			return 0, -1, fmt.Errorf("the pattern backtracks too much: %w", &limit.Error{Limit: limit.Backtracking})
		}
		r.regexp.MatchTimeout = min(allowed, left)
		r.match, err = r.regexp.FindRunesMatchStartingAt(r.runes, r.indexOf(from))
		switch {
		case r.ctx.Err() != nil:
			return 0, -1, r.ctx.Err()
		case errors.Is(err, regexp2.ErrMatchTimeout):
			continue
		case errors.Is(err, regexp2.ErrBacktrackingStackLimit):
			return 0, -1, &limit.Error{Limit: limit.BacktrackingStack}
		case r.match == nil:
			return 0, -1, err
		}
		return r.offsetOf(r.match.RuneIndex), r.offsetOf(r.match.RuneIndex + r.match.RuneLength), nil
	}
}

func (r *backtrackRun) groups(count int) []int {
	bounds := slices.Repeat([]int{-1}, 2*count)
	for i := range count {
		if group := r.match.GroupByNumber(i); group != nil && len(group.Captures) > 0 {
			bounds[2*i], bounds[2*i+1] = r.offsetOf(group.RuneIndex), r.offsetOf(group.RuneIndex+group.RuneLength)
		}
	}
	return bounds
}
