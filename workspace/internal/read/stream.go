package read

import (
	"bytes"
	"hash/crc32"
	"time"
	"unicode/utf8"

	"findls/internal/decode"
	"findls/internal/lines"
	"findls/internal/simd"
	"findls/workspace/internal/roots"
	"findls/workspace/rope"
)

// stream reads a large file that is not indexed, such as a growing log, a chunk at
// a time, and keeps the chunks that have a match. That works only for plain UTF-8
// whose lines fit in a chunk. Otherwise it reports false, and the file must be loaded whole.
func (r *Reader) stream(h handle, layout *roots.Layout, path string) (text Text, ok bool) {
	started := time.Now()
	before, err := h.stamp()
	if err != nil || !canStream(before, layout, path) {
		return Text{}, false
	}
	size := int(before.Size)
	// A racy stamp cannot show a write, so the file is read a second time and checked against a checksum.
	racy := before.IsRacy(started)
	var checksum uint32
	r.spans = r.spans[:0]
	r.loader.raw = r.loader.raw[:0]
	line := 0
	for offset := 0; offset < size; {
		chunk, ok := r.nextChunk(h, offset, size)
		if !ok {
			return Text{}, false
		}
		ascii := simd.ASCIIPrefix(chunk)
		if !utf8.Valid(chunk[ascii:]) || offset == 0 && !decode.StartsPlain(chunk) {
			return Text{}, false
		}
		if racy {
			checksum = crc32.Update(checksum, crc32.IEEETable, chunk)
		}
		r.keepIfMatching(rope.Span{Text: chunk, Offset: offset, Line: line, ASCII: ascii == len(chunk)})
		text.Reading.LoneCR = text.Reading.LoneCR || lines.HasLoneCR(chunk)
		offset += len(chunk)
		line += lines.Count(chunk)
	}
	text.Spans = r.spans
	text.Reading.Encoding = decode.UTF8.Name
	if racy {
		return text, r.hasChecksum(h, size, checksum)
	}
	after, err := h.stamp()
	return text, err == nil && after == before
}

// canStream reports whether a file is large enough to gain by streaming, and may be UTF-8.
func canStream(stamp Stamp, layout *roots.Layout, path string) bool {
	if stamp.Kind() != Regular || stamp.Size <= 2*chunkSize || stamp.Size > layout.Settings.MaxFileSize {
		return false
	}
	declared := layout.DeclaredEncoding(path)
	return declared == nil || declared == decode.UTF8
}

// nextChunk reads as many whole lines from an offset as fit in a chunk. It reports
// false if the read fails, or if not even one line fits.
func (r *Reader) nextChunk(h handle, offset, size int) (chunk []byte, ok bool) {
	chunk = r.loader.scratch.sized(min(chunkSize, size-offset))
	if n, err := h.readAt(chunk, int64(offset)); err != nil || n < len(chunk) {
		return nil, false
	}
	if offset+len(chunk) < size {
		chunk = chunk[:bytes.LastIndexByte(chunk, '\n')+1]
	}
	return chunk, len(chunk) > 0
}

// hasChecksum checks the first size bytes of a file, so a file that only grew passes.
func (r *Reader) hasChecksum(h handle, size int, want uint32) bool {
	var checksum uint32
	for offset := 0; offset < size; {
		chunk, ok := r.nextChunk(h, offset, size)
		if !ok {
			return false
		}
		checksum = crc32.Update(checksum, crc32.IEEETable, chunk)
		offset += len(chunk)
	}
	return checksum == want
}
