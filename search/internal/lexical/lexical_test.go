package lexical

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"unicode/utf8"
)

func classify(language *Language, text []byte) []Class {
	var c Classifier
	c.Reset(language, text)
	classes := make([]Class, len(text))
	for i := range classes {
		classes[i] = c.At(i)
	}
	return classes
}

// In the samples, these words say what they are.
var markers = map[string]Class{"CODE": Code, "NOTE": Comment, "TEXT": String}

func samples(t testing.TB) map[string]string {
	names, err := filepath.Glob("testdata/*")
	if err != nil {
		t.Fatal(err)
	}
	all := map[string]string{}
	for _, name := range names {
		text, err := os.ReadFile(name)
		if err != nil {
			t.Fatal(err)
		}
		all[strings.TrimSuffix(filepath.Base(name), ".txt")] = string(text)
	}
	return all
}

func TestSamples(t *testing.T) {
	tested := map[*Language]bool{}
	for name, sample := range samples(t) {
		language := For(name, "")
		tested[language] = true
		for _, ending := range []string{"\n", "\r\n", "\r"} {
			text := strings.ReplaceAll(sample, "\n", ending)
			classes := classify(language, []byte(text))
			var sparse Classifier // asked as a search would ask
			sparse.Reset(language, []byte(text))
			for at := range len(text) - 3 {
				if want := markers[text[at:at+4]]; want != 0 && (classes[at] != want || sparse.At(at) != want) {
					t.Errorf("%s with %q: class %d after %q", name, ending, classes[at], text[max(0, at-40):at+4])
				}
			}
		}
	}
	for _, language := range byName() {
		if !tested[language] {
			t.Errorf("there is no sample of %s", language.ids)
		}
	}
}

func TestFor(t *testing.T) {
	python := For("", "python")
	if python == nil || For("A.PY", "ruby") != python || For("script", "python") != python || For("a.txt", "plaintext") != nil || For("Gemfile", "") == nil {
		t.Error("the name should decide, and then the identifier")
	}
}

func FuzzClassifier(f *testing.F) {
	for name, text := range samples(f) {
		f.Add(name, text)
	}
	f.Fuzz(func(t *testing.T, name, text string) {
		if !utf8.ValidString(text) {
			return
		}
		// Whether or not it was asked about the bytes before, it gives one of the classes, and the same.
		language := For(name, "")
		for at, class := range classify(language, []byte(text)) {
			if at%97 == 0 || at == len(text)-1 {
				var fresh Classifier
				fresh.Reset(language, []byte(text))
				if fresh.At(at) != class || class != Code && class != Comment && class != String {
					t.Fatalf("at %d: %d, and afresh %d", at, class, fresh.At(at))
				}
			}
		}
	})
}
