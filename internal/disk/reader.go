package disk

import (
	"findls/internal/decode"
	"findls/workspace/rope"
)

// A Candidate is a file that may hold a match, and where in it.
type Candidate struct {
	*File
	content *content // nil if the whole file is to be read
	offered bitset   // its blocks start at bit first
	first   int
}

// Unlisted returns the candidate for a file that no View need hold.
func Unlisted(real string) Candidate { return Candidate{File: &File{Path: real, Real: real}} }

// nextBlock returns the first offered block from one on, or the number of blocks.
func (c *Candidate) nextBlock(block int) int {
	return c.offered.next(c.first+block, c.first+len(c.content.blocks)) - c.first
}

// Cost estimates the work of reading and scanning it, in bytes.
func (c *Candidate) Cost() int {
	const opening, unknown = 8 << 10, 24 << 10
	if !c.content.indexed() {
		return unknown
	}
	return opening + c.offeredBytes()
}

func (c *Candidate) offeredBytes() (n int) {
	for block := c.nextBlock(0); block < len(c.content.blocks); block = c.nextBlock(block + 1) {
		n += c.content.blockEnd(block) - int(c.content.blocks[block].Offset)
	}
	return n
}

// A Reader reads candidates, for one goroutine. What it returns lasts until its
// next read.
type Reader struct {
	loader
	spans []rope.Span
}

// ReadWhole returns all of a file's text.
func (r *Reader) ReadWhole(layout *Layout, c *Candidate) (rope.Span, decode.Reading, error) {
	if known := c.content; known != nil && known.cached {
		return known.text.Span(0, known.length, nil), known.reading, nil
	}
	file, err := r.load(layout, c.File)
	return rope.Span{Text: file.text, ASCII: file.reading.ASCII}, file.reading, err
}

// Read returns the parts of a file that may hold a match.
func (r *Reader) Read(layout *Layout, c *Candidate) ([]rope.Span, decode.Reading, error) {
	r.spans = r.spans[:0]
	switch known := c.content; {
	case !known.indexed():
	case known.cached:
		for block := c.nextBlock(0); block < len(known.blocks); block = c.nextBlock(block + 1) {
			r.addSpan(known, block, known.text.Bytes(int(known.blocks[block].Offset), known.blockEnd(block), nil))
		}
		return r.spans, known.reading, nil
	case known.reading.Verbatim && r.readBlocks(c):
		return r.spans, known.reading, nil
	}
	whole, reading, err := r.ReadWhole(layout, c)
	r.spans = append(r.spans[:0], whole)
	return r.spans, reading, err
}

func (r *Reader) addSpan(known *content, block int, text []byte) {
	b := known.blocks[block]
	r.spans = append(r.spans, rope.Span{Text: text, Offset: int(b.Offset), Line: int(b.Line), ASCII: b.ASCII})
}

// readBlocks reads just the offered blocks, and reports whether the file was
// still the indexed version when it had them all.
func (r *Reader) readBlocks(c *Candidate) bool {
	h, err := open(c.Real)
	if err != nil {
		return false
	}
	defer h.close()
	known, room := c.content, r.raw.sized(c.offeredBytes())
	for block := c.nextBlock(0); block < len(known.blocks); block = c.nextBlock(block) {
		start, run := int(known.blocks[block].Offset), room
		for ; block < len(known.blocks) && c.offered.has(c.first+block); block++ {
			length := known.blockEnd(block) - int(known.blocks[block].Offset)
			r.addSpan(known, block, room[:length])
			room = room[length:]
		}
		run = run[:len(run)-len(room)]
		if n, err := h.readAt(run, int64(known.reading.Skip+start)); err != nil || n < len(run) {
			return false
		}
	}
	now, err := h.stamp()
	return err == nil && now == known.stamp
}
