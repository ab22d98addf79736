package lsp

import (
	"encoding/json"
	"flag"
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"testing"
	"unicode"

	"findls/internal/testkit"
)

var (
	soakSteps = flag.Int("soak.steps", testkit.Rounds(1500), "how many steps TestSoak takes")
	soakSeed  = flag.Uint64("soak.seed", 1, "the seed of TestSoak")
)

// A soak is an editor, and a plain model of what its server should know.
type soak struct {
	*editor
	random *rand.Rand
	disk   map[string]string
	open   map[string]string
	// unmodified has the open documents with no unsaved edits. Their files count, whatever the documents hold.
	unmodified map[string]bool
	version    int
	pending    []*pendingSearch

	settings object
	restored int // files, by all restarts
}

// A pendingSearch is one whose answer has not been checked. It sees the documents
// as they were when it was sent, and each file as it was at some time until now.
type pendingSearch struct {
	id        int
	reference *regexp.Regexp
	texts     map[string][]string
	open      map[string]string
	cancelled bool
}

func TestSoak(t *testing.T) {
	descriptors := func() int {
		open, _ := os.ReadDir("/proc/self/fd")
		return len(open)
	}
	memory := func() uint64 {
		runtime.GC()
		runtime.GC() // the second empties the pools
		var stats runtime.MemStats
		runtime.ReadMemStats(&stats)
		return stats.HeapAlloc
	}
	session := func(steps int) func(*testing.T) {
		return func(t *testing.T) {
			s := &soak{
				settings: settings(object{"cacheSize": 200_000, "cacheDir": t.TempDir()}),
				random:   rand.New(rand.NewPCG(*soakSeed, 0)), disk: map[string]string{}, open: map[string]string{}, unmodified: map[string]bool{},
			}
			s.editor = start(t, quietFiles(), s.settings)
			s.run(steps / 5)
			early := memory()
			s.run(steps - steps/5)
			if late := memory(); late > early+4<<20 {
				t.Errorf("the heap grew from %d to %d bytes", early, late)
			}
			if steps >= 1000 && s.restored == 0 {
				t.Error("no restart took a file from the stored index")
			}
		}
	}
	t.Run("warm-up", session(20)) // the runtime opens some descriptors for good
	before := descriptors()
	t.Run("soak", session(*soakSteps))
	if after := descriptors(); after > before && runtime.GOOS == "linux" {
		t.Errorf("%d descriptors are open, and %d were before", after, before)
	}
	// TestMain looks for goroutines that are left.
}

// quietFiles never change. They make the workspace large enough to have its words counted.
func quietFiles() map[string]string {
	files := map[string]string{}
	for i := range quietFileCount {
		files[fmt.Sprint("quiet/", i)] = "filler"
	}
	return files
}

const quietFileCount = 64

// checkTotal waits for its answer, so the files are just as the model has them.
func (s *soak) checkTotal() {
	texts := maps.Clone(s.disk)
	maps.Copy(texts, s.unsaved())
	word, count, files := "needle", 0, 0
	if s.random.IntN(2) == 0 {
		word, count, files = "filler", quietFileCount, quietFileCount
	}
	for _, text := range texts {
		words := strings.FieldsFunc(text, func(r rune) bool { return !unicode.IsLetter(r) })
		found := len(slices.DeleteFunc(words, func(other string) bool { return other != word }))
		count, files = count+found, files+min(1, found)
	}
	var total struct{ Count, FileCount int }
	s.must(s.Call("findls/find", object{"query": object{"pattern": word, "wholeWord": true}, "totalsOnly": true}, &total))
	s.equal([]int{total.Count, total.FileCount}, []int{count, files})
}

func (s *soak) run(steps int) {
	for range steps {
		name := s.randomName()
		choice := s.random.IntN(20)
		switch {
		case choice < 6:
			s.edit(name)
		case choice < 7:
			s.Close(s.uri(name))
			delete(s.open, name)
		case choice < 11:
			s.changeDisk(name)
		case choice < 12:
			s.checkTotal()
		case choice < 17:
			s.startSearch()
		case choice < 19 && len(s.pending) > 0:
			q := s.pending[len(s.pending)-1]
			q.cancelled = true
			s.Notify("$/cancelRequest", object{"id": q.id})
		case s.random.IntN(12) == 0:
			s.restart()
		case s.random.IntN(10) == 0:
			s.ready()
		}
		for len(s.pending) > s.random.IntN(8) {
			s.checkOldestSearch()
		}
	}
	for len(s.pending) > 0 {
		s.checkOldestSearch()
	}
	s.ready()
}

// restart ends the server at whatever it is doing, and changes files while none is running.
func (s *soak) restart() {
	for len(s.pending) > 0 {
		s.checkOldestSearch()
	}
	var status testkit.Status
	s.must(s.Call("findls/status", object{}, &status))
	s.restored += status.Store.RestoredFiles
	s.stopServer()
	maps.DeleteFunc(s.open, func(name, _ string) bool { return s.unmodified[name] })
	for range s.random.IntN(4) {
		s.changeDisk(s.randomName())
	}
	s.startServer()
	s.initialize(s.settings)
	for name := range s.open {
		s.sendOpen(name)
	}
}

func (s *soak) sendOpen(name string) {
	s.Notify("textDocument/didOpen", object{"textDocument": object{"uri": s.uri(name), "text": s.open[name], "modified": !s.unmodified[name]}})
}

func (s *soak) unsaved() map[string]string {
	texts := maps.Clone(s.open)
	maps.DeleteFunc(texts, func(name, _ string) bool { return s.unmodified[name] })
	return texts
}

func (s *soak) randomName() string { return fmt.Sprintf("d%d/f%d", s.random.IntN(3), s.random.IntN(5)) }

func (s *soak) text(pieces int) (text string) {
	for range pieces {
		text += []string{"needle", "NEEDLE", "need", "le", " ", "\n", "\r\n", "\r", "é", "😀", strings.Repeat("filler ", 1500) + "\n"}[s.random.IntN(11)]
	}
	return text
}

func (s *soak) edit(name string) {
	text, isOpen := s.open[name]
	if len(text) > 100_000 || isOpen && s.random.IntN(4) == 0 {
		s.Close(s.uri(name))
		delete(s.open, name)
		return
	}
	if !isOpen {
		s.open[name], s.unmodified[name] = s.disk[name], s.random.IntN(2) == 0
		s.sendOpen(name)
		if s.unmodified[name] { // a file with a lone CR counts as newer only if it changes after the server has seen both
			s.must(s.Call("findls/status", object{}, nil))
		}
		return
	}
	place := func(from int) int {
		at := from + s.random.IntN(min(len(text)-from, 1<<s.random.IntN(17))+1)
		for at < len(text) && (text[at]&0xC0 == 0x80 || text[at] == '\n') {
			at++
		}
		return at
	}
	start := place(0)
	end := place(start)
	insert := s.text(s.random.IntN(4))
	s.version++
	s.Notify("textDocument/didChange", object{
		"textDocument":   object{"uri": s.uri(name), "version": s.version, "modified": true},
		"contentChanges": []object{{"range": testkit.RangeOf(text, start, end, "utf-16"), "text": insert}},
	})
	s.open[name], s.unmodified[name] = text[:start]+insert+text[end:], false
}

func (s *soak) changeDisk(name string) {
	if s.random.IntN(10) == 0 {
		s.must(testkit.RemoveAll(s.path(name[:2])))
		maps.DeleteFunc(s.disk, func(other, _ string) bool { return other[:2] == name[:2] })
	} else {
		s.disk[name] = s.text(s.random.IntN(40))
		s.write("../saving", s.disk[name])
		s.must(os.MkdirAll(s.path(name[:2]), 0o755))
		s.must(testkit.RetryUnderWine(func() error { return os.Rename(s.path("../saving"), s.path(name)) }))
	}
	for _, q := range s.pending {
		q.allow(s.disk)
	}
}

// allow adds the present text of each file to those that the search may have seen.
func (q *pendingSearch) allow(disk map[string]string) {
	for i := range 15 {
		name := fmt.Sprintf("d%d/f%d", i/5, i%5)
		text, isOpen := q.open[name]
		if !isOpen {
			text = disk[name]
		}
		if !slices.Contains(q.texts[name], text) {
			q.texts[name] = append(q.texts[name], text)
		}
	}
}

var soakQueries = map[*regexp.Regexp]object{
	regexp.MustCompile(`needle`):             {"pattern": "needle"},
	regexp.MustCompile(`(?i)needle`):         {"pattern": "needle", "case": "insensitive"},
	regexp.MustCompile(`le(?:\r\n|\r|\n)`):   {"pattern": "le\n"},
	regexp.MustCompile(`[é😀]+[^\r\n]?`):      {"pattern": "[é😀]+.?", "regex": true},
	regexp.MustCompile(`(?:NEED|need)le? ?`): {"pattern": "(NEED|need)le? ?", "regex": true},
}

func (s *soak) startSearch() {
	references := slices.SortedFunc(maps.Keys(soakQueries), func(a, b *regexp.Regexp) int { return strings.Compare(a.String(), b.String()) })
	q := &pendingSearch{reference: references[s.random.IntN(len(references))], texts: map[string][]string{}, open: s.unsaved()}
	q.allow(s.disk)
	q.id = s.Start("findls/find", object{"query": soakQueries[q.reference], "previews": true})
	s.pending = append(s.pending, q)
}

func (s *soak) checkOldestSearch() {
	q := s.pending[0]
	s.pending[0] = nil // or its texts would count as a leak
	s.pending = s.pending[1:]
	answer, err := s.Answer(q.id)
	if q.cancelled && answer.Error != nil && answer.Error.Code == -32800 {
		return
	}
	s.must(err)
	var result testkit.FindResult
	s.must(json.Unmarshal(answer.Result, &result))
	got := map[string]string{}
	for _, file := range result.Files {
		for _, match := range file.Matches {
			got[s.name(file.URI)] += fmt.Sprint(match.Range, " ")
		}
	}
	for name, texts := range q.texts {
		fits := func(text string) bool {
			want := ""
			for _, m := range q.reference.FindAllStringIndex(text, -1) {
				want += fmt.Sprint(testkit.RangeOf(text, m[0], m[1], "utf-16"), " ")
			}
			return got[name] == want
		}
		if !slices.ContainsFunc(texts, fits) {
			s.t.Fatalf("%v in %s: %q fits none of its %d versions", q.reference, name, got[name], len(texts))
		}
	}
}
