package disk

import (
	"findls/index"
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
	file, err := r.load(layout, c.File)
	r.spans = append(r.spans[:0], rope.Span{Text: file.text, ASCII: file.reading.ASCII})
	return Text{r.spans, file.text, file.reading}, err
}

// slice takes the offered blocks from a whole text.
func (r *Reader) slice(c *Candidate, whole []byte) Text {
	known := c.content
	for block := c.nextBlock(0); block < len(known.blocks); block = c.nextBlock(block + 1) {
		r.addSpan(known.blocks[block], whole[known.blocks[block].Offset:known.blockEnd(block)])
	}
	return Text{r.spans, whole, known.reading}
}

func (r *Reader) addSpan(b index.Block, text []byte) {
	r.spans = append(r.spans, rope.Span{Text: text, Offset: int(b.Offset), Line: int(b.Line), ASCII: b.ASCII})
}

// readIndexed reports whether the file was still the indexed version when all was read.
func (r *Reader) readIndexed(c *Candidate, amount Amount) (text Text, ok bool) {
	h, err := open(c.Real)
	if err != nil {
		return text, false
	}
	defer h.close()
	known, offered := c.content, c.offeredBytes()
	fill := func(room []byte, offset int32) bool {
		n, err := h.readAt(room, int64(known.reading.Skip)+int64(offset))
		return err == nil && n == len(room)
	}
	if amount == WholeIfCheap && known.length-offered <= cheapRest {
		text = r.slice(c, r.raw.sized(known.length))
		ok = fill(text.Whole, 0)
	} else {
		ok = r.readRuns(c, r.raw.sized(offered), fill)
		text = Text{Spans: r.spans, Reading: known.reading}
	}
	now, err := h.stamp()
	return text, ok && err == nil && now == known.stamp
}

// readRuns fills room with the offered blocks, in one read for each run of them.
func (r *Reader) readRuns(c *Candidate, room []byte, fill func(room []byte, offset int32) bool) bool {
	known := c.content
	for block := c.nextBlock(0); block < len(known.blocks); block = c.nextBlock(block) {
		start, run := known.blocks[block].Offset, room
		for ; block < len(known.blocks) && c.offered.has(c.first+block); block++ {
			length := known.blockEnd(block) - int(known.blocks[block].Offset)
			r.addSpan(known.blocks[block], room[:length])
			room = room[length:]
		}
		if !fill(run[:len(run)-len(room)], start) {
			return false
		}
	}
	return true
}
