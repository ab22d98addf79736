package main

import (
	"bytes"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"unicode"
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

// russian makes sentences of invented words whose letters are about as frequent
// as in Russian, with some real ones to look for. Word frequencies follow Zipf's law.
func russian(size int) (text []byte) {
	random := rand.New(rand.NewPCG(1, 2))
	vowels, consonants := []rune("оооооеееееааааиииииуяыёюэ"), []rune("ннннттттссссррррвввллллккмммддппгзбчйхжшцщфь")
	words := make([]string, 50_000)
	for i := range words {
		for range 1 + random.IntN(4) {
			words[i] += string([]rune{consonants[random.IntN(len(consonants))], vowels[random.IntN(len(vowels))]})
		}
	}
	words[60], words[700], words[900] = "который", "привет", "Шерлок Холмс"
	zipf := rand.NewZipf(random, 1.05, 2, uint64(len(words)-1))
	for len(text) < size {
		first := []rune(words[zipf.Uint64()])
		first[0] = unicode.ToUpper(first[0])
		text = append(text, string(first)...)
		for range 3 + random.IntN(12) {
			text = append(append(text, ' '), words[zipf.Uint64()]...)
		}
		text = append(text, ".\n"...)
	}
	return text
}
