// Package read gets the text of files that other programs may be writing. What it
// returns comes from one version of a file, never from a mix of two.
//
// A [Stamp] is a file's identity, size and times. While the stamp stays the same, so
// does the text, unless the stamp is racy. That is git's word for a stamp so fresh
// that another write could leave it unchanged. A file with a racy stamp is read
// twice, and the two are compared.
//
// A [Loader] reads a whole file and decodes it. Indexing does that once, and keeps a
// [Record] of the stamp and of the blocks, which are the runs of whole lines that the
// index tells apart. For a query, the index offers the blocks that may hold a match.
// A file with its offered blocks is a [Candidate], and a [Reader] reads just those
// blocks, as long as the file still has the stamp of its record. A [Cache] holds
// the files that are read most.
//
// These files are read, never mapped: a mapped file that is truncated kills the process.
package read

import (
	"findls/index"
	"findls/internal/decode"
	"findls/workspace/internal/roots"
	"findls/workspace/rope"
)

// Text is what was read of a file.
type Text struct {
	Spans   []rope.Span // the parts that may hold a match
	Whole   []byte      // all of it, or nil if only parts were read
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

const (
	// cheapRest is about what can be read in the time it takes to open a file again.
	cheapRest = 128 << 10
	// chunkSize is how much of a large file is read and scanned at a time. It is
	// about what stays in the L2 cache between the two.
	chunkSize = 512 << 10
)

// A Reader reads candidates, for one goroutine. What it returns lasts until its
// next read. The zero Reader is ready for use.
type Reader struct {
	// HasMatch, if set, lets a large file be read in chunks. Only the spans for
	// which it reports true are then kept.
	HasMatch func(rope.Span) bool

	loader Loader
	spans  []rope.Span
}

// Read takes a file's text from the cache if it is there. Otherwise it reads the
// offered blocks if the file is still as it was indexed, and else the whole file.
func (r *Reader) Read(layout *roots.Layout, c *Candidate, amount Amount) (Text, error) {
	r.spans = r.spans[:0]
	record := c.Record
	whole, isCached := c.cachedText()
	switch {
	case isCached && amount == Whole:
		r.spans = append(r.spans, rope.Span{Text: whole, ASCII: record.Reading.ASCII})
		return Text{Spans: r.spans, Whole: whole, Reading: record.Reading}, nil
	case isCached:
		return r.sliceOffered(c, whole), nil
	case record != nil && record.Reading.Verbatim && amount != Whole:
		// Blocks are offsets in the decoded text, so only a verbatim file can be read by them.
		if text, ok := r.readIndexed(c, amount); ok {
			return text, nil
		}
	}
	return r.readUnindexed(layout, c, amount)
}

// readUnindexed reads a file from start to end, with no help from its record.
func (r *Reader) readUnindexed(layout *roots.Layout, c *Candidate, amount Amount) (Text, error) {
	h, err := open(c.RealPath)
	if err != nil {
		return Text{}, err
	}
	defer h.close()
	loaded, ok := r.loader.loadSmall(h, layout, c.Path)
	if !ok && amount != Whole && r.HasMatch != nil {
		if text, ok := r.stream(h, layout, c.Path); ok {
			return text, nil
		}
	}
	if !ok {
		loaded, err = r.loader.loadAny(h, layout, c.Path)
	}
	r.spans = append(r.spans[:0], rope.Span{Text: loaded.Text, ASCII: loaded.Reading.ASCII})
	return Text{Spans: r.spans, Whole: loaded.Text, Reading: loaded.Reading}, err
}

// sliceOffered returns the offered blocks as slices of the whole text.
func (r *Reader) sliceOffered(c *Candidate, whole []byte) Text {
	record := c.Record
	for block := c.nextOffered(0); block < len(record.Blocks); block = c.nextOffered(block + 1) {
		start := int(record.Blocks[block].Offset)
		r.addSpan(record.Blocks[block], whole[start:start+record.blockLength(block)])
	}
	return Text{Spans: r.spans, Whole: whole, Reading: record.Reading}
}

func (r *Reader) addSpan(b index.Block, text []byte) {
	r.spans = append(r.spans, rope.Span{Text: text, Offset: int(b.Offset), Line: int(b.Line), ASCII: b.ASCII})
}

// readIndexed reads the offered blocks. It reports false if that fails, or if the
// file is no longer the version that was indexed.
func (r *Reader) readIndexed(c *Candidate, amount Amount) (text Text, ok bool) {
	h, err := open(c.RealPath)
	if err != nil {
		return Text{}, false
	}
	defer h.close()
	record := c.Record
	file := indexedFile{handle: h, record: record}
	offered := c.offeredBytes()
	switch {
	case amount == WholeIfCheap && record.Length-offered <= cheapRest:
		whole := r.loader.raw.sized(record.Length)
		if !file.fill(whole, 0) || !file.unchanged() {
			return Text{}, false
		}
		return r.sliceOffered(c, whole), true
	case offered > chunkSize && r.HasMatch != nil:
		ok = r.readMatchingBlocks(c, file)
	default:
		_, ok = r.readBlocks(c, file, 0, r.loader.raw.sized(offered))
	}
	return Text{Spans: r.spans, Reading: record.Reading}, ok
}

// An indexedFile is an open file that is expected to be as its record says.
type indexedFile struct {
	handle handle
	record *Record
}

// fill reads the text at an offset, and reports whether there was enough to fill room.
func (f indexedFile) fill(room []byte, offset int32) bool {
	byteOrderMark := int64(f.record.Reading.Skip)
	n, err := f.handle.readAt(room, byteOrderMark+int64(offset))
	return err == nil && n == len(room)
}

func (f indexedFile) unchanged() bool {
	stamp, err := f.handle.stamp()
	return err == nil && stamp == f.record.Stamp
}

// readBlocks adds a span for each offered block at or after the given one, for as
// long as they fit in room. Adjacent blocks take a single read. It returns the first
// offered block that it left unread.
func (r *Reader) readBlocks(c *Candidate, file indexedFile, block int, room []byte) (next int, ok bool) {
	record := c.Record
	used := 0
	fits := func(block int) bool {
		return block < len(record.Blocks) && used+record.blockLength(block) <= len(room)
	}
	for block = c.nextOffered(block); fits(block); block = c.nextOffered(block) {
		runOffset := record.Blocks[block].Offset
		runStart := used
		for ; fits(block) && c.isOffered(block); block++ {
			end := used + record.blockLength(block)
			r.addSpan(record.Blocks[block], room[used:end])
			used = end
		}
		if !file.fill(room[runStart:used], runOffset) {
			return block, false
		}
	}
	return block, file.unchanged()
}

// readMatchingBlocks reads the offered blocks a chunk at a time, and keeps those that have a match.
func (r *Reader) readMatchingBlocks(c *Candidate, file indexedFile) bool {
	r.loader.raw = r.loader.raw[:0]
	for block := c.nextOffered(0); block < len(c.Record.Blocks); {
		kept := len(r.spans)
		room := r.loader.scratch.sized(max(chunkSize, c.Record.blockLength(block)))
		next, ok := r.readBlocks(c, file, block, room)
		if !ok {
			return false
		}
		chunk := r.spans[kept:]
		r.spans = r.spans[:kept]
		for _, span := range chunk {
			r.keepIfMatching(span)
		}
		block = next
	}
	return true
}

// keepIfMatching adds a span if it has a match. It copies the text, which the next chunk will overwrite.
func (r *Reader) keepIfMatching(span rope.Span) {
	if !r.HasMatch(span) {
		return
	}
	start := len(r.loader.raw)
	r.loader.raw = append(r.loader.raw, span.Text...)
	span.Text = r.loader.raw[start:]
	r.spans = append(r.spans, span)
}
