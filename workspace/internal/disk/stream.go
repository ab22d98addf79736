package disk

import (
	"bytes"
	"hash/crc32"
	"time"
	"unicode/utf8"

	"findls/internal/decode"
	"findls/internal/lines"
	"findls/internal/simd"
	"findls/workspace/rope"
)

// stream sifts a large file that is not indexed, such as a growing log, through a
// small buffer. It reports false, and leaves the file to be read whole, unless
// that is plain UTF-8 in lines of a usual length.
func (r *Reader) stream(layout *Layout, h handle, file *File) (text Text, ok bool) {
	started := time.Now()
	before, err := h.stamp()
	declared := layout.declaredEncoding(file.Path)
	if err != nil || before.kind != regular || before.size <= 2*siftSize || before.size > layout.MaxFileSize || declared != nil && declared != decode.UTF8 {
		return text, false
	}
	// Where the stamp proves nothing, a checksum and a second reading do.
	restless, sum := before.unsettled(started), uint32(0)
	r.spans, r.raw = r.spans[:0], r.raw[:0]
	for offset, line := 0, 0; offset < int(before.size); {
		chunk, ok := r.nextLines(h, offset, int(before.size))
		plain := simd.ASCIIPrefix(chunk)
		if !ok || !utf8.Valid(chunk[plain:]) || offset == 0 && !decode.StartsPlain(chunk) {
			return text, false
		}
		if restless {
			sum = crc32.Update(sum, crc32.IEEETable, chunk)
		}
		r.keepIfSifted(rope.Span{Text: chunk, Offset: offset, Line: line, ASCII: plain == len(chunk)})
		text.Reading.LoneCR = text.Reading.LoneCR || lines.HasLoneCR(chunk)
		offset, line = offset+len(chunk), line+lines.Count(chunk)
	}
	text.Spans, text.Reading.Encoding = r.spans, decode.UTF8.Name
	if restless {
		return text, r.hasChecksum(h, int(before.size), sum)
	}
	after, err := h.stamp()
	return text, err == nil && after == before
}

// nextLines reads as many whole lines from an offset on as fit the buffer.
func (r *Reader) nextLines(h handle, offset, size int) (chunk []byte, ok bool) {
	chunk = r.again.sized(min(siftSize, size-offset))
	if n, err := h.readAt(chunk, int64(offset)); err != nil || n < len(chunk) {
		return nil, false
	}
	if offset+len(chunk) < size {
		chunk = chunk[:bytes.LastIndexByte(chunk, '\n')+1]
	}
	return chunk, len(chunk) > 0
}

// hasChecksum passes a file that has only grown.
func (r *Reader) hasChecksum(h handle, size int, want uint32) bool {
	var sum uint32
	for offset := 0; offset < size; {
		chunk, ok := r.nextLines(h, offset, size)
		if !ok {
			return false
		}
		sum, offset = crc32.Update(sum, crc32.IEEETable, chunk), offset+len(chunk)
	}
	return sum == want
}
