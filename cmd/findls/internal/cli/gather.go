package cli

import (
	"bytes"
	"cmp"
	"slices"

	"findls/internal/lines"
	"findls/search"
	"findls/workspace/rope"
)

// A result is a file's whole text, with all its matches in the order of the text.
type result struct {
	uri      string
	encoding string
	text     []byte
	matches  []match
}

// A match is a match in a result.
type match struct {
	place       rope.Range
	start, end  int // of the match, as offsets in the text
	rank        int // how many matches of the search came before it
	replacement []byte
}

func (m *match) line() int { return m.place.Start.Line }

func (m *match) crossesLines() bool { return m.place.End.Line > m.line() }

// lastLine returns the last line of which a match covers any part, if only the line break.
func (m *match) lastLine() int {
	if m.place.End.Column == 0 && m.end > m.start {
		return m.place.End.Line - 1
	}
	return m.place.End.Line
}

// A resultPrinter prints a format that needs all of a file at once.
type resultPrinter interface {
	// In path order, print is called with one result at a time. In order of relevance, it gets all at once.
	print(results []*result) error
}

// A gatherer is the printer that puts the pieces of each file together for a resultPrinter.
type gatherer struct {
	printer resultPrinter
	ranked  bool // a file may come again, so all are held back to the end

	results []*result // that are held back, in the order of their first matches
	byURI   map[string]*result
	count   int // of all matches so far
}

func newGatherer(printer resultPrinter, ranked bool) *gatherer {
	return &gatherer{printer: printer, ranked: ranked, byURI: map[string]*result{}}
}

func (g *gatherer) add(file *search.File) error {
	r := g.byURI[file.URI]
	if r == nil {
		if !g.ranked {
			if err := g.finish(); err != nil {
				return err
			}
		}
		r = &result{uri: file.URI, encoding: file.Encoding, text: file.Text}
		g.results = append(g.results, r)
		g.byURI[file.URI] = r
	}
	for i := range file.Matches {
		m := match{place: file.Matches[i].Range, rank: g.count}
		if len(file.Edits) > 0 {
			m.replacement = bytes.Clone(file.Edits[i].New)
		}
		r.matches = append(r.matches, m)
		g.count++
	}
	return nil
}

func (g *gatherer) finish() error {
	results := g.results
	g.results = nil
	clear(g.byURI)
	for _, r := range results {
		if g.ranked {
			slices.SortFunc(r.matches, byPlace)
		}
		r.findOffsets()
	}
	return g.printer.print(results)
}

func byPlace(a, b match) int {
	return cmp.Or(a.line()-b.line(), a.place.Start.Column-b.place.Start.Column)
}

// findOffsets sets the offsets of the matches, whose columns count bytes.
func (r *result) findOffsets() {
	line, lineStart := 0, 0
	startOf := func(later int) int {
		if later == line {
			return lineStart
		}
		return lineStart + lines.Skip(r.text[lineStart:], later-line)
	}
	for i := range r.matches {
		m := &r.matches[i]
		lineStart = startOf(m.line())
		line = m.line()
		m.start = lineStart + m.place.Start.Column
		m.end = startOf(m.place.End.Line) + m.place.End.Column
	}
}
