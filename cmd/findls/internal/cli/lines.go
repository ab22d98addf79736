package cli

import (
	"bytes"
	"fmt"
	"slices"

	"findls/internal/lines"
	"findls/search"
)

// A linePrinter prints the format Lines with all its flags, as rg --vimgrep does. The
// words for lines that are too long are ripgrep's too.
type linePrinter struct {
	command *Command
	out     *output
	started bool // some file has been printed
	shown   []shownMatch

	// The fields below are about the current file.
	name       []byte // that starts each line; empty under a heading
	text       []byte
	next       int // the first line that is neither printed nor passed over
	nextOffset int // where it starts
	contextEnd int // the first line past the context of the matches so far
}

func (p *linePrinter) print(results []*result) error {
	c := p.command
	if c.Order == search.ByRelevance && !c.hasContext() && !c.Heading {
		return p.printByRank(results)
	}
	for _, r := range results {
		if err := p.printFile(r); err != nil {
			return err
		}
	}
	return nil
}

// printByRank prints matches in the order in which the search gave them.
func (p *linePrinter) printByRank(results []*result) error {
	type namedMatch struct {
		name  []byte
		match shownMatch
	}
	var all []namedMatch
	for _, r := range results {
		name := p.out.appendName(nil, r.uri)
		for b := range r.blocks() {
			for _, m := range b.show(nil, r.text, p.command.Replacement != nil) {
				all = append(all, namedMatch{name, m})
			}
		}
	}
	slices.SortFunc(all, func(a, b namedMatch) int { return a.match.rank - b.match.rank })
	for i := range all {
		p.name = all[i].name
		if err := p.printMatch(&all[i].match); err != nil {
			return err
		}
	}
	return nil
}

func (p *linePrinter) printFile(r *result) error {
	c := p.command
	p.startFile(r)
	count := 0
	for b := range r.blocks() {
		if err := p.printContext(min(p.contextEnd, b.line)); err != nil {
			return err
		}
		p.skipToContextOf(&b, count > 0)
		if err := p.printContext(b.line); err != nil {
			return err
		}
		p.shown = b.show(p.shown[:0], r.text, c.Replacement != nil)
		for i := range p.shown {
			if err := p.printMatch(&p.shown[i]); err != nil {
				return err
			}
		}
		p.next = b.lastLine + 1
		p.nextOffset = b.end
		// A match past MaxCount is here only because it lies in the context of another.
		if c.MaxCount == nil || count < *c.MaxCount {
			p.contextEnd = p.next + c.After
		}
		count++
	}
	return p.printContext(p.contextEnd)
}

func (p *linePrinter) startFile(r *result) {
	c := p.command
	switch {
	case p.started && c.Heading:
		p.out.addLine(noColor, nil)
	case p.started && c.hasContext():
		p.out.addLine(noColor, contextSeparator)
	}
	p.started = true
	p.name = p.out.appendName(p.name[:0], r.uri)
	if c.Heading {
		p.out.pending = append(p.out.pending, p.name...)
		p.out.addLine(noColor, nil)
		p.name = p.name[:0]
	}
	p.text = r.text
	p.next = 0
	p.nextOffset = 0
	p.contextEnd = 0
}

var contextSeparator = []byte("--")

// skipToContextOf passes over the lines before the context of a block, if there are any.
func (p *linePrinter) skipToContextOf(b *block, markGap bool) {
	first := b.line - p.command.Before
	if first <= p.next || !p.command.hasContext() {
		return
	}
	if markGap {
		p.out.addLine(noColor, contextSeparator)
	}
	p.nextOffset += lines.Skip(p.text[p.nextOffset:], first-p.next)
	p.next = first
}

// printContext prints the next lines, up to but not including the given one.
func (p *linePrinter) printContext(end int) error {
	if !p.command.hasContext() {
		return nil
	}
	for ; p.next < end && p.nextOffset < len(p.text); p.next++ {
		line := p.text[p.nextOffset:lines.Next(p.text, p.nextOffset)]
		p.nextOffset += len(line)
		if p.isTooLong(line) {
			line = []byte("[Omitted long context line]")
		}
		p.out.addContext(p.name, p.next, withoutBreak(line))
		if err := p.out.flushIfFull(); err != nil {
			return err
		}
	}
	return nil
}

func (p *linePrinter) printMatch(m *shownMatch) error {
	switch {
	case p.command.OnlyMatching && m.crosses:
		p.addEachLine(m)
	case p.command.OnlyMatching:
		p.addPart(m.number, m.column, m.text)
	case p.isTooLong(m.line):
		note := fmt.Appendf(nil, "[Omitted long line with %d matches]", m.onLine)
		p.out.addMatch(p.name, m.number, &search.Preview{Text: note, ByteColumn: m.column})
	default:
		text := withoutBreak(m.line)
		start, end := min(m.column, len(text)), min(m.column+len(m.text), len(text))
		p.out.addMatch(p.name, m.number, &search.Preview{Text: text, Start: start, End: end, ByteColumn: m.column})
	}
	return p.out.flushIfFull()
}

// addEachLine adds the part of a match on each of its lines. As in ripgrep, all have
// the match's column, and empty parts are left out. But no match goes without a line.
func (p *linePrinter) addEachLine(m *shownMatch) {
	added := false
	for number, rest := m.number, m.text; len(rest) > 0; number++ {
		if part := rest[:lines.End(rest, 0)]; len(part) > 0 {
			p.addPart(number, m.column, part)
			added = true
		}
		rest = rest[lines.Next(rest, 0):]
	}
	if !added {
		p.addPart(m.number, m.column, nil)
	}
}

// addPart adds matched text without the rest of its line.
func (p *linePrinter) addPart(number, column int, text []byte) {
	preview := search.Preview{Text: text, End: len(text), ByteColumn: column}
	if p.isTooLong(text) {
		preview = search.Preview{Text: []byte("[Omitted long matching line]"), ByteColumn: column}
	}
	p.out.addMatch(p.name, number, &preview)
}

// isTooLong reports whether text is over MaxColumns. As in ripgrep, a line break counts.
func (p *linePrinter) isTooLong(text []byte) bool {
	return p.command.MaxColumns > 0 && len(text) > p.command.MaxColumns
}

func withoutBreak(line []byte) []byte {
	line = bytes.TrimSuffix(line, []byte("\n"))
	return bytes.TrimSuffix(line, []byte("\r"))
}
