package store

import (
	"bufio"
	"cmp"
	"context"
	"math/rand/v2"
	"os"
	"slices"

	"findls/index"
	"findls/internal/pack"
	"findls/workspace/internal/read"
	"findls/workspace/internal/roots"
	"findls/workspace/internal/wordcount"
)

// Contents are what is saved. None of it may change meanwhile, but for the vocabulary, which only grows.
type Contents struct {
	Layout      *roots.Layout
	Files       []File
	Index       *index.Snapshot
	Rarity      *index.Rarity
	SampledFrom int
	Vocabulary  *wordcount.Vocabulary
}

// A File is an indexed file that is to be saved.
type File struct {
	Path, RealPath string
	Record         *read.Record
	ID             index.ID
}

// Save writes a store, and removes the earlier ones of the same roots. If another process has
// saved one meanwhile, that one stays instead, so that both share it. Save returns the path of the
// one that stays. It gives up as soon as the context ends.
func (f Folder) Save(ctx context.Context, contents *Contents) (path string, err error) {
	if err := os.MkdirAll(string(f), 0o700); err != nil {
		return "", err
	}
	earlier := f.Of(contents.Layout)
	path = f.newPath(contents.Layout)
	file, err := os.OpenFile(path+unfinishedSuffix, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o600)
	if err != nil {
		return "", err
	}
	defer os.Remove(file.Name())
	// There is no need to sync: what a power cut loses fails its checksum.
	if err := cmp.Or(contents.write(ctx, file, rand.Uint32()), file.Close()); err != nil {
		return "", err
	}
	for _, other := range f.Of(contents.Layout) {
		if !slices.Contains(earlier, other) {
			return other, nil
		}
	}
	if err := os.Rename(file.Name(), path); err != nil {
		return "", err
	}
	for _, old := range earlier {
		RemoveUnlessOtherVersion(old)
	}
	return path, nil
}

func (c *Contents) write(ctx context.Context, file *os.File, seed uint32) error {
	ids, counts := make([]index.ID, len(c.Files)), make([]*wordcount.FileCounts, len(c.Files))
	for number, f := range c.Files {
		ids[number], counts[number] = f.ID, &f.Record.Words
	}
	out := &output{ctx: ctx, file: file, offset: int64(headerSize)}
	var h header
	h.Sections[rowsSection].Offset = out.offset
	rows := bufio.NewWriterSize(out, 1<<20)
	directory, err := c.Index.Encode(rows, ids, c.Rarity, seed)
	if err := cmp.Or(err, rows.Flush()); err != nil {
		return err
	}
	h.Sections[rowsSection].Length = out.offset - int64(headerSize)

	about := About{
		Roots:         rootPaths(c.Layout),
		Files:         len(c.Files),
		SampledFrom:   c.SampledFrom,
		unicodeTables: unicodeTables,
		fallback:      c.Layout.Settings.Fallback.Name,
	}
	encoders := [sections]func() []byte{
		aboutSection:     about.encode,
		recordsSection:   func() []byte { return encodeRecords(c.Layout, c.Files) },
		directorySection: func() []byte { return directory },
		wordsSection:     func() []byte { return wordcount.Encode(c.Vocabulary, counts) },
	}
	for i := aboutSection; i < sections; i++ {
		data := encoders[i]()
		h.Sections[i] = section{Offset: out.offset, Length: int64(len(data)), Checksum: pack.Checksum(0, data)}
		if _, err := out.Write(data); err != nil {
			return err
		}
	}
	_, err = file.WriteAt(h.encode(formatVersion), 0)
	return err
}

// An output writes to a file from an offset on, until a context ends.
type output struct {
	ctx    context.Context
	file   *os.File
	offset int64
}

func (o *output) Write(data []byte) (int, error) {
	if err := o.ctx.Err(); err != nil {
		return 0, err
	}
	n, err := o.file.WriteAt(data, o.offset)
	o.offset += int64(n)
	return n, err
}
