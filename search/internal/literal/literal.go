// Package literal finds a literal pattern in text as a reader sees it. A letter with
// an accent matches whether it is one character or two, and any line break matches any
// other. Options ignore case or accents, or ask for whole words.
//
// The matchers compare bytes, and ignore only the case of ASCII letters. So a search
// has three steps:
//
//   - Compile puts the pattern in its canonical spelling: decomposed, with LF for each
//     line break, and without what the options ignore. It also lists the other
//     spellings of each part of the pattern.
//   - Find rewrites those spellings in the text (see package respell), and runs a
//     matcher on the result.
//   - The matcher reports shifts, the offsets at which the bytes are equal. Each is
//     converted back to the original text, and is a match if it starts and ends at a
//     proper boundary there.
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
	Reason    string // why that algorithm is used, in words for the user
	Canonical []byte // the spelling that the matcher looks for
	Multiline bool   // Canonical has a line break
	ASCII     bool   // Canonical is all ASCII

	options Options
	matcher matchers.Matcher // nil if Canonical is empty
	rules   *respell.Rules
}

// Compile prepares a pattern. An empty one finds nothing.
func Compile(pattern string, options Options) (*Pattern, error) {
	canonical := []byte(options.canonical(pattern))
	p := &Pattern{
		Algorithm: options.Algorithm,
		Reason:    "asked for by name",
		Canonical: canonical,
		Multiline: bytes.IndexByte(canonical, '\n') >= 0,
		ASCII:     simd.IsASCII(canonical),
		options:   options,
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

// A Finder searches for a Pattern. It holds the state of a search, so each goroutine
// needs its own.
type Finder struct {
	ctx       context.Context
	pattern   *Pattern
	respelled respell.Text
	onShift   func(shift int) matchers.Verdict // checkShift, bound once so that Find allocates nothing

	// The arguments of the running Find.
	text     []byte
	from, to int
	visit    func(start, end int) bool

	start, end int // of the latest match

	// Find scans the respelled text in pieces, and checks for cancellation between
	// them. These are the offsets of the current piece and of the next one.
	piece, nextPiece int
}

// NewFinder returns a Finder that stops early once ctx is done.
func (p *Pattern) NewFinder(ctx context.Context) *Finder {
	f := &Finder{ctx: ctx, pattern: p}
	f.onShift = f.checkShift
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
		rules = nil // in ASCII only line breaks have other spellings
	}
	rules.Apply(&f.respelled, text[from:])
	f.text, f.from, f.to, f.visit = text, from, to, visit
	respelled := f.respelled.Bytes
	shifts := p.shiftsPerPiece()
	for f.piece = 0; f.piece < len(respelled) && f.ctx.Err() == nil; f.piece = f.nextPiece {
		f.nextPiece = f.piece + shifts
		// A match at the last shift of this piece reaches into the next.
		end := min(len(respelled), f.nextPiece+len(p.Canonical)-1)
		p.matcher.Scan(respelled[f.piece:end], f.onShift)
	}
	return f.ctx.Err()
}

// Groups returns the start and end of the match that is being visited, its only group.
func (f *Finder) Groups() []int { return []int{f.start, f.end} }

// comparisons is about how many bytes a scan compares between two checks for
// cancellation. It is a few milliseconds of work. Tests shrink it.
var comparisons = 8 << 20

// shiftsPerPiece returns how many shifts to try between two checks for cancellation.
// It is fewer for the algorithms that may compare the whole pattern at each shift.
func (p *Pattern) shiftsPerPiece() int {
	if p.Algorithm == matchers.Naive || p.Algorithm == matchers.RabinKarp {
		return 1 + comparisons/len(p.Canonical)
	}
	return comparisons
}

// checkShift takes a shift in the current piece, and visits it if it is a match in the
// original text.
func (f *Finder) checkShift(shift int) matchers.Verdict {
	p := f.pattern
	shift += f.piece
	start, startOK := f.respelled.Original(shift)
	end, endOK := f.respelled.Original(shift + len(p.Canonical))
	start, end = f.from+start, f.from+end
	// A match may not start or end inside a character, or leave out a mark that composes with its last one.
	if !startOK || !endOK || chars.Composes(f.text, end) {
		return matchers.NextShift
	}
	if p.options.WholeWord && (chars.InsideWord(f.text, start) || chars.InsideWord(f.text, end)) {
		return matchers.NextShift
	}
	f.start, f.end = start, end
	switch {
	case end > f.to || !f.visit(start, end):
		f.nextPiece = len(f.respelled.Bytes) // this ends the loop in Find
		return matchers.Stop
	case p.options.Overlapping:
		return matchers.NextShift
	}
	f.nextPiece = max(f.nextPiece, shift+len(p.Canonical))
	return matchers.AfterMatch
}
