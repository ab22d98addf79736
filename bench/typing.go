package main

import (
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"findls/internal/testkit"
)

// identifiers picks distinct names at random from the C files of the Linux tree,
// so that no tuning can be to them.
func identifiers(random *rand.Rand, n int) (names []string) {
	files := must(filepath.Glob(filepath.Join(*linuxTree, "*/*/*.c")))
	name := regexp.MustCompile(`\b[A-Za-z]+_\w{5,20}\b`)
	for len(names) < n {
		if found := name.FindAll(must(os.ReadFile(files[random.IntN(len(files))])), -1); found != nil {
			names = append(names, string(found[random.IntN(len(found))]))
		}
	}
	return names
}

// benchTyping types names a key at a time, as a picker would send them: smart
// case, streamed, and each cancelling the last.
func benchTyping(s *server) {
	const betweenKeys = 50 * time.Millisecond // a very fast typist
	var waits []time.Duration
	previous := 0
	for _, name := range identifiers(rand.New(rand.NewPCG(1, 2)), 30) {
		for length := 1; length <= len(name); length++ {
			token, started := fmt.Sprint("key ", len(waits)), time.Now()
			s.Notify("$/cancelRequest", testkit.Object{"id": previous})
			id := s.Start("findls/find", testkit.Object{"query": query{Pattern: name[:length], Case: "smart"}, "previews": true, "limit": 1000, "partialResultToken": token})
			first := must(s.Await(func(m testkit.Message) bool {
				return string(m.ID) == strconv.Itoa(id) || strings.HasPrefix(string(m.Params[:min(len(m.Params), 40)]), `{"token":"`+token+`"`)
			}))
			if first.Method == "" {
				fail("%q has no results: %s", name[:length], first.Result)
			}
			previous, waits = id, append(waits, first.Arrived.Sub(started))
			time.Sleep(time.Until(started.Add(betweenKeys)))
			s.Take("$/progress")
		}
	}
	table("Typing 30 random identifiers: from a key to its first results", "Keys", "Median", "95th percentile", "Slowest")
	row(len(waits), median(waits), percentile(waits, 95), percentile(waits, 100))
	atMost("First results while typing, 95th percentile", ratio(percentile(waits, 95), time.Millisecond), 16, " ms")
}

// benchOthers shows whether the gains hold for queries that nobody chose.
func benchOthers(s *server) {
	var gains []float64
	for _, name := range identifiers(rand.New(rand.NewPCG(3, 4)), 12) {
		q := query{Pattern: name}
		peer := timeRipgrep(q, *linuxTree)
		took, answer := s.find(q)
		agree(q, *linuxTree, answer)
		gains = append(gains, ratio(peer, took))
	}
	table("Twelve random identifiers, each searched for once, against ripgrep", "Least", "Geometric mean", "Most")
	row(slices.Min(gains), geometricMean(gains), slices.Max(gains))
}

func benchOneShot() {
	table("`findls find`, from start to exit, on the Linux tree", "Query", "findls", "ripgrep", "Ratio")
	var gains []float64
	for _, q := range []query{{Pattern: "dma_alloc_coherent"}, {Pattern: "mutex_lock"}} {
		times := race(*repeats, timed(func() { runPeer(io.Discard, *findlsPath, "find", q.Pattern, *linuxTree) }), func() time.Duration { return timeRipgrep(q, *linuxTree) })
		gains = append(gains, ratio(times[1], times[0]))
		row(q, times[0], times[1], ratio(times[1], times[0]))
	}
	atLeast("`findls find` against ripgrep", geometricMean(gains), 1)
}
