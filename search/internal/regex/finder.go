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
	filter      filter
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
		filter:   filter{prefilter: r.prefilter},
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
	f.filter.reset(text, ascii)
	f.scanner.newText()
	for at := from; at <= to; {
		start, end := f.nextStretch(at, to)
		if start < 0 {
			break
		}
		if more, err := f.findIn(start, end); err != nil || !more {
			return err
		}
		if end == to {
			break
		}
		at = lines.Next(text, end)
	}
	return f.scanner.ctx.Err()
}

// nextStretch returns the next stretch of text between two offsets that is worth
// searching, or -1. A stretch is one line without its line break, or all the rest.
func (f *Finder) nextStretch(from, to int) (start, end int) {
	for at := from; at <= to; at = lines.Next(f.text, end) {
		start, end = at, to
		if f.regex.prefilter != nil {
			start, end = f.around(f.nextHit(at), at, to)
		}
		if start < 0 || f.backtracker == nil {
			return start, end
		}
		if looseEnd := f.scanner.findEnd(f.text, start, end); looseEnd >= 0 {
			return f.around(looseEnd, start, end)
		}
		if end == to {
			break
		}
	}
	return -1, -1
}

// nextHit returns where the prefilter finds something that a match at or after an
// offset may need, or -1. A lookbehind's literal may come before the offset.
func (f *Finder) nextHit(at int) int {
	if f.regex.Multiline {
		return f.filter.next(0)
	}
	return f.filter.next(lines.Start(f.text, at))
}

// around returns the least stretch between from and to that must be searched for a
// match on the line of an offset, or -1.
func (f *Finder) around(offset, from, to int) (start, end int) {
	if offset < 0 {
		return -1, -1
	}
	if f.regex.Multiline {
		return from, to
	}
	start, end = max(from, lines.Start(f.text, offset)), min(to, lines.End(f.text, offset))
	if start > end {
		return -1, -1
	}
	return start, end
}

// findIn reports the matches of a stretch.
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

// findOne returns the first match between two offsets, and where the attempt at it
// started, which is earlier only with \K. That is -1 if there is none.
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
