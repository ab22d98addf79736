package cli

import (
	"fmt"
	"strconv"
	"unicode"
	"unicode/utf8"

	"findls/internal/resultjson"
	"findls/internal/search"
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
	targets targets
	json    resultjson.Encoder // its Out is the output of every format

	// The file whose matches are arriving.
	uri   string
	name  []byte // ready to print
	count int
}

func newPrinter(c *Command, t targets) *printer {
	return &printer{Command: c, targets: t, json: resultjson.Encoder{Previews: true, Separator: '\n'}}
}

func (p *printer) add(files []search.File) error {
	for i := range files {
		file := &files[i]
		if p.Format == JSON {
			p.json.Add(file)
			continue
		}
		if file.URI != p.uri {
			p.endFile()
			p.uri, p.name = file.URI, p.paint(p.name[:0], pathColor, []byte(p.targets.display(file.URI)))
		}
		p.count += file.Count
		for j := range file.Matches {
			if p.addLine(&file.Matches[j]); len(p.json.Out) >= flushSize {
				if err := p.flush(); err != nil {
					return err
				}
			}
		}
	}
	if p.Terminal || len(p.json.Out) >= flushSize {
		return p.flush()
	}
	return nil
}

func (p *printer) addLine(match *search.Match) {
	var digits [20]byte
	line := match.Preview
	out := append(append(p.json.Out, p.name...), ':')
	out = append(p.paint(out, lineColor, strconv.AppendInt(digits[:0], int64(match.Range.Start.Line+1), 10)), ':')
	out = append(strconv.AppendInt(out, int64(line.ByteColumn+1), 10), ':')
	out = p.paint(out, "", line.Text[:line.Start])
	out = p.paint(out, matchColor, line.Text[line.Start:line.End])
	p.json.Out = append(p.paint(out, "", line.Text[line.End:]), '\n')
}

func (p *printer) endFile() {
	switch {
	case p.count == 0:
	case p.Format == Counts:
		p.json.Out = fmt.Appendf(p.json.Out, "%s:%d\n", p.name, p.count)
	case p.Format == Names:
		p.json.Out = append(append(p.json.Out, p.name...), '\n')
	}
	p.count = 0
}

func (p *printer) finish() error {
	if p.endFile(); p.json.Entries() > 0 {
		p.json.CloseEntry()
		p.json.Out = append(p.json.Out, '\n')
	}
	return p.flush()
}

func (p *printer) flush() (err error) {
	out := p.json.Out
	if p.json.Out = out[:0]; p.Format == JSON && p.Terminal {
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
