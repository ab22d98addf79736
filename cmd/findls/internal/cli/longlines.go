package cli

// With --max-columns, a line over the limit is omitted: each of its matches is printed
// with a note in place of the text. The search is then asked only for short previews,
// because a huge line would be copied again and again for its matches. Most lines fit
// in their preview. To get the others, the file is read a second time.

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"

	"findls/search"
	"findls/workspace"
	"findls/workspace/rope"
)

// uncutPreview is the length below which a short preview is its whole line.
const uncutPreview = 200

var errChanged = errors.New("it changed while it was searched")

// A lineReader gives the whole lines of one file's matches.
type lineReader struct {
	text   *rope.Rope // nil until a line is needed
	line   []byte     // the last one that was given, or nil
	number int        // of that line
	err    error      // once set, no more lines are given
}

// lineOf returns the line in which a match starts, with its line break. If it
// fails, r.err says why.
func (r *lineReader) lineOf(match *search.Match) (line []byte, ok bool) {
	if r.err != nil {
		return nil, false
	}
	number := match.Range.Start.Line
	if r.line == nil || number != r.number {
		r.number = number
		r.line = r.text.Bytes(r.text.LineStart(number), r.text.LineStart(number+1), nil)
	}
	// The line must still hold the text that the search saw.
	previewStart := match.Preview.ByteColumn - match.Preview.Start
	if previewStart > len(r.line) || !bytes.HasPrefix(r.line[previewStart:], match.Preview.Text) {
		r.err = errChanged
		return nil, false
	}
	return r.line, true
}

// An omittedLine holds back the matches of a long line until all have come, because the
// note for each says how many there are.
type omittedLine struct {
	number int
	count  int
	column int    // of the last match
	gaps   []byte // from each column to the next, as varints: about a byte a match
}

// addWithinLimit prints a match's line, or omits it if it is over MaxColumns. As in
// ripgrep, the line break counts.
func (p *printer) addWithinLimit(match *search.Match) error {
	number := match.Range.Start.Line
	if number != p.omitted.number {
		if err := p.endOmittedLine(); err != nil {
			return err
		}
	}
	length := len(match.Preview.Text)
	isWholeLine := length < uncutPreview
	if isWholeLine && length+len("\r\n") <= p.command.MaxColumns { // it fits, whichever line break it has
		p.addLine(number, match.Preview)
		return nil
	}
	if p.lines.text == nil {
		text, err := p.readText(p.uri)
		p.lines = lineReader{text: &text, err: err}
	}
	line, ok := p.lines.lineOf(match)
	switch {
	case !ok: // endFile reports it
	case len(line) > p.command.MaxColumns:
		p.omitted.add(number, match.Preview.ByteColumn)
	default:
		p.addLine(number, wholePreview(match, line))
	}
	return nil
}

// wholePreview returns a preview of a match that has its whole line.
func wholePreview(match *search.Match, line []byte) search.Preview {
	text := bytes.TrimRight(line, "\r\n")
	start := match.Preview.ByteColumn
	end := len(text)
	if match.Range.End.Line == match.Range.Start.Line {
		end = min(end, match.Range.End.Column)
	}
	return search.Preview{Text: text, Start: min(start, end), End: end, ByteColumn: start}
}

func (o *omittedLine) add(number, column int) {
	o.gaps = binary.AppendUvarint(o.gaps, uint64(column-o.column))
	o.number = number
	o.column = column
	o.count++
}

// endOmittedLine prints the matches that were held back, in ripgrep's words.
func (p *printer) endOmittedLine() error {
	if p.omitted.count == 0 {
		return nil
	}
	omitted := p.omitted
	p.omitted = omittedLine{gaps: omitted.gaps[:0]}
	preview := search.Preview{Text: fmt.Appendf(nil, "[Omitted long line with %d matches]", omitted.count)}
	for gaps := omitted.gaps; len(gaps) > 0; {
		gap, size := binary.Uvarint(gaps)
		gaps = gaps[size:]
		preview.ByteColumn += int(gap)
		p.addLine(omitted.number, preview)
		if err := p.flushIfFull(); err != nil {
			return err
		}
	}
	return nil
}

// noteUnreadLines adds a notice if the current file could not be read a second time.
func (p *printer) noteUnreadLines() {
	if p.lines.err != nil {
		message := fmt.Sprintf("%s has matches that were not printed: %v", p.targets.display(p.uri), p.lines.err)
		p.notices = append(p.notices, workspace.Notice{Kind: workspace.NoticeUnreadable, Message: message})
	}
}
