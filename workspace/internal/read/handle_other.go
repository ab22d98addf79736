//go:build !unix

package read

import (
	"errors"
	"io"
	"io/fs"
	"os"
)

// A handle is an open file.
type handle struct{ file *os.File }

func open(name string) (handle, error) {
	file, err := os.Open(name)
	return handle{file}, err
}

func (h handle) close() { _ = h.file.Close() }

// readOnce reads from an offset. The end of the file is no error.
func (h handle) readOnce(buffer []byte, offset int64) (int, error) {
	n, err := h.file.ReadAt(buffer, offset)
	if errors.Is(err, io.EOF) {
		return n, nil
	}
	return n, err
}

func (h handle) stamp() (Stamp, error) {
	info, err := h.file.Stat()
	if err != nil {
		return Stamp{}, err
	}
	return toStamp(info), nil
}

// StampOf follows links, and gives the zero stamp if it finds nothing.
func StampOf(name string) Stamp {
	info, err := os.Stat(name)
	if err != nil {
		return Stamp{}
	}
	return toStamp(info)
}

// toStamp has no inode or change time to give: package os reports neither here.
func toStamp(info fs.FileInfo) Stamp {
	kind := Special
	switch {
	case info.Mode().IsRegular():
		kind = Regular
	case info.IsDir():
		kind = Folder
	}
	modified := info.ModTime().UnixNano()
	return Stamp{Identity: Identity{Kind: kind}, Size: info.Size(), Modified: modified, Changed: modified, Links: 1}
}
