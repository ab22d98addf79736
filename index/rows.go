package index

import (
	"encoding/binary"
	"errors"
	"io"
	"math/bits"
	"sync/atomic"

	"findls/internal/pack"
)

// The rows of a stored slab stay in their file, where anything may happen to them at any time. So they
// come in chunks, each with a checksum, which is verified on every read. A row that fails counts as
// all ones: it then rules out no block, and the answer is still right.

const (
	// leastChunkWords keeps the checksums small beside narrow rows.
	leastChunkWords = 32
	checksumSize    = 4
)

var errChecksum = errors.New("a checksum of its signatures is wrong")

// A source is the stored rows of some slabs.
type source struct {
	rows    io.ReaderAt
	seed    uint32
	damaged func(error)
	// isDamaged says that some row was read as all ones.
	isDamaged atomic.Bool
}

// checksum covers the seed and the offset too, so that a chunk from another file or another offset fails the check.
func checksum(seed uint32, offset int64, chunk []byte) uint32 {
	return pack.Checksum(seed^uint32(uint64(offset)*multiplier>>32), chunk)
}

// chunkRows returns the number of rows in a chunk. That number divides 64, so the rows of a slab fill whole chunks.
func (s *slab) chunkRows() int { return 1 << bits.Len(uint((leastChunkWords-1)/s.width)) }

func (s *slab) chunkSize() int { return 8*s.chunkRows()*s.width + checksumSize }

func (s *slab) chunks() int { return 64 * s.words / s.chunkRows() }

// A rowBuffer is the memory into which one goroutine reads stored rows.
type rowBuffer struct {
	chunk [8*slabWords + checksumSize]byte
	row   row
	// recent, if it is not nil, caches the rows that were read. The alternatives of a large query read mostly the same rows.
	recent *recentRows
}

type recentRows [512]struct {
	slab   *slab
	number int
	row    row
}

// row returns one row, which is valid until the buffer's next use.
func (s *slab) row(number int, buffer *rowBuffer) []uint64 {
	if s.source == nil {
		return s.rows[number*s.width:][:s.width]
	}
	into := &buffer.row
	if buffer.recent != nil {
		recent := &buffer.recent[uint64(number)*multiplier>>32%uint64(len(buffer.recent))]
		into = &recent.row
		if recent.slab == s && recent.number == number {
			return into[:s.width]
		}
		recent.slab, recent.number = s, number
	}
	chunk := s.readChunk(number/s.chunkRows(), buffer)
	return decodeWords(into[:0], chunk[8*s.width*(number%s.chunkRows()):][:8*s.width])
}

func (s *slab) readChunk(number int, buffer *rowBuffer) []byte {
	chunk := buffer.chunk[:s.chunkSize()]
	offset := s.offset + int64(number)*int64(len(chunk))
	_, err := s.source.rows.ReadAt(chunk, offset)
	rows, sum := chunk[:len(chunk)-checksumSize], chunk[len(chunk)-checksumSize:]
	if err == nil && checksum(s.source.seed, offset, rows) != binary.LittleEndian.Uint32(sum) {
		err = errChecksum
	}
	if err != nil {
		s.source.isDamaged.Store(true)
		s.source.damaged(err)
		for i := range rows {
			rows[i] = 0xFF
		}
	}
	return rows
}

// allRows returns the rows one after another.
func (s *slab) allRows() []uint64 {
	if s.source == nil {
		return s.rows
	}
	rows, buffer := make([]uint64, 0, 64*s.words*s.width), new(rowBuffer)
	for number := range s.chunks() {
		rows = decodeWords(rows, s.readChunk(number, buffer))
	}
	return rows
}

// A rowWriter writes the rows of one slab after another.
type rowWriter struct {
	to     io.Writer
	seed   uint32
	offset int64
}

func (w *rowWriter) write(s *slab) error {
	rows, length := s.allRows(), s.chunkRows()*s.width
	chunk := make([]byte, 0, s.chunkSize())
	for ; len(rows) > 0; rows = rows[length:] {
		chunk = encodeWords(chunk[:0], rows[:length])
		chunk = binary.LittleEndian.AppendUint32(chunk, checksum(w.seed, w.offset, chunk))
		if _, err := w.to.Write(chunk); err != nil {
			return err
		}
		w.offset += int64(len(chunk))
	}
	return nil
}

func encodeWords(out []byte, words []uint64) []byte {
	for _, word := range words {
		out = binary.LittleEndian.AppendUint64(out, word)
	}
	return out
}

func decodeWords(out []uint64, data []byte) []uint64 {
	for ; len(data) >= 8; data = data[8:] {
		out = append(out, binary.LittleEndian.Uint64(data))
	}
	return out
}
