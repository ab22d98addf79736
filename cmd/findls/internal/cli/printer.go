package cli

import (
	"fmt"
	"strconv"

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
	resetColor = "\x1b[0m"
	noColor    = ""
)

// flushSize is how much output gathers before it is written, unless it goes to a terminal.
const flushSize = 64 << 10

// A printer formats results, and writes them to a command's output. The matches of one
// file may arrive in several pieces, so a file ends only when the next one starts.
type printer struct {
	command  *Command
	targets  targets
	out      []byte // not yet written
	json     lsp.JSONLines
	readText func(uri string) (rope.Rope, error) // reads a file again; see longlines.go
	notices  []workspace.Notice                  // about what could not be printed

	// The rest is about the current file, whose matches are arriving.
	uri     string
	name    []byte // its path, coloured and escaped
	count   int    // of its matches so far
	lines   lineReader
	omitted omittedLine
}

func newPrinter(c *Command, t targets) *printer {
	return &printer{command: c, targets: t}
}

// add takes the next results of a search.
func (p *printer) add(files []search.File) error {
	for i := range files {
		if err := p.addFile(&files[i]); err != nil {
			return err
		}
	}
	if p.command.Terminal {
		return p.flush()
	}
	return p.flushIfFull()
}

func (p *printer) addFile(file *search.File) error {
	if p.command.Format == JSON {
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
		if p.command.MaxColumns == 0 {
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

// addLine adds path:line:column:text for one match. The line's number counts from 0.
func (p *printer) addLine(number int, line search.Preview) {
	var scratch [20]byte
	digits := strconv.AppendInt(scratch[:0], int64(number+1), 10)

	out := append(p.out, p.name...)
	out = append(out, ':')
	out = p.appendColored(out, lineColor, digits)
	out = append(out, ':')
	out = strconv.AppendInt(out, int64(line.ByteColumn+1), 10)
	out = append(out, ':')
	out = p.appendColored(out, noColor, line.Text[:line.Start])
	out = p.appendColored(out, matchColor, line.Text[line.Start:line.End])
	out = p.appendColored(out, noColor, line.Text[line.End:])
	p.out = append(out, '\n')
}

func (p *printer) startFile(uri string) {
	p.uri = uri
	p.name = p.appendColored(p.name[:0], pathColor, []byte(p.targets.display(uri)))
	p.count = 0
	p.lines = lineReader{}
}

func (p *printer) endFile() error {
	switch {
	case p.count == 0: // there is no current file yet
	case p.command.Format == Counts:
		p.out = fmt.Appendf(p.out, "%s:%d\n", p.name, p.count)
	case p.command.Format == Names:
		p.out = append(p.out, p.name...)
		p.out = append(p.out, '\n')
	}
	p.noteUnreadLines()
	return p.endOmittedLine()
}

// finish ends the last file, and writes all that is left.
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

func (p *printer) flush() error {
	out := p.out
	if len(out) == 0 {
		return nil
	}
	p.out = out[:0]
	if p.command.Format == JSON && p.command.Terminal {
		out = escapeInJSON(out)
	}
	_, err := p.command.Out.Write(out)
	return err
}

// appendColored appends text in a colour, if colours are on. The text may come from a file or
// its name, so it is escaped for a terminal.
func (p *printer) appendColored(out []byte, color string, text []byte) []byte {
	colored := p.command.Color && color != noColor && len(text) > 0
	if colored {
		out = append(out, color...)
	}
	if p.command.Terminal {
		out = appendEscaped(out, text)
	} else {
		out = append(out, text...)
	}
	if colored {
		out = append(out, resetColor...)
	}
	return out
}
