package regex

import (
	"context"
	"unicode/utf8"

	"findls/internal/lines"
	"findls/internal/respell"
)

var lineBreaks = respell.New(respell.LineBreakRules())

// A Finder is one goroutine's means of searching for a Regex.
type Finder struct {
	regex     *Regex
	scanner   scanner
	capturer  capturer
	filter    filter
	backtrack *backtrackRun // nil unless the Regex needs it

	// The running Find.
	plain      respell.Text // the text, with LF for every line break
	visit      func(start, end int) bool
	start, end int // of the latest match, in plain
}

// NewFinder returns a Finder that stops early once ctx is done.
func (r *Regex) NewFinder(ctx context.Context) *Finder {
	f := &Finder{
		regex: r, capturer: capturer{program: r.forward}, filter: filter{prefilter: r.prefilter},
		scanner: scanner{ctx: ctx, forward: newDFA(r.forward), backward: newDFA(r.backward)},
	}
	if r.backtracking != nil {
		f.backtrack = &backtrackRun{backtracker: r.backtracking, ctx: ctx}
	}
	return f
}

// Find calls visit with each match that starts at or after from, until visit
// returns false. The text is whole lines. If it is known to be ASCII, saying so
// saves work.
func (f *Finder) Find(text []byte, ascii bool, from int, visit func(start, end int) bool) error {
	lineBreaks.Apply(&f.plain, text)
	text, from = f.plain.Bytes, f.plain.Respelled(from)
	f.visit, f.end = visit, -1
	f.filter.reset(text, ascii)
	f.scanner.newText()

	at := 0
	if !f.regex.Multiline {
		at = lines.Start(text, from) // a lookbehind's literal may come before from
	}
	for more := true; more && at < len(text); {
		start, end := f.nextStretch(text, at)
		if start < 0 {
			break
		}
		var err error
		if more, err = f.findIn(text, start, max(start, from), end); err != nil {
			return err
		}
		at = end
	}
	return f.scanner.ctx.Err()
}

// nextStretch returns the next run of lines that is worth searching, or -1.
func (f *Finder) nextStretch(text []byte, at int) (start, end int) {
	for start = at; start < len(text); start = end {
		end = len(text)
		if f.regex.prefilter != nil {
			if start, end = f.around(text, f.filter.next(start)); start < 0 {
				break
			}
		}
		if f.backtrack == nil {
			return start, end
		}
		if loose := f.scanner.findEnd(text, start, end); loose >= 0 && (f.regex.Multiline || !isPastLastLine(text, loose)) {
			return f.around(text, loose)
		}
	}
	return -1, -1
}

// around returns the least that must be searched for a match that touches an offset.
func (f *Finder) around(text []byte, offset int) (start, end int) {
	switch {
	case offset < 0:
		return -1, -1
	case f.regex.Multiline:
		return 0, len(text)
	}
	return lines.Start(text, offset), lines.Next(text, offset)
}

func isPastLastLine(text []byte, at int) bool { return at == len(text) && text[at-1] == '\n' }

// findIn reports the matches in the lines from first to limit that start at or after from.
func (f *Finder) findIn(text []byte, first, from, limit int) (more bool, err error) {
	if f.backtrack != nil {
		f.backtrack.load(text[:limit], first)
	}
	for at := from; at < limit || at == len(text) && limit == at && !isPastLastLine(text, at); {
		var start, end int
		if f.backtrack != nil {
			start, end, err = f.backtrack.find(at)
		} else if end = f.scanner.findEnd(text, at, limit); end >= 0 {
			start = f.scanner.findStart(text, at, end)
		}
		if end < 0 || err != nil {
			break
		}
		if at = end; start == end {
			_, size := utf8.DecodeRune(text[end:])
			// As in ripgrep and Go, no empty match touches the match before it.
			if at += max(1, size); end == f.end || isPastLastLine(text[:limit], end) {
				continue
			}
		}
		f.start, f.end = start, end
		if !f.visit(f.original(start), f.original(end)) {
			return false, nil
		}
	}
	return true, err
}

func (f *Finder) original(offset int) int {
	original, _ := f.plain.Original(offset) // an LF has no middle
	return original
}

// Groups returns the start and end of each group of the match that is being
// visited, from group 0 on. Both are -1 for a group that took no part.
func (f *Finder) Groups() (bounds []int) {
	if f.backtrack != nil {
		bounds = f.backtrack.groups(len(f.regex.Names))
	} else {
		bounds = f.capturer.groups(f.plain.Bytes, f.start, f.end, len(f.regex.Names))
	}
	for i, offset := range bounds {
		if offset >= 0 {
			bounds[i] = f.original(offset)
		}
	}
	return bounds
}
