package lexical

import (
	"bytes"
	"flag"
	"fmt"
	"go/scanner"
	gotoken "go/token"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/alecthomas/chroma/v2"
	"github.com/alecthomas/chroma/v2/lexers"

	"findls/internal/testkit"
)

func eachFile(t testing.TB, root string, visit func(name string, text []byte)) {
	err := filepath.WalkDir(root, func(name string, entry fs.DirEntry, err error) error {
		if err == nil && entry.Type().IsRegular() && For(entry.Name(), "") != nil {
			if text, err := os.ReadFile(name); err == nil && utf8.Valid(text) && !bytes.ContainsAny(text, "\r\ufeff") {
				visit(name, text)
			}
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
}

func TestAgreesWithGoScannerOnAllOfGo(t *testing.T) {
	classes := map[gotoken.Token]Class{gotoken.COMMENT: Comment, gotoken.STRING: String, gotoken.CHAR: String}
	files := 0
	eachFile(t, testkit.GoRoot(t)+"/src/", func(name string, text []byte) {
		if !strings.HasSuffix(name, ".go") {
			return
		}
		var c Classifier
		var s scanner.Scanner
		c.Reset(For(name, ""), text)
		file := gotoken.NewFileSet().AddFile(name, -1, len(text))
		s.Init(file, text, nil, scanner.ScanComments)
		for pos, tok, literal := s.Scan(); tok != gotoken.EOF && s.ErrorCount == 0; pos, tok, literal = s.Scan() {
			first, want := file.Offset(pos), max(Code, classes[tok])
			if literal != "\n" && (c.At(first) != want || c.At(first+max(0, len(literal)-1)) != want) {
				t.Fatalf("%v: %s %.40q is not of class %d", file.Position(pos), tok, literal, want)
			}
		}
		files++
	})
	if files < 5000 {
		t.Errorf("only %d files were checked", files)
	}
}

// chromaClasses returns the classes that Chroma's token types allow for each byte.
// Highlighters differ from compilers, and one another, on a few kinds of token.
func chromaClasses(t testing.TB, name string, text []byte) (allowed []Class) {
	lexer := lexers.Match(strings.Replace(filepath.Base(name), ".less", ".scss", 1)) // it has no Less, which is much alike
	if lexer == nil {
		return nil
	}
	tokens, err := lexer.Tokenise(nil, string(text))
	if err != nil {
		t.Fatal(err)
	}
	for _, token := range tokens.Tokens() {
		class := Code
		kind := token.Type
		switch {
		case kind.InSubCategory(chroma.CommentPreproc), kind == chroma.Error, kind == chroma.LiteralStringInterpol,
			kind == chroma.LiteralStringSymbol, kind == chroma.LiteralStringBacktick, kind == chroma.LiteralStringDoc:
			class = Code | Comment | String
		case kind.InCategory(chroma.Comment):
			class = Comment
		case kind.InSubCategory(chroma.LiteralString):
			class = String
		case kind == chroma.NameTag || kind == chroma.Literal: // keys and values of JSON and YAML
			class = Code | String
		}
		for range len(token.Value) {
			allowed = append(allowed, class)
		}
	}
	return allowed
}

// disagreements compares the first letter of each word.
func disagreements(t testing.TB, name string, text []byte) (words int, places []string) {
	allowed := chromaClasses(t, name, text)
	for at, class := range classify(For(filepath.Base(name), ""), text)[:min(len(text), len(allowed))] {
		if len(wordBefore(text[:at+1])) == 1 {
			words++
			if allowed[at]&class == 0 {
				places = append(places, fmt.Sprintf("%s: class %d, not %d, after %q", name, class, allowed[at], text[max(0, at-50):at+1]))
			}
		}
	}
	return words, places
}

// Each sample is in two parts. The second, after a line that says "beyond
// Chroma", has what Chroma does not know or classes differently.
func TestAgreesWithChromaOnTheSamples(t *testing.T) {
	for name, sample := range samples(t) {
		common, _, _ := strings.Cut(sample, "beyond Chroma")
		words, places := disagreements(t, name, []byte(common[:strings.LastIndexByte(common, '\n')+1]))
		if words < 5 || places != nil {
			t.Errorf("%s: of %d words:\n%s", name, words, strings.Join(places, "\n"))
		}
	}
}

var survey = flag.String("survey", "", "compare with Chroma on the files under these `folders`, separated as in PATH")

// This reports and does not judge: where the two differ, either may be wrong.
func BenchmarkSurveyAgainstChroma(b *testing.B) {
	type totals struct {
		files, words, differ int
		examples             []string
	}
	byExtension := map[string]*totals{}
	for _, root := range filepath.SplitList(*survey) {
		eachFile(b, root, func(name string, text []byte) {
			kind := filepath.Ext(name)
			if byExtension[kind] == nil {
				byExtension[kind] = new(totals)
			}
			if n := byExtension[kind]; n.files < 150 && len(text) < 40_000 {
				words, places := disagreements(b, name, text)
				n.files++
				n.words += words
				n.differ += len(places)
				n.examples = append(n.examples, places[:min(1, len(places))]...)
			}
		})
	}
	for kind, n := range byExtension {
		fmt.Printf("%s: %d of %d words differ, in %d of %d files\n", kind, n.differ, n.words, len(n.examples), n.files)
		for _, example := range n.examples[:min(5, len(n.examples))] {
			fmt.Println("\t", example)
		}
	}
}
