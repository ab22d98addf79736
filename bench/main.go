// Command bench measures findls, mostly beside ripgrep, and checks that their answers
// agree. Its arguments name the benchmarks to run; with none it runs them all.
// docs/performance.md gives the method, and the main figures of one run.
//
// A benchmark builds trials, each of which does some work once and returns its time. It
// runs them in turn for several rounds, and takes the median of each (timing.go). A
// speedup is the time of ripgrep, or of another baseline, divided by that of findls.
//
// Each benchmark prints tables of its figures. It also records the main ones beside
// their targets, and the last table says which targets were met (report.go). A missed
// target does not fail the run, but a wrong answer does.
package main

import (
	"flag"
	"fmt"
	"os"
	"slices"
	"strings"
)

var (
	findlsPath = flag.String("findls", "", "the findls program")
	rgPath     = flag.String("rg", "", "the ripgrep program")
	linuxTree  = flag.String("linux", "", "the Linux source tree")
	jsTree     = flag.String("minified", "", "a tree with minified JavaScript")
	goRoot     = flag.String("goroot", "", "Go's root folder")
	chartPath  = flag.String("chart", "", "where to draw the chart, if anywhere")
	repeats    = flag.Int("repeats", 7, "how often each query is timed")
)

var benchmarks = []struct {
	name string
	run  func()
}{
	{"matchers", benchMatchers},
	{"algorithms", benchAlgorithms},
	{"document", benchDocument},
	{"workspace", benchWorkspace},
	{"everyday", benchEveryday},
	{"held-out", benchHeldOut},
	{"totals", benchTotals},
	{"minified", benchMinified},
	{"typos", benchTypos},
	{"relevance", benchRelevance},
	{"one-shot", benchOneShot},
	{"restart", benchRestart},
	{"polling", benchPolling},
	{"scale", benchScale},
}

func main() {
	flag.Parse()
	var names []string
	for _, b := range benchmarks {
		names = append(names, b.name)
	}
	for _, name := range flag.Args() {
		if !slices.Contains(names, name) {
			fail("there is no benchmark %q, only %s", name, strings.Join(names, ", "))
		}
	}
	cacheDir = must(os.MkdirTemp("", "findls-bench-cache"))
	defer forgetIndexes()
	for _, b := range benchmarks {
		if flag.NArg() == 0 || slices.Contains(flag.Args(), b.name) {
			b.run()
		}
	}
	printVerdicts()
}

// fail ends the run with a message. check and must do so for an error.
func fail(format string, args ...any) {
	fmt.Fprintf(os.Stderr, "bench: "+format+"\n", args...)
	_ = os.RemoveAll(cacheDir)
	os.Exit(1)
}

func check(err error) {
	if err != nil {
		fail("%v", err)
	}
}

func must[T any](value T, err error) T {
	check(err)
	return value
}
