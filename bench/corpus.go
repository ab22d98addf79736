package main

import (
	"bytes"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"unicode/utf8"
)

// concatenate joins the UTF-8 files of one kind under a folder, in path order
// and again from the start if need be, up to a size.
func concatenate(folder, extension string, size int) (text []byte) {
	for before := -1; len(text) < size && len(text) > before; {
		before = len(text)
		check(filepath.WalkDir(folder, func(name string, entry fs.DirEntry, err error) error {
			if len(text) >= size {
				return fs.SkipAll
			}
			if err == nil && entry.Type().IsRegular() && strings.HasSuffix(name, extension) {
				if content := must(os.ReadFile(name)); utf8.Valid(content) && !bytes.ContainsAny(content, "\x00\r") {
					text = append(text, content...)
				}
			}
			return err
		}))
	}
	if len(text) < size {
		fail("there are no %s files under %s", extension, folder)
	}
	return text[:bytes.LastIndexByte(text[:size], '\n')+1]
}

func goSource(size int) []byte { return concatenate(filepath.Join(*goRoot, "src"), ".go", size) }
