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
	NoPreviews PreviewMode = iota
	ShortPreviews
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
		var to int
		var whole bool
		from, to, whole = p.extent(lineStart, start)
		*store = append(*store, p.text[from:to]...)
		if text = (*store)[len(*store)-(to-from):]; whole {
			p.line, p.lineStart = text, lineStart
		}
	}
	*preview = Preview{Text: text, Start: start - from, End: min(end-from, len(text)), ByteColumn: start - lineStart}
	if !p.ascii {
		preview.Start, preview.End = p.encoding.Len(text[:preview.Start]), p.encoding.Len(text[:preview.End])
	}
}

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
	line, room := text[lineStart:end], previewLength
	from, to = start-lineStart, start-lineStart
	back := func(keep int) {
		for ; from > 0 && room > keep; room-- {
			_, size := utf8.DecodeLastRune(line[:from])
			from -= size
		}
	}
	back(previewLength - previewLead)
	for ; to < len(line) && room > 0; room-- {
		_, size := utf8.DecodeRune(line[to:])
		to += size
	}
	back(0)
	return lineStart + from, lineStart + to, false
}
