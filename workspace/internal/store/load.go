package store

import (
	"cmp"
	"io"
	"os"
	"sync"
	"time"

	"golang.org/x/exp/mmap"

	"findls/index"
	"findls/internal/pack"
	"findls/internal/paths"
	"findls/workspace/internal/read"
	"findls/workspace/internal/roots"
	"findls/workspace/internal/wordcount"
)

// Describe reads what the store at a path is about.
func Describe(path string) (About, error) {
	file, err := paths.Open(path)
	if err != nil {
		return About{}, err
	}
	defer file.Close()
	info, err := file.Stat()
	if err != nil {
		return About{}, err
	}
	_, about, err := readHead(file, info.Size())
	return about, err
}

func readHead(file io.ReaderAt, size int64) (header, About, error) {
	encoded := make([]byte, headerSize)
	n, _ := file.ReadAt(encoded, 0) // too few bytes are an error below
	h, err := decodeHeader(encoded[:n], size)
	if err != nil {
		return h, About{}, err
	}
	data, err := readSection(file, h.Sections[aboutSection])
	if err != nil {
		return h, About{}, err
	}
	about, err := decodeAbout(data)
	return h, about, err
}

// readSection returns a copy, so that the bytes cannot change after their check.
func readSection(file io.ReaderAt, s section) ([]byte, error) {
	data := make([]byte, s.Length)
	if _, err := file.ReadAt(data, s.Offset); err != nil {
		return nil, err
	}
	if pack.Checksum(0, data) != s.Checksum {
		return nil, errChecksum
	}
	return data, nil
}

// Loaded is a store that is ready for use. Its files are numbered from 0.
type Loaded struct {
	About
	Path       string
	Records    []read.Record
	Signatures *index.Stored
	// These, and the Words of the records, are set only if the store is loaded WithWords.
	Vocabulary *wordcount.Vocabulary
	Totals     wordcount.Totals

	file     *mapping
	numbers  map[string]int // by real path
	declared []string
}

// An Extent says how much of a store to load.
type Extent bool

// The extents.
const (
	WithWords    Extent = true
	WithoutWords Extent = false
)

// Load maps the store at a path, and notes that it is in use. Any goroutine that
// later finds the signatures damaged calls damaged.
func Load(path string, extent Extent, damaged func(error)) (*Loaded, error) {
	file, err := mmap.Open(path)
	if err != nil {
		return nil, err
	}
	l := &Loaded{Path: path, file: &mapping{file: file}}
	if err := l.decode(l.file, extent, damaged); err != nil {
		l.Close()
		return nil, err
	}
	_ = os.Chtimes(path, time.Time{}, time.Now()) // on a read-only disk, no store is removed for being unused
	return l, nil
}

// Close ends the mapping of a store whose signatures nothing
// uses. Without a Close, the garbage collector ends the mapping.
func (l *Loaded) Close() { l.file.close() }

// decode reads the sections in parallel, since the first answer waits for them.
func (l *Loaded) decode(file *mapping, extent Extent, damaged func(error)) error {
	h, about, err := readHead(file, int64(file.file.Len()))
	if err != nil {
		return err
	}
	l.About = about
	var decoders sync.WaitGroup
	var failures [sections]error
	start := func(section int, decode func([]byte) error) {
		decoders.Go(func() {
			data, err := readSection(file, h.Sections[section])
			if err == nil {
				err = decode(data)
			}
			failures[section] = err
		})
	}
	start(recordsSection, l.decodeRecords)
	start(directorySection, func(data []byte) (err error) {
		rows := h.Sections[rowsSection]
		l.Signatures, err = index.Decode(data, io.NewSectionReader(file, rows.Offset, rows.Length), damaged)
		return err
	})
	var words wordcount.Decoded
	if extent == WithWords {
		start(wordsSection, func(data []byte) (err error) {
			words, err = wordcount.Decode(data)
			return err
		})
	}
	decoders.Wait()
	if err := cmp.Or(failures[:]...); err != nil || extent == WithoutWords {
		return err
	}
	if len(words.Counts) != len(l.Records) {
		return pack.ErrMalformed
	}
	for number, counts := range words.Counts {
		l.Records[number].Words = counts
	}
	l.Vocabulary, l.Totals = words.Vocabulary, words.Totals
	return nil
}

// Find returns the number of a file, if it was read just as a layout would read it.
// The caller must still compare its stamp. It is safe for concurrent use.
func (l *Loaded) Find(layout *roots.Layout, path, realPath string) (number int, ok bool) {
	number, ok = l.numbers[realPath]
	if !ok {
		return 0, false
	}
	record, settings := &l.Records[number], &layout.Settings
	switch {
	case l.declared[number] != declaredName(layout, path):
		return 0, false
	case record.Reading.Binary:
		return number, true
	case record.Stamp.Size > settings.MaxFileSize:
		return 0, false
	case record.Reading.Guess != "" && l.fallback != settings.Fallback.Name:
		return 0, false
	}
	return number, record.Reading.ASCII || l.unicodeTables == unicodeTables
}
