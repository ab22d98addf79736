// Command bench measures findls beside its peers, checks that their answers
// agree, and prints each figure with its target. docs/performance.md gives the method.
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
	{"one-shot", benchOneShot},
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
	for _, b := range benchmarks {
		if flag.NArg() == 0 || slices.Contains(flag.Args(), b.name) {
			b.run()
		}
	}
	printTargets()
}

func fail(format string, args ...any) {
	fmt.Fprintf(os.Stderr, "bench: "+format+"\n", args...)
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
