package main

import (
	"bytes"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"time"

	"findls/internal/testkit"
	"findls/workspace/rope"
)

func benchDocument() {
	folder := must(os.MkdirTemp("", "findls-bench"))
	defer os.RemoveAll(folder)
	large, small := goSource(90e6), goSource(1e6)
	table("An open document, against ripgrep on the same file", "Text", "Query", "Matches", "findls", "ripgrep", "Ratio")
	gain := raceOnDocument(filepath.Join(folder, "large.go"), "90 MB of Go", large, query{Pattern: "ErrUnexpectedEOF"}, query{Pattern: "ReadFull"}, query{Pattern: "no_such_symbol_xyz"})
	atLeast("Selective find in a 90 MB document against ripgrep", gain, 3)
	gain = raceOnDocument(filepath.Join(folder, "russian.txt"), "10 MB of Russian", russian(10e6),
		query{Pattern: "Шерлок Холмс", Case: "insensitive"}, query{Pattern: "привет", Case: "insensitive"}, query{Pattern: "который", Case: "insensitive"})
	atLeast("Caseless Cyrillic in a 10 MB document against ripgrep", gain, 1)
	benchEdits(small, large)
}

func raceOnDocument(path, description string, text []byte, queries ...query) (gain float64) {
	check(os.WriteFile(path, text, 0o600))
	s := startServer("")
	defer s.stop()
	s.Open(testkit.URI(path), string(text))
	var gains []float64
	for _, q := range queries {
		_, answer := s.find(q)
		times := race(3**repeats, s.finding(q), func() time.Duration { return timeRipgrep(q, path) })
		gains = append(gains, ratio(times[1], times[0]))
		row(description, q, agree(q, path, answer), times[0], times[1], ratio(times[1], times[0]))
	}
	return geometricMean(gains)
}

func benchEdits(small, large []byte) {
	const edits = 20_000 // enough that each round has its share of garbage collection
	random := rand.New(rand.NewPCG(1, 2))
	typeInto := func(text []byte) func() time.Duration {
		r, lines := rope.New(text), bytes.Count(text, []byte("\n"))
		return timed(func() {
			for range edits {
				at, _ := r.Offset(rope.Position{Line: random.IntN(lines), Column: 4}, rope.UTF16)
				r = r.Replace(at, at, []byte("x"))
			}
		})
	}
	times := race(7, typeInto(small), typeInto(large))

	s := startServer("")
	defer s.stop()
	sendEdits := func(uri string, text []byte) func() time.Duration {
		s.Open(uri, string(text))
		lines, version := bytes.Count(text, []byte("\n")), 1
		return timed(func() {
			for range edits {
				line := random.IntN(lines)
				version++
				s.Edit(uri, version, testkit.Span(line, 0, line, 0), "x")
			}
			check(s.Call("findls/status", nil, nil))
		})
	}
	overLSP := race(7, sendEdits("untitled:small", small), sendEdits("untitled:large", large))
	table("Edits", "Work", "In 1 MB", "In 90 MB", "Ratio")
	row("An edit at a random line, in the rope alone", times[0]/edits, times[1]/edits, ratio(times[1], times[0]))
	row("The same as `didChange`, in a run of them", overLSP[0]/edits, overLSP[1]/edits, ratio(overLSP[1], overLSP[0]))
	atMost("An edit in 90 MB against one in 1 MB, in the rope alone", ratio(times[1], times[0]), 2, "x")
	atMost("An edit in 90 MB against one in 1 MB, as `didChange`", ratio(overLSP[1], overLSP[0]), 2, "x")
	benchHighlights(small, random)
}

// benchHighlights puts the cursor on words picked at random from the text, so
// common ones come up as often as they do for a person.
func benchHighlights(text []byte, random *rand.Rand) {
	s := startServer("")
	defer s.stop()
	s.Open("untitled:a", string(text))
	words := regexp.MustCompile(`\w+`).FindAllIndex(text, -1)
	var times []time.Duration
	for version := 2; version < 1000; version++ {
		at := testkit.PositionOf(string(text), words[random.IntN(len(words))][0], "utf-8")
		started := time.Now()
		s.Edit("untitled:a", version, testkit.Span(at.Line, math.MaxInt32, at.Line, math.MaxInt32), " ")
		answer := must(s.Answer(s.Start("textDocument/documentHighlight", testkit.At("untitled:a", at.Line, at.Character))))
		if times = append(times, answer.Arrived.Sub(started)); !bytes.HasPrefix(answer.Result, []byte("[{")) {
			fail("no highlight at %v", at)
		}
	}
	table("Highlights", "Work", "Median", "95th percentile")
	row("An edit and a highlight of a random word in 1 MB, over LSP", median(times), percentile(times, 95))
	atMost("An edit and a highlight in 1 MB", ratio(median(times), time.Millisecond), 1, " ms")
}
