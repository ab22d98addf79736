package regex

import (
	"context"
	"slices"
	"unicode/utf8"

	"findls/internal/lines"
	"findls/search/internal/regex/backtrack"
)

// A Finder is one goroutine's means of searching for a Regex.
type Finder struct {
	regex       *Regex
	scanner     scanner
	capturer    capturer
	selector    selector
	backtracker *backtrack.Matcher // nil unless the Regex needs it

	// The running Find.
	text       []byte
	visit      func(start, end int) bool
	start, end int // of the latest match
}

// NewFinder returns a Finder that stops early once ctx is done.
func (r *Regex) NewFinder(ctx context.Context) *Finder {
	f := &Finder{
		regex:    r,
		scanner:  scanner{ctx: ctx, forward: newDFA(r.forward), backward: newDFA(r.backward), wholeWord: r.wholeWord},
		capturer: capturer{program: r.forward},
		selector: newSelector(r),
	}
	if r.backtracking != nil {
		f.backtracker = r.backtracking.NewMatcher(ctx)
	}
	return f
}

// Find calls visit with each match that lies between from and to, until visit
// returns false. Anchors and lookaround still see the rest of the text, which is
// whole lines. If that is known to be ASCII, saying so saves work.
func (f *Finder) Find(text []byte, ascii bool, from, to int, visit func(start, end int) bool) error {
	f.text, f.visit, f.end = text, visit, -1
	f.selector.reset(text, ascii, from, to)
	f.scanner.newText()
	for {
		start, end := f.selector.next()
		if start < 0 {
			return f.scanner.ctx.Err()
		}
		lastEnd := f.end
		if more, err := f.searchStretch(start, end); err != nil || !more {
			return err
		}
		f.selector.account(end-start, f.end != lastEnd)
	}
}

// searchStretch reports the matches of a stretch. It spares the backtracker the text
// in which the looser pattern of the DFA has no match.
func (f *Finder) searchStretch(from, to int) (more bool, err error) {
	if f.backtracker == nil {
		return f.findIn(from, to)
	}
	for at := from; at <= to; {
		looseEnd := f.scanner.findEnd(f.text, at, to)
		if looseEnd < 0 {
			break
		}
		if f.regex.reach > 0 {
			return f.findIn(at, to)
		}
		start, end := max(at, lines.Start(f.text, looseEnd)), min(to, lines.End(f.text, looseEnd))
		more, err = f.findIn(start, end)
		if !more || end == to {
			return more, err
		}
		at = lines.Next(f.text, end)
	}
	return true, nil
}

// findIn reports the matches between two offsets.
func (f *Finder) findIn(from, to int) (more bool, err error) {
	for at := from; at <= to; {
		attempt, start, end, err := f.findOne(at, to)
		if attempt < 0 {
			return err == nil, err
		}
		at = end
		if attempt == end {
			_, size := utf8.DecodeRune(f.text[end:])
			at += max(1, size)
		}
		// As in ripgrep and Go, no empty match touches the match before it.
		if start == end && end == f.end || attempt == end && f.isPastLastLine(end) && !f.regex.MatchesAtEnd {
			continue
		}
		f.start, f.end = start, end
		if !f.visit(start, end) {
			return false, nil
		}
	}
	return true, nil
}

// findOne returns the first match between two offsets. attempt is where matching began, which
// is before the match's start only with \K. It is -1 if there is no match.
func (f *Finder) findOne(from, to int) (attempt, start, end int, err error) {
	if f.backtracker != nil {
		attempt, err = f.backtracker.Find(f.text, from, to, f.regex.starts)
		groups := f.backtracker.Groups()
		return attempt, groups[0], groups[1], err
	}
	end = f.scanner.findEnd(f.text, from, to)
	if end < 0 {
		return -1, -1, -1, nil
	}
	start = f.scanner.findStart(f.text, from, end)
	return start, start, end, nil
}

// isPastLastLine reports whether an offset is after a final line break, or in an empty text.
func (f *Finder) isPastLastLine(at int) bool { return at == len(f.text) && lines.StartsAt(f.text, at) }

// Groups returns the start and end of each group of the match that is being
// visited, from group 0 on. Both are -1 for a group that took no part.
func (f *Finder) Groups() (bounds []int) {
	if f.backtracker != nil {
		return slices.Clone(f.backtracker.Groups())
	}
	return f.capturer.groups(f.text, f.start, f.end, len(f.regex.Names))
}
