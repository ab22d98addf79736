package disk

import (
	"findls/index"
	"findls/internal/decode"
	"findls/workspace/rope"
)

// Text is what was read of a file.
type Text struct {
	Spans   []rope.Span // the parts that may hold a match
	Whole   []byte      // all of it, if that was at hand
	Reading decode.Reading
}

// An Amount says how much of a file to read.
type Amount int

// The amounts.
const (
	Offered      Amount = iota // the blocks that may hold a match
	WholeIfCheap               // those, and the rest if it adds little
	Whole                      // all of it, as one span
)

// cheapRest is about what can be read in the time it takes to open a file again.
const cheapRest = 128 << 10

// A Reader reads candidates, for one goroutine. What it returns lasts until its
// next read.
type Reader struct {
	// Sift, if set, says whether a block has a match. It lets a large file pass
	// through a small buffer, with only those blocks kept.
	Sift func(rope.Span) bool

	loader
	spans []rope.Span
}

// Read reads a file from the cache, by blocks if it is still as indexed, or afresh.
func (r *Reader) Read(layout *Layout, c *Candidate, amount Amount) (Text, error) {
	r.spans = r.spans[:0]
	switch known := c.content; {
	case !known.indexed():
	case known.cached && amount == Whole:
		r.spans = append(r.spans, known.text.Span(0, known.length, nil))
		return Text{r.spans, r.spans[0].Text, known.reading}, nil
	case known.cached:
		return r.slice(c, known.text.Bytes(0, known.length, nil)), nil
	case known.reading.Verbatim && amount != Whole:
		if text, ok := r.readIndexed(c, amount); ok {
			return text, nil
		}
	}
	return r.readAfresh(layout, c.File, amount)
}

func (r *Reader) readAfresh(layout *Layout, f *File, amount Amount) (Text, error) {
	h, err := open(f.realPath)
	if err != nil {
		return Text{}, err
	}
	defer h.close()
	file, ok := r.loadSmall(h, layout, f)
	if !ok && amount != Whole && r.Sift != nil {
		if text, ok := r.stream(layout, h, f); ok {
			return text, nil
		}
	}
	if !ok {
		file, err = r.loadLarge(h, layout, f)
	}
	r.spans = append(r.spans[:0], rope.Span{Text: file.text, ASCII: file.reading.ASCII})
	return Text{r.spans, file.text, file.reading}, err
}

// slice takes the offered blocks from a whole text.
func (r *Reader) slice(c *Candidate, whole []byte) Text {
	known := c.content
	for block := c.nextBlock(0); block < len(known.blocks); block = c.nextBlock(block + 1) {
		r.addSpan(known.blocks[block], whole[known.blocks[block].Offset:][:known.blockLength(block)])
	}
	return Text{r.spans, whole, known.reading}
}

func (r *Reader) addSpan(b index.Block, text []byte) {
	r.spans = append(r.spans, rope.Span{Text: text, Offset: int(b.Offset), Line: int(b.Line), ASCII: b.ASCII})
}

// readIndexed reports whether the file was still the indexed version when all was read.
func (r *Reader) readIndexed(c *Candidate, amount Amount) (text Text, ok bool) {
	h, err := open(c.realPath)
	if err != nil {
		return text, false
	}
	defer h.close()
	known, offered := c.content, c.offeredBytes()
	switch file := (indexedFile{h, known}); {
	case amount == WholeIfCheap && known.length-offered <= cheapRest:
		text = r.slice(c, r.raw.sized(known.length))
		return text, file.fill(text.Whole, 0) && file.unchanged()
	case offered > siftSize && r.Sift != nil:
		ok = r.siftBlocks(c, file)
	default:
		_, ok = r.readBlocks(c, file, 0, r.raw.sized(offered))
	}
	return Text{Spans: r.spans, Reading: known.reading}, ok
}

type indexedFile struct {
	handle
	known *content
}

func (f indexedFile) fill(room []byte, offset int32) bool {
	n, err := f.readAt(room, int64(f.known.reading.Skip)+int64(offset))
	return err == nil && n == len(room)
}

func (f indexedFile) unchanged() bool {
	now, err := f.stamp()
	return err == nil && now == f.known.stamp
}

// readBlocks adds as many offered blocks from one on as fit in room, in one read
// for each run of them, and returns the next.
func (r *Reader) readBlocks(c *Candidate, file indexedFile, block int, room []byte) (next int, ok bool) {
	known := c.content
	fits := func(block int) bool { return block < len(known.blocks) && known.blockLength(block) <= len(room) }
	for block = c.nextBlock(block); fits(block); block = c.nextBlock(block) {
		start, run := known.blocks[block].Offset, room
		for ; fits(block) && c.offered.has(c.first+block); block++ {
			r.addSpan(known.blocks[block], room[:known.blockLength(block)])
			room = room[known.blockLength(block):]
		}
		if !file.fill(run[:len(run)-len(room)], start) {
			return block, false
		}
	}
	return block, file.unchanged()
}

// siftSize is about what stays in the L2 cache between reading and scanning.
const siftSize = 512 << 10

func (r *Reader) siftBlocks(c *Candidate, file indexedFile) bool {
	r.raw = r.raw[:0]
	for block := c.nextBlock(0); block < len(c.content.blocks); {
		sifted := len(r.spans)
		var ok bool
		if block, ok = r.readBlocks(c, file, block, r.again.sized(max(siftSize, c.content.blockLength(block)))); !ok {
			return false
		}
		read := r.spans[sifted:]
		r.spans = r.spans[:sifted]
		for _, span := range read {
			r.keepIfSifted(span)
		}
	}
	return true
}

// keepIfSifted adds a copy of a span that has a match.
func (r *Reader) keepIfSifted(span rope.Span) {
	if r.Sift(span) {
		r.raw = append(r.raw, span.Text...)
		span.Text = r.raw[len(r.raw)-len(span.Text):]
		r.spans = append(r.spans, span)
	}
}
