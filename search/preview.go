package search

import (
	"unicode/utf8"

	"findls/internal/lines"
	"findls/workspace/rope"
)

// A PreviewMode says how much of its line comes with a match.
type PreviewMode int

// The preview modes.
const (
	NoPreviews    PreviewMode = iota
	ShortPreviews             // up to 200 characters around the match
	WholeLines
)

// A Preview is a match's first line, or a part of it.
type Preview struct {
	Text       []byte
	Start, End int // the match in Text, in the unit of positions
	ByteColumn int // the match's offset in its whole line
}

// A short preview has previewLength characters, of which at most previewLead
// come before the match, unless the line ends soon after it.
const (
	previewLength = 200
	previewLead   = 60
)

// A previewer cuts the previews of one span.
type previewer struct {
	mode     PreviewMode
	encoding rope.Encoding
	text     []byte
	ascii    bool

	// The last line that was stored whole, which its other matches share.
	line      []byte
	lineStart int
}

// cut fills in a match's preview, whose text it adds to store.
func (p *previewer) cut(preview *Preview, store *[]byte, lineStart, start, end int) {
	from, text := lineStart, p.line
	if text == nil || p.lineStart != lineStart {
		from, text = p.store(store, lineStart, start)
	}
	*preview = Preview{Text: text, Start: start - from, End: min(end-from, len(text)), ByteColumn: start - lineStart}
	if !p.ascii {
		preview.Start, preview.End = p.encoding.Len(text[:preview.Start]), p.encoding.Len(text[:preview.End])
	}
}

// store copies the part of a line that is to be shown, and returns where it starts and the copy.
func (p *previewer) store(store *[]byte, lineStart, start int) (from int, stored []byte) {
	from, to, isWholeLine := p.extent(lineStart, start)
	storedAt := len(*store)
	*store = append(*store, p.text[from:to]...)
	stored = (*store)[storedAt:]
	if isWholeLine {
		p.line, p.lineStart = stored, lineStart
	}
	return from, stored
}

func (p *previewer) forgetLine() { p.line = nil }

// extent chooses the part of a line to show, without reading all of a long one.
func (p *previewer) extent(lineStart, start int) (from, to int, whole bool) {
	text := p.text
	if p.mode == WholeLines {
		return lineStart, lines.End(text, start), true
	}
	end := lines.End(text[:min(len(text), start+utf8.UTFMax*(previewLength+1))], start)
	if end-lineStart <= previewLength {
		return lineStart, end, true
	}
	// Grow from the match: back by the lead, then forwards, then back by what is left.
	line, room := text[lineStart:end], previewLength
	from, to = start-lineStart, start-lineStart
	growBack := func(roomToKeep int) {
		for ; from > 0 && room > roomToKeep; room-- {
			_, size := utf8.DecodeLastRune(line[:from])
			from -= size
		}
	}
	growBack(previewLength - previewLead)
	for ; to < len(line) && room > 0; room-- {
		_, size := utf8.DecodeRune(line[to:])
		to += size
	}
	growBack(0)
	return lineStart + from, lineStart + to, false
}
