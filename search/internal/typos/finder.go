package typos

import (
	"context"
	"slices"

	"findls/internal/chars"
	"findls/internal/simd"
	"findls/matchers"
)

// A Finder searches for a Pattern. It holds the state of a search, so each goroutine
// needs its own.
type Finder struct {
	ctx          context.Context
	pattern      *Pattern
	matcher      *matchers.Approximate
	remembered   map[string]rune                              // the symbols of characters that it has met
	onOccurrence func(start, end, typos int) matchers.Verdict // judge, bound once so that Find allocates nothing

	// The running Find.
	text    []byte
	to      int
	stopped bool
	// The next hit of each kind, or to if there is none.
	nextPiece, nextNonASCII int

	// The window is the characters around one hit, or around several that lie close.
	symbols []rune
	offsets []int // where each starts in the text, and where the last ends
	judged  int   // how many of the characters the matcher has seen before
	dropped int   // how many characters have been dropped from the window's front

	chooser chooser
}

// maxWindow is by how many characters a window grows before the matcher runs. Tests shrink it.
var maxWindow = 4096

// NewFinder returns a Finder that stops early once ctx is done.
func (p *Pattern) NewFinder(ctx context.Context) *Finder {
	f := &Finder{ctx: ctx, pattern: p, matcher: matchers.NewApproximate(p.symbols, p.maxTypos), remembered: map[string]rune{}}
	f.onOccurrence = f.judge
	return f
}

// Groups returns the start and end of the match that is being visited, its only group.
func (f *Finder) Groups() []int { return []int{f.chooser.latest.start, f.chooser.latest.end} }

// Find calls visit with each match that lies between from and to, until visit
// returns false. If text is known to be ASCII, saying so saves work.
func (f *Finder) Find(text []byte, ascii bool, from, to int, visit func(start, end int) bool) error {
	if !startsCharacter(text, from) {
		from = nextCharacter(text, from)
	}
	for to > from && !startsCharacter(text, to) {
		to--
	}
	f.text, f.to = text, to
	f.stopped = false
	f.nextPiece, f.nextNonASCII = -1, -1
	if ascii {
		f.nextNonASCII = to
	}
	f.chooser.reset(visit)
	f.startWindow(from)
	for from < to && f.windowEnd() < to && !f.stopped {
		hit := f.nextHit(from)
		if hit == to {
			break
		}
		from = f.cover(hit)
	}
	f.finishWindow()
	return f.ctx.Err()
}

// nextHit returns the first offset, from this one on, around which the matcher must
// run. If there is none it returns f.to.
func (f *Finder) nextHit(from int) int {
	if f.nextNonASCII < from {
		f.nextNonASCII = from + simd.ASCIIPrefix(f.text[from:f.to])
	}
	if f.nextPiece < from {
		f.nextPiece = f.findPiece(from)
	}
	return min(f.nextPiece, f.nextNonASCII)
}

func (f *Finder) findPiece(from int) int {
	const triesPerCheck = 1 << 12 // for cancellation
	pieces := f.pattern.pieces
	for tries := 1; pieces.sieve != nil; tries++ {
		at := pieces.sieve.Next(f.text[:f.to], from)
		if at < 0 || tries%triesPerCheck == 0 && f.ctx.Err() != nil {
			break
		}
		if pieces.isHit(f.text, at) {
			return at
		}
		from = at + 1
	}
	return f.to
}

// cover brings into the window every candidate that holds a hit. It returns the offset
// before which later hits are covered too.
func (f *Finder) cover(hit int) (covered int) {
	reach := f.pattern.longestMatch()
	ahead := reach
	if start := f.backUp(hit, reach); start > f.windowEnd() {
		f.finishWindow()
		f.startWindow(start)
	} else {
		ahead += reach // where hits are dense, looking for each costs more than it saves
	}
	if len(f.symbols)-f.judged > maxWindow {
		f.slideWindow()
	}
	for f.windowEnd() <= hit {
		f.appendCharacter()
	}
	for ; ahead > 0 && f.windowEnd() < f.to; ahead-- {
		f.appendCharacter()
	}
	return max(hit+1, f.offsets[max(0, len(f.symbols)-reach)])
}

// backUp returns the start of the character that is count before the one at an offset,
// but stops at the window.
func (f *Finder) backUp(at, count int) int {
	for ; at > f.windowEnd(); at-- {
		if !startsCharacter(f.text, at) {
			continue
		}
		if count == 0 {
			break
		}
		count--
	}
	return at
}

func (f *Finder) windowEnd() int { return f.offsets[len(f.symbols)] }

func (f *Finder) startWindow(at int) {
	f.symbols = f.symbols[:0]
	f.offsets = append(f.offsets[:0], at)
	f.judged, f.dropped = 0, 0
}

func (f *Finder) appendCharacter() {
	start := f.windowEnd()
	end := nextCharacter(f.text, start)
	f.symbols = append(f.symbols, f.symbol(f.text[start:end]))
	f.offsets = append(f.offsets, end)
}

func (f *Finder) runMatcher() {
	f.stopped = f.stopped || f.ctx.Err() != nil
	if !f.stopped {
		f.matcher.Scan(f.symbols, f.onOccurrence)
	}
}

// finishWindow visits the remaining matches of a window that will not grow.
func (f *Finder) finishWindow() {
	f.runMatcher()
	f.stopped = f.stopped || !f.chooser.settleAll()
}

// slideWindow visits the matches that are certain by now, and keeps only the characters
// at which a later candidate may start.
func (f *Finder) slideWindow() {
	reach := f.pattern.longestMatch()
	f.runMatcher()
	f.stopped = f.stopped || !f.chooser.settle(f.dropped+len(f.symbols)-ranks*reach)
	drop := max(0, len(f.symbols)-reach)
	f.symbols = slices.Delete(f.symbols, 0, drop)
	f.offsets = slices.Delete(f.offsets, 0, drop)
	f.dropped += drop
	f.judged = len(f.symbols)
}

// judge takes some characters of the window that are close to the pattern, and passes
// them to the chooser if they are a candidate.
func (f *Finder) judge(first, end, typos int) matchers.Verdict {
	if f.ctx.Err() != nil {
		f.stopped = true
		return matchers.Stop
	}
	if end <= f.judged || f.offsets[first] < f.chooser.latest.end || !f.isCandidate(first, end) {
		return matchers.NextShift
	}
	f.chooser.add(candidate{start: f.offsets[first], end: f.offsets[end], place: f.dropped + first, length: end - first, typos: typos})
	if typos > 0 {
		return matchers.NextShift
	}
	// Nothing later can beat an exact match, so all up to here is decided.
	if !f.chooser.settleAll() {
		f.stopped = true
		return matchers.Stop
	}
	return matchers.AfterMatch
}

func (f *Finder) isCandidate(first, end int) bool {
	p := f.pattern
	switch {
	case p.startsWithWord && !isWord(f.text[f.offsets[first]:]), p.endsWithWord && !isWord(f.text[f.offsets[end-1]:]):
		return false
	case p.options.WholeWord && (chars.InsideWord(f.text, f.offsets[first]) || chars.InsideWord(f.text, f.offsets[end])):
		return false
	}
	return p.Multiline || !slices.Contains(f.symbols[first:end], '\n')
}
