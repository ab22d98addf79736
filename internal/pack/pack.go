// Package pack writes and reads the binary data that findls keeps between requests, such as a
// stored index.
//
// The data is a series of values, with no names or types: the reader must know what comes next.
// A number is a signed varint, as [binary.AppendVarint] writes it. A truth value is the number
// 0 or 1. A string of bytes is its length and then the bytes.
package pack

import (
	"encoding/binary"
	"errors"
	"hash/crc32"
	"sync"
)

// A Writer is the bytes that have been written to it.
type Writer []byte

// Int writes a number.
func (w *Writer) Int(n int) { w.Int64(int64(n)) }

// Int64 writes a number.
func (w *Writer) Int64(n int64) { *w = binary.AppendVarint(*w, n) }

// Bool writes a truth value.
func (w *Writer) Bool(b bool) {
	if b {
		w.Int(1)
	} else {
		w.Int(0)
	}
}

// Bytes writes the length of some bytes, and then the bytes.
func (w *Writer) Bytes(b []byte) {
	w.Int(len(b))
	*w = append(*w, b...)
}

// String writes the length of a string, and then the string.
func (w *Writer) String(s string) {
	w.Int(len(s))
	*w = append(*w, s...)
}

// ErrMalformed says that some bytes are not what a Writer made for their reader.
var ErrMalformed = errors.New("its content is malformed")

// A Reader reads what a Writer wrote. Once it has met malformed data it returns only zero values,
// so one check at the end, with Finish, is enough.
type Reader struct {
	rest   []byte
	failed bool
}

// NewReader returns a Reader of some bytes.
func NewReader(data []byte) *Reader { return &Reader{rest: data} }

// Require marks the data as malformed unless a condition holds. It reports whether the data is well formed so far.
func (r *Reader) Require(holds bool) bool {
	if !holds {
		r.rest, r.failed = nil, true
	}
	return !r.failed
}

// Finish returns an error if the data was malformed, or if bytes are left.
func (r *Reader) Finish() error {
	if !r.Require(len(r.rest) == 0) {
		return ErrMalformed
	}
	return nil
}

// Int64 reads a number.
func (r *Reader) Int64() int64 {
	n, size := binary.Varint(r.rest)
	if !r.Require(size > 0) {
		return 0
	}
	r.rest = r.rest[size:]
	return n
}

// Int reads a number.
func (r *Reader) Int() int { return int(r.Int64()) }

// Below reads a number from 0 up to, but not including, a limit.
func (r *Reader) Below(limit int) int {
	n := r.Int()
	if !r.Require(0 <= n && n < limit) {
		return 0
	}
	return n
}

// Count reads the number of the items that follow, each of which takes at least a byte.
func (r *Reader) Count() int { return r.Below(len(r.rest)) }

// Bool reads a truth value.
func (r *Reader) Bool() bool { return r.Below(2) == 1 }

// Bytes reads some bytes. They share the memory that the Reader was given.
func (r *Reader) Bytes() []byte {
	length := r.Int()
	if !r.Require(0 <= length && length <= len(r.rest)) {
		return nil
	}
	b := r.rest[:length:length]
	r.rest = r.rest[length:]
	return b
}

// Text reads a string.
func (r *Reader) Text() string { return string(r.Bytes()) }

var castagnoli = sync.OnceValue(func() *crc32.Table { return crc32.MakeTable(crc32.Castagnoli) })

// Checksum returns the CRC-32C of some bytes. Under another seed, the same bytes have another checksum.
func Checksum(seed uint32, data []byte) uint32 { return crc32.Update(seed, castagnoli(), data) }
