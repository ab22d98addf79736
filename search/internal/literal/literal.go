// Package literal finds a literal pattern in text as a reader sees it: in any
// case, either Unicode spelling and any line ending, and as a whole word.
//
// The matchers compare bytes and fold only ASCII. So the pattern is put in one
// canonical spelling, and whatever else could spell a part of it is respelled
// in the text before the matcher runs.
package literal

import (
	"bytes"
	"context"

	"findls/internal/chars"
	"findls/internal/simd"
	"findls/matchers"
	"findls/search/internal/respell"
)

// Options say what counts as a match.
type Options struct {
	IgnoreCase    bool
	IgnoreAccents bool
	WholeWord     bool
	Overlapping   bool
	Algorithm     matchers.Algorithm // empty to let matchers.Choose decide
}

// A Pattern is a prepared literal. It is safe for concurrent use.
type Pattern struct {
	Algorithm matchers.Algorithm
	Reason    string
	Canonical []byte // the spelling that the matcher looks for
	Multiline bool
	ASCII     bool // Canonical is

	options Options
	matcher matchers.Matcher // nil if Canonical is empty
	rules   *respell.Rules
}

// Compile prepares a pattern. An empty one finds nothing.
func Compile(pattern string, options Options) (*Pattern, error) {
	canonical := []byte(options.canonical(pattern))
	p := &Pattern{
		Algorithm: options.Algorithm, Reason: "asked for by name",
		Canonical: canonical, Multiline: bytes.IndexByte(canonical, '\n') >= 0, ASCII: simd.IsASCII(canonical),
		options: options,
	}
	if p.Algorithm == "" {
		p.Algorithm, p.Reason = matchers.Choose(canonical, options.IgnoreCase)
	}
	if len(canonical) == 0 {
		p.Reason = "an empty pattern finds nothing"
		return p, nil
	}
	var err error
	p.matcher, err = matchers.New(p.Algorithm, canonical, options.IgnoreCase)
	p.rules = respell.New(options.otherSpellings(pattern, string(canonical)))
	return p, err
}

// A Finder is one goroutine's means of searching for a Pattern.
type Finder struct {
	ctx       context.Context
	pattern   *Pattern
	respelled respell.Text
	judge     func(shift int) matchers.Verdict // bound once, so that Find allocates nothing

	// The arguments of the running Find.
	text     []byte
	from, to int
	visit    func(start, end int) bool

	start, end int // of the latest match

	// Where, in the respelled text, the piece that is being scanned starts, and the next will.
	piece, nextPiece int
}

// NewFinder returns a Finder that stops early once ctx is done.
func (p *Pattern) NewFinder(ctx context.Context) *Finder {
	f := &Finder{ctx: ctx, pattern: p}
	f.judge = f.judgeShift
	return f
}

// Find calls visit with each match that lies between from and to, until visit
// returns false. If text is known to be ASCII, saying so saves work.
func (f *Finder) Find(text []byte, ascii bool, from, to int, visit func(start, end int) bool) error {
	p := f.pattern
	if p.matcher == nil || ascii && !p.ASCII {
		return nil
	}
	rules := p.rules
	if ascii && !p.Multiline {
		rules = nil
	}
	rules.Apply(&f.respelled, text[from:])
	f.text, f.from, f.to, f.visit = text, from, to, visit
	text, shifts := f.respelled.Bytes, p.shiftsAtATime()
	for f.piece = 0; f.piece < len(text) && f.ctx.Err() == nil; f.piece = f.nextPiece {
		f.nextPiece = f.piece + shifts
		p.matcher.Scan(text[f.piece:min(len(text), f.nextPiece+len(p.Canonical)-1)], f.judge)
	}
	return f.ctx.Err()
}

// Groups returns the start and end of the match that is being visited, its only group.
func (f *Finder) Groups() []int { return []int{f.start, f.end} }

// comparisons is some milliseconds of work, after which a scan looks whether it
// is cancelled. Tests shrink it.
var comparisons = 8 << 20

// shiftsAtATime allows for the algorithms that may compare the whole pattern at each shift.
func (p *Pattern) shiftsAtATime() int {
	if p.Algorithm == matchers.Naive || p.Algorithm == matchers.RabinKarp {
		return 1 + comparisons/len(p.Canonical)
	}
	return comparisons
}

func (f *Finder) judgeShift(shift int) matchers.Verdict {
	p := f.pattern
	shift += f.piece
	start, startOK := f.respelled.Original(shift)
	end, endOK := f.respelled.Original(shift + len(p.Canonical))
	start, end = f.from+start, f.from+end
	if !startOK || !endOK || chars.Composes(f.text, end) {
		return matchers.NextShift
	}
	if p.options.WholeWord && (chars.InsideWord(f.text, start) || chars.InsideWord(f.text, end)) {
		return matchers.NextShift
	}
	f.start, f.end = start, end
	switch {
	case end > f.to || !f.visit(start, end):
		f.nextPiece = len(f.respelled.Bytes)
		return matchers.Stop
	case p.options.Overlapping:
		return matchers.NextShift
	}
	f.nextPiece = max(f.nextPiece, shift+len(p.Canonical))
	return matchers.AfterMatch
}
