//go:build !unix

package disk

import (
	"errors"
	"io"
	"io/fs"
	"os"
)

type handle struct{ file *os.File }

func open(name string) (handle, error) {
	file, err := os.Open(name)
	return handle{file}, err
}

func (h handle) close() { _ = h.file.Close() }

func (h handle) readOnce(buffer []byte, offset int64) (read int, err error) {
	if read, err = h.file.ReadAt(buffer, offset); errors.Is(err, io.EOF) {
		err = nil
	}
	return read, err
}

func (h handle) stamp() (stamp, error) {
	info, err := h.file.Stat()
	if err != nil {
		return stamp{}, err
	}
	return toStamp(info), nil
}

// stampOf follows links, and gives the zero stamp if it finds nothing.
func stampOf(name string) stamp {
	info, err := os.Stat(name)
	if err != nil {
		return stamp{}
	}
	return toStamp(info)
}

// toStamp has no inode or change time to give: package os reports neither here.
func toStamp(info fs.FileInfo) stamp {
	s := stamp{identity{kind: special}, info.Size(), info.ModTime().UnixNano(), info.ModTime().UnixNano(), 1}
	switch {
	case info.Mode().IsRegular():
		s.kind = regular
	case info.IsDir():
		s.kind = directory
	}
	return s
}
