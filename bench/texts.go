package main

import (
	"bytes"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"
)

// concatenate joins the files with an extension under a folder, in path order, and starts
// again from the first if need be. It returns the whole lines that fit in a size.
func concatenate(folder, extension string, size int) (text []byte) {
	appendFile := func(name string, entry fs.DirEntry, err error) error {
		if len(text) >= size {
			return fs.SkipAll
		}
		if err != nil || !entry.Type().IsRegular() || !strings.HasSuffix(name, extension) {
			return err
		}
		// Only plain text is taken, in which findls and ripgrep count lines and columns alike.
		content := must(os.ReadFile(name))
		if utf8.Valid(content) && !bytes.ContainsAny(content, "\x00\r") {
			text = append(text, content...)
		}
		return nil
	}
	for len(text) < size {
		check(filepath.WalkDir(folder, appendFile))
		if len(text) == 0 {
			fail("there are no %s files under %s", extension, folder)
		}
	}
	return text[:bytes.LastIndexByte(text[:size], '\n')+1]
}

func goSource(size int) []byte { return concatenate(filepath.Join(*goRoot, "src"), ".go", size) }

func randomDNA(random *rand.Rand, size int) []byte {
	dna := make([]byte, size)
	for i := range dna {
		dna[i] = "ACGT"[random.IntN(4)]
	}
	return dna
}

// russian makes sentences of invented words whose letters are about as frequent
// as in Russian, with some real ones to look for. Word frequencies follow Zipf's law.
func russian(size int) (text []byte) {
	random := rand.New(rand.NewPCG(1, 2))
	vowels := []rune("оооооеееееааааиииииуяыёюэ")
	consonants := []rune("ннннттттссссррррвввллллккмммддппгзбчйхжшцщфь")
	words := make([]string, 50_000)
	for i := range words {
		for range 1 + random.IntN(4) {
			words[i] += string(consonants[random.IntN(len(consonants))])
			words[i] += string(vowels[random.IntN(len(vowels))])
		}
	}
	// The further down the list a word is, the rarer it is in the text.
	words[60] = "который"
	words[700] = "привет"
	words[900] = "Шерлок Холмс"
	zipf := rand.NewZipf(random, 1.05, 2, uint64(len(words)-1))
	for len(text) < size {
		first := []rune(words[zipf.Uint64()])
		first[0] = unicode.ToUpper(first[0])
		text = append(text, string(first)...)
		for range 3 + random.IntN(12) {
			text = append(text, ' ')
			text = append(text, words[zipf.Uint64()]...)
		}
		text = append(text, ".\n"...)
	}
	return text
}

var (
	anyWord        = regexp.MustCompile(`\w+`)
	longIdentifier = regexp.MustCompile(`\b[A-Za-z]+_\w{5,20}\b`)
)

// linuxCFiles returns the C files that are two folders down in the Linux tree.
func linuxCFiles() []string {
	files := must(filepath.Glob(filepath.Join(*linuxTree, "*/*/*.c")))
	if len(files) == 0 {
		fail("there are no C files two folders under %s", *linuxTree)
	}
	return files
}

// randomMatches picks n matches of a pattern, each from a random C file of the Linux
// tree. Nobody chose them, so findls cannot have been tuned to them.
func randomMatches(random *rand.Rand, pattern *regexp.Regexp, n int) (picked []string) {
	files := linuxCFiles()
	for len(picked) < n {
		text := must(os.ReadFile(files[random.IntN(len(files))]))
		if matches := pattern.FindAll(text, -1); matches != nil {
			picked = append(picked, string(matches[random.IntN(len(matches))]))
		}
	}
	return picked
}

func randomIdentifiers(random *rand.Rand, n int) []string {
	return randomMatches(random, longIdentifier, n)
}
