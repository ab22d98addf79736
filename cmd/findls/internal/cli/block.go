package cli

import (
	"iter"
	"slices"

	"findls/internal/lines"
)

// A block is the whole lines that some matches lie on. It is one line, unless a match
// crosses lines. No two blocks share a line.
type block struct {
	line, lastLine int
	start, end     int // as offsets in the file's text; end is after the last line break
	matches        []match
}

// blocks yields the blocks of a result, in order.
func (r *result) blocks() iter.Seq[block] {
	return func(yield func(block) bool) {
		for rest := r.matches; len(rest) > 0; {
			b := firstBlock(r.text, rest)
			if !yield(b) {
				return
			}
			rest = rest[len(b.matches):]
		}
	}
}

func firstBlock(text []byte, matches []match) block {
	first := &matches[0]
	last := first // the match that ends furthest on
	count := 1
	for ; count < len(matches) && matches[count].line() <= last.lastLine(); count++ {
		if matches[count].end >= last.end {
			last = &matches[count]
		}
	}
	b := block{
		line:     first.line(),
		lastLine: last.lastLine(),
		start:    first.start - first.place.Start.Column,
		end:      last.end,
		matches:  matches[:count],
	}
	if b.lastLine == last.place.End.Line {
		b.end = lines.Next(text, last.end)
	}
	return b
}

// A shownMatch is a match, or its replacement, in the line that is printed for it.
type shownMatch struct {
	rank    int
	number  int    // of the line
	line    []byte // with its line break
	column  int
	text    []byte // of the match, which may go on past the line
	crosses bool   // the match crosses lines
	onLine  int    // how many matches start on the line
}

// show appends the matches of a block as they are printed. With replace, as in ripgrep,
// all of them are replaced first, and lines and columns are those of the new text.
func (b *block) show(shown []shownMatch, fileText []byte, replace bool) []shownMatch {
	first := len(shown)
	text := fileText[b.start:b.end]
	if replace {
		text = b.replaced(fileText)
	}
	// As in ripgrep, line breaks in a replacement split the text only if a match has some too.
	crosses := slices.ContainsFunc(b.matches, func(m match) bool { return m.crossesLines() })
	number, lineStart, lineEnd := b.line, 0, len(text)
	if crosses {
		lineEnd = lines.Next(text, 0)
	}
	shift := -b.start // from an offset in the file to one in text
	for i := range b.matches {
		m := &b.matches[i]
		start, length := m.start+shift, m.end-m.start
		if replace {
			shift += len(m.replacement) - length
			length = len(m.replacement)
		}
		for start >= lineEnd && lineEnd < len(text) {
			number++
			lineStart = lineEnd
			lineEnd = lines.Next(text, lineStart)
		}
		shown = append(shown, shownMatch{
			rank:    m.rank,
			number:  number,
			line:    text[lineStart:lineEnd],
			column:  start - lineStart,
			text:    text[start : start+length],
			crosses: m.crossesLines(),
		})
	}
	countByLine(shown[first:])
	return shown
}

// replaced returns the text of a block, with each match replaced.
func (b *block) replaced(fileText []byte) (text []byte) {
	at := b.start
	for i := range b.matches {
		m := &b.matches[i]
		text = append(text, fileText[at:m.start]...)
		text = append(text, m.replacement...)
		at = m.end
	}
	return append(text, fileText[at:b.end]...)
}

func countByLine(shown []shownMatch) {
	for len(shown) > 0 {
		count := 1
		for count < len(shown) && shown[count].number == shown[0].number {
			count++
		}
		for i := range count {
			shown[i].onLine = count
		}
		shown = shown[count:]
	}
}
