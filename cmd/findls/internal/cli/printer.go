package cli

import (
	"fmt"
	"strconv"
	"unicode"
	"unicode/utf8"

	"findls/lsp"
	"findls/search"
	"findls/workspace"
	"findls/workspace/rope"
)

// The colours are ripgrep's.
const (
	pathColor  = "\x1b[35m"
	lineColor  = "\x1b[32m"
	matchColor = "\x1b[1;31m"
	noColor    = "\x1b[0m"
)

// flushSize is how much output gathers before it is written, unless a person is watching.
const flushSize = 64 << 10

type printer struct {
	*Command
	targets  targets
	out      []byte // not yet written
	json     lsp.JSONLines
	readText func(uri string) (rope.Rope, error)
	notices  []workspace.Notice // about what could not be printed

	// The file whose matches are arriving.
	uri     string
	name    []byte // ready to print
	count   int
	lines   lineReader
	omitted omittedLine
}

func newPrinter(c *Command, t targets) *printer {
	return &printer{Command: c, targets: t}
}

func (p *printer) add(files []search.File) error {
	for i := range files {
		if err := p.addFile(&files[i]); err != nil {
			return err
		}
	}
	if p.Terminal {
		return p.flush()
	}
	return p.flushIfFull()
}

func (p *printer) addFile(file *search.File) error {
	if p.Format == JSON {
		p.out = p.json.Append(p.out, file)
		return nil
	}
	if file.URI != p.uri {
		if err := p.endFile(); err != nil {
			return err
		}
		p.startFile(file.URI)
	}
	p.count += file.Count
	for i := range file.Matches {
		match := &file.Matches[i]
		if p.MaxColumns == 0 {
			p.addLine(match.Range.Start.Line, match.Preview)
		} else if err := p.addWithinLimit(match); err != nil {
			return err
		}
		if err := p.flushIfFull(); err != nil {
			return err
		}
	}
	return nil
}

func (p *printer) addLine(number int, line search.Preview) {
	var digits [20]byte
	out := append(append(p.out, p.name...), ':')
	out = append(p.paint(out, lineColor, strconv.AppendInt(digits[:0], int64(number+1), 10)), ':')
	out = append(strconv.AppendInt(out, int64(line.ByteColumn+1), 10), ':')
	out = p.paint(out, "", line.Text[:line.Start])
	out = p.paint(out, matchColor, line.Text[line.Start:line.End])
	p.out = append(p.paint(out, "", line.Text[line.End:]), '\n')
}

func (p *printer) startFile(uri string) {
	p.uri = uri
	p.name = p.paint(p.name[:0], pathColor, []byte(p.targets.display(uri)))
	p.count = 0
	p.lines = lineReader{}
}

func (p *printer) endFile() error {
	switch {
	case p.count == 0:
	case p.Format == Counts:
		p.out = fmt.Appendf(p.out, "%s:%d\n", p.name, p.count)
	case p.Format == Names:
		p.out = append(append(p.out, p.name...), '\n')
	}
	p.noteUnreadLines()
	return p.endOmittedLine()
}

func (p *printer) finish() error {
	if err := p.endFile(); err != nil {
		return err
	}
	p.out = p.json.Finish(p.out)
	return p.flush()
}

func (p *printer) flushIfFull() error {
	if len(p.out) < flushSize {
		return nil
	}
	return p.flush()
}

func (p *printer) flush() (err error) {
	out := p.out
	if p.out = out[:0]; p.Format == JSON && p.Terminal {
		out = escapeInJSON(out)
	}
	if len(out) > 0 {
		_, err = p.Out.Write(out)
	}
	return err
}

// paint appends text that comes from a file or its name.
func (p *printer) paint(out []byte, color string, text []byte) []byte {
	colored := p.Color && color != "" && len(text) > 0
	if colored {
		out = append(out, color...)
	}
	if p.Terminal {
		out = appendEscaped(out, text)
	} else {
		out = append(out, text...)
	}
	if colored {
		out = append(out, noColor...)
	}
	return out
}

// actsOnTerminal reports whether a character would move, recolour or reorder
// what a terminal shows.
func actsOnTerminal(r rune) bool {
	return r != '\t' && (unicode.IsControl(r) || r > unicode.MaxLatin1 && unicode.Is(unicode.Bidi_Control, r))
}

func appendEscaped(out, text []byte) []byte {
	for len(text) > 0 {
		switch r, size := utf8.DecodeRune(text); {
		case size == 1 && (r == utf8.RuneError || actsOnTerminal(r)):
			out, text = fmt.Appendf(out, `\x%02x`, text[0]), text[1:]
		case actsOnTerminal(r):
			out, text = fmt.Appendf(out, `\u%04x`, r), text[size:]
		default:
			out, text = append(out, text[:size]...), text[size:]
		}
	}
	return out
}

// escapeInJSON escapes the control characters that JSON allows in a string.
func escapeInJSON(json []byte) (out []byte) {
	for _, r := range string(json) {
		if r != '\n' && actsOnTerminal(r) {
			out = fmt.Appendf(out, `\u%04x`, r)
		} else {
			out = utf8.AppendRune(out, r)
		}
	}
	return out
}
