package read

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"syscall"
	"time"

	"findls/internal/decode"
	"findls/workspace/internal/roots"
)

var (
	// ErrTooLarge is the cause when a file is larger than the maxFileSize setting.
	ErrTooLarge = errors.New("larger than the maxFileSize setting")
	// ErrNotRegular is the cause when a path is a folder, a pipe or a device.
	ErrNotRegular = errors.New("not a regular file")

	errKeptChanging = errors.New("it kept changing while it was read")
)

// IsGone reports whether an error says that there is no such file any more.
func IsGone(err error) bool {
	return errors.Is(err, fs.ErrNotExist) || errors.Is(err, syscall.ENOTDIR) || errors.Is(err, ErrNotRegular)
}

// A buffer is memory that is used again for each file.
type buffer []byte

// sized returns n bytes of the buffer, which hold anything.
func (b *buffer) sized(n int) []byte {
	if cap(*b) < n {
		spare := min(n/2, 1<<20+n/32) // room for a log to grow
		*b = make([]byte, n+spare)
	}
	return (*b)[:n]
}

// Loaded is a whole file, decoded.
type Loaded struct {
	Text    []byte // may lie in the loader's buffer, and then lasts until its next use
	Reading decode.Reading
	Stamp   Stamp
	// Reliable says that the stamp stands for this text alone: it was not racy,
	// and it did not change while the file was read.
	Reliable bool
}

// A Loader reads whole files, for one goroutine. The zero Loader is ready for use.
type Loader struct {
	raw     buffer // for the bytes that the caller gets
	scratch buffer // for those that are only looked at
}

// Load reads the file at a real path. The path under which it is searched decides
// its declared encoding. After an error the stamp is still set, if it is known.
func (l *Loader) Load(layout *roots.Layout, path, realPath string) (Loaded, error) {
	h, err := open(realPath)
	if err != nil {
		return Loaded{}, err
	}
	defer h.close()
	if loaded, ok := l.loadSmall(h, layout, path); ok {
		return loaded, nil
	}
	return l.loadAny(h, layout, path)
}

// smallFile is the size below which a system call costs more than reading.
const smallFile = 128 << 10

// loadSmall handles the usual case in two system calls: a small regular file that
// was last changed well before it was read. It reports false for any other file.
func (l *Loader) loadSmall(h handle, layout *roots.Layout, path string) (Loaded, bool) {
	started := time.Now()
	raw := l.raw.sized(smallFile)
	n, readErr := h.readOnce(raw, 0)
	stamp, stampErr := h.stamp()
	if readErr != nil || stampErr != nil || stamp.Kind() != Regular {
		return Loaded{}, false
	}
	if stamp.Size != int64(n) || stamp.Size > layout.Settings.MaxFileSize || stamp.IsRacy(started) {
		return Loaded{}, false
	}
	text, reading := decode.Decode(raw[:n], layout.DeclaredEncoding(path), layout.Settings.Fallback)
	return Loaded{Text: text, Reading: reading, Stamp: stamp, Reliable: true}, true
}

// loadAny also handles files that are large, not regular, or being written. It
// starts again if a write comes in between.
func (l *Loader) loadAny(h handle, layout *roots.Layout, path string) (Loaded, error) {
	declared := layout.DeclaredEncoding(path)
	const attempts = 8
	for range attempts {
		started := time.Now()
		before, err := h.stamp()
		if err != nil {
			return Loaded{}, err
		}
		if before.Kind() != Regular {
			return Loaded{}, ErrNotRegular
		}
		loaded := Loaded{Stamp: before, Reliable: !before.IsRacy(started)}
		loaded.Reading.Binary, err = l.checkHead(h, before.Size, layout.Settings.MaxFileSize, declared)
		if loaded.Reading.Binary || err != nil {
			return loaded, err
		}
		raw := l.raw.sized(int(before.Size))
		n, err := h.readAt(raw, 0)
		if err != nil {
			return loaded, err
		}
		after, _ := h.stamp() // after an error the stamp differs from before
		if after != before {
			loaded.Reliable = false
		}
		if loaded.Reliable || l.stillStartsWith(h, raw[:n]) {
			loaded.Text, loaded.Reading = decode.Decode(raw[:n], declared, layout.Settings.Fallback)
			return loaded, nil
		}
	}
	return Loaded{}, errKeptChanging
}

// checkHead tells from the start of a large file that it is binary or too large,
// so that the rest need not be read. A binary file is never reported as too large.
func (l *Loader) checkHead(h handle, size, maxSize int64, declared *decode.Encoding) (binary bool, err error) {
	if size <= min(smallFile, maxSize) {
		return false, nil
	}
	head := l.scratch.sized(decode.HeadSize)
	n, err := h.readAt(head, 0)
	switch {
	case err != nil:
		return false, err
	case decode.IsBinary(head[:n], declared):
		return true, nil
	case size > maxSize:
		return false, fmt.Errorf("%w (%d bytes against %d)", ErrTooLarge, size, maxSize)
	}
	return false, nil
}

// stillStartsWith reads a file a second time and compares it with the first. That
// rules out a mix of two versions where the stamp cannot. A file that only grew passes.
func (l *Loader) stillStartsWith(h handle, raw []byte) bool {
	const step = 256 << 10
	for offset := 0; offset < len(raw); offset += step {
		want := raw[offset:min(offset+step, len(raw))]
		got := l.scratch.sized(len(want))
		n, err := h.readAt(got, int64(offset))
		if err != nil || !bytes.Equal(got[:n], want) {
			return false
		}
	}
	return true
}

// readAt fills buffer, unless the file ends first.
func (h handle) readAt(buffer []byte, offset int64) (filled int, err error) {
	for filled < len(buffer) {
		n, err := h.readOnce(buffer[filled:], offset+int64(filled))
		if n <= 0 {
			return filled, err
		}
		filled += n
	}
	return filled, nil
}
