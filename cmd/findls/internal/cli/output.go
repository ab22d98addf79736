package cli

import (
	"strconv"

	"findls/search"
	"findls/workspace"
)

// The colours are ripgrep's, and in a patch git's.
const (
	pathColor    = "\x1b[35m"
	lineColor    = "\x1b[32m"
	matchColor   = "\x1b[1;31m"
	removedColor = "\x1b[31m"
	addedColor   = "\x1b[32m"
	resetColor   = "\x1b[0m"
	noColor      = ""
)

// flushSize is how much output gathers before it is written, unless it goes to a terminal.
const flushSize = 64 << 10

// An output is where the printers write. It colours, escapes and buffers.
type output struct {
	command *Command
	targets targets
	pending []byte             // not yet written
	notices []workspace.Notice // about what could not be printed
}

// appendName appends the path of a file, coloured and escaped.
func (o *output) appendName(out []byte, uri string) []byte {
	return o.appendColored(out, pathColor, []byte(o.targets.display(uri)))
}

// addMatch adds name:line:column:text for one match. The line's number counts from 0.
func (o *output) addMatch(name []byte, number int, line *search.Preview) {
	out := o.appendPlace(o.pending, name, number, ':')
	out = strconv.AppendInt(out, int64(line.ByteColumn+1), 10)
	out = append(out, ':')
	out = o.appendColored(out, noColor, line.Text[:line.Start])
	out = o.appendColored(out, matchColor, line.Text[line.Start:line.End])
	out = o.appendColored(out, noColor, line.Text[line.End:])
	o.pending = append(out, '\n')
}

// addContext adds name-line-text for a line near a match.
func (o *output) addContext(name []byte, number int, text []byte) {
	o.pending = o.appendPlace(o.pending, name, number, '-')
	o.addLine(noColor, text)
}

// addLine adds text and a line break.
func (o *output) addLine(color string, text []byte) {
	o.pending = o.appendColored(o.pending, color, text)
	o.pending = append(o.pending, '\n')
}

// appendPlace appends a name, unless it is empty, and a line's number, each with a separator.
func (o *output) appendPlace(out, name []byte, number int, separator byte) []byte {
	if len(name) > 0 {
		out = append(out, name...)
		out = append(out, separator)
	}
	var scratch [20]byte
	out = o.appendColored(out, lineColor, strconv.AppendInt(scratch[:0], int64(number+1), 10))
	return append(out, separator)
}

// appendColored appends text in a colour, if colours are on. The text may come from a file or
// its name, so it is escaped for a terminal.
func (o *output) appendColored(out []byte, color string, text []byte) []byte {
	colored := o.command.Color && color != noColor && len(text) > 0
	if colored {
		out = append(out, color...)
	}
	if o.command.Terminal {
		out = appendEscaped(out, text)
	} else {
		out = append(out, text...)
	}
	if colored {
		out = append(out, resetColor...)
	}
	return out
}

func (o *output) flushIfFull() error {
	if len(o.pending) < flushSize {
		return nil
	}
	return o.flush()
}

func (o *output) flush() error {
	out := o.pending
	if len(out) == 0 {
		return nil
	}
	o.pending = out[:0]
	if o.command.Format == JSON && o.command.Terminal {
		out = escapeInJSON(out)
	}
	_, err := o.command.Out.Write(out)
	return err
}
