package cli

import (
	"fmt"

	"findls/lsp"
	"findls/search"
)

// A printer formats results in one of the formats.
type printer interface {
	// add takes the next matches. Those of one file may come in several pieces, which last
	// only until add returns.
	add(file *search.File) error
	// finish prints what was held back.
	finish() error
}

// newPrinter returns the printer for a command's format, and the request that it needs,
// which asks for no more than is printed. The request lacks its query and scope.
func newPrinter(c *Command, out *output) (printer, search.Request) {
	request := search.Request{Order: c.Order, Replacement: c.Replacement, PreserveCase: c.PreserveCase}
	ranked := c.Order == search.ByRelevance
	switch {
	case c.Quiet:
		return quietPrinter{}, search.Request{Limit: 1}
	case c.Format == Counts || c.Format == Names:
		countOnly := !ranked && (c.MaxCount == nil || c.Format == Names)
		return newCountPrinter(out, c.Format, ranked), search.Request{Order: c.Order, CountOnly: countOnly}
	case c.Format == JSON:
		request.Previews = search.ShortPreviews
		return &jsonPrinter{out: out}, request
	case c.Format == Diff:
		request.Texts = true
		return newGatherer(newDiffPrinter(c, out), ranked), request
	case c.hasContext() || c.Heading || c.OnlyMatching || c.Replacement != nil || c.MaxColumns > 0:
		request.Texts = true
		return newGatherer(&linePrinter{command: c, out: out}, ranked), request
	}
	request.Previews = search.WholeLines
	return &previewPrinter{out: out}, request
}

// A quietPrinter ends the search at its first match.
type quietPrinter struct{}

func (quietPrinter) add(*search.File) error { return errEnough }
func (quietPrinter) finish() error          { return nil }

// A previewPrinter prints the format Lines where no flag needs more of a file than each match's line.
type previewPrinter struct {
	out  *output
	uri  string
	name []byte
}

func (p *previewPrinter) add(file *search.File) error {
	if file.URI != p.uri {
		p.uri = file.URI
		p.name = p.out.appendName(p.name[:0], file.URI)
	}
	for i := range file.Matches {
		match := &file.Matches[i]
		p.out.addMatch(p.name, match.Range.Start.Line, &match.Preview)
		if err := p.out.flushIfFull(); err != nil {
			return err
		}
	}
	return nil
}

func (p *previewPrinter) finish() error { return nil }

// A countPrinter prints the formats Counts and Names.
type countPrinter struct {
	out    *output
	format Format
	ranked bool // a file may come again, so all are held back to the end

	uris   []string // that are held back, in the order of their first matches
	counts map[string]int
}

func newCountPrinter(out *output, format Format, ranked bool) *countPrinter {
	return &countPrinter{out: out, format: format, ranked: ranked, counts: map[string]int{}}
}

func (p *countPrinter) add(file *search.File) error {
	if p.counts[file.URI] == 0 {
		if !p.ranked {
			p.printHeld()
		}
		p.uris = append(p.uris, file.URI)
	}
	p.counts[file.URI] += file.Count
	return nil
}

func (p *countPrinter) finish() error {
	p.printHeld()
	return nil
}

func (p *countPrinter) printHeld() {
	for _, uri := range p.uris {
		line := p.out.appendName(p.out.pending, uri)
		if p.format == Counts {
			line = fmt.Appendf(line, ":%d", p.counts[uri])
		}
		p.out.pending = append(line, '\n')
	}
	p.uris = p.uris[:0]
	clear(p.counts)
}

// A jsonPrinter prints the format JSON.
type jsonPrinter struct {
	out   *output
	lines lsp.JSONLines
}

func (p *jsonPrinter) add(file *search.File) error {
	p.out.pending = p.lines.Append(p.out.pending, file)
	return nil
}

func (p *jsonPrinter) finish() error {
	p.out.pending = p.lines.Finish(p.out.pending)
	return nil
}
