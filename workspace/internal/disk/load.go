package disk

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"syscall"
	"time"

	"findls/internal/decode"
)

// ErrTooLarge is the cause when a file is larger than the maxFileSize setting.
var ErrTooLarge = errors.New("larger than the maxFileSize setting")

var (
	errNotRegular = errors.New("not a regular file")
	errRestless   = errors.New("it kept changing while it was read")
)

// IsGone reports whether an error says that there is no such file any more.
func IsGone(err error) bool {
	return errors.Is(err, fs.ErrNotExist) || errors.Is(err, syscall.ENOTDIR) || errors.Is(err, errNotRegular)
}

// A buffer is memory that is used again for each file.
type buffer []byte

func (b *buffer) sized(n int) []byte {
	if cap(*b) < n {
		*b = make([]byte, n+min(n/2, 1<<20+n/32)) // room for a log to grow
	}
	return (*b)[:n]
}

// loaded is a whole file, decoded.
type loaded struct {
	text    []byte // may lie in the loader's buffer
	reading decode.Reading
	stamp   stamp
	settled bool // the stamp stands for this text alone
}

// A loader reads whole files, for one goroutine. They are read, never mapped: a
// mapped file that is truncated kills the process.
type loader struct{ raw, again buffer }

func (l *loader) load(layout *Layout, file *File) (loaded, error) {
	h, err := open(file.realPath)
	if err != nil {
		return loaded{}, err
	}
	defer h.close()
	if result, ok := l.loadSmall(h, layout, file); ok {
		return result, nil
	}
	return l.loadLarge(h, layout, file)
}

// loadLarge takes what loadSmall does not: files that are large, changing or odd.
func (l *loader) loadLarge(h handle, layout *Layout, file *File) (loaded, error) {
	declared := layout.declaredEncoding(file.Path)
	const attempts = 8
	for range attempts {
		started := time.Now()
		before, err := h.stamp()
		if err == nil && before.kind != regular {
			err = errNotRegular
		}
		if err != nil {
			return loaded{}, err
		}
		result := loaded{stamp: before, settled: !before.unsettled(started)}
		if result.reading.Binary, err = l.screen(h, before.size, layout, declared); result.reading.Binary || err != nil {
			return result, err
		}
		raw := l.raw.sized(int(before.size))
		n, err := h.readAt(raw, 0)
		if err != nil {
			return result, err
		}
		after, _ := h.stamp() // on failure it differs
		if result.settled = result.settled && after == before; result.settled || l.stillHolds(h, raw[:n]) {
			result.text, result.reading = decode.Decode(raw[:n], declared, layout.Fallback)
			return result, nil
		}
	}
	return loaded{}, errRestless
}

// smallFile is the size below which a system call costs more than reading.
const smallFile = 128 << 10

// loadSmall is the usual case in two system calls: a small file that, going by its
// stamp, was last changed well before it was read.
func (l *loader) loadSmall(h handle, layout *Layout, file *File) (result loaded, ok bool) {
	started, raw := time.Now(), l.raw.sized(smallFile)
	n, readErr := h.readOnce(raw, 0)
	now, err := h.stamp()
	if readErr != nil || err != nil || now.kind != regular || now.size != int64(n) || now.size > layout.MaxFileSize || now.unsettled(started) {
		return result, false
	}
	result.text, result.reading = decode.Decode(raw[:n], layout.declaredEncoding(file.Path), layout.Fallback)
	result.stamp, result.settled = now, true
	return result, true
}

// screen spares reading a large file that is binary or too large.
func (l *loader) screen(h handle, size int64, layout *Layout, declared *decode.Encoding) (binary bool, err error) {
	if size <= min(smallFile, layout.MaxFileSize) {
		return false, nil
	}
	head := l.again.sized(decode.HeadSize)
	n, err := h.readAt(head, 0)
	if err != nil || decode.IsBinary(head[:n], declared) {
		return err == nil, err
	}
	if size > layout.MaxFileSize {
		return false, fmt.Errorf("%w (%d bytes against %d)", ErrTooLarge, size, layout.MaxFileSize)
	}
	return false, nil
}

// stillHolds reads again, where the stamp cannot rule out that raw is part one
// version and part another. A file that only grew passes.
func (l *loader) stillHolds(h handle, raw []byte) bool {
	const step = 256 << 10
	for offset := 0; offset < len(raw); offset += step {
		want := raw[offset:min(offset+step, len(raw))]
		got := l.again.sized(len(want))
		if n, err := h.readAt(got, int64(offset)); err != nil || !bytes.Equal(got[:n], want) {
			return false
		}
	}
	return true
}

// readAt fills buffer, unless the file ends first.
func (h handle) readAt(buffer []byte, offset int64) (read int, err error) {
	for read < len(buffer) {
		n, err := h.readOnce(buffer[read:], offset+int64(read))
		if n <= 0 {
			return read, err
		}
		read += n
	}
	return read, nil
}
