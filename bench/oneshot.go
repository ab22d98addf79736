package main

import "io"

// benchOneShot compares the command line, which has no index, with ripgrep.
func benchOneShot() {
	printTableHead("`findls find`, from start to exit, on the Linux tree", "Query", "findls", "ripgrep", "Ratio")
	var comparisons []comparison
	for _, q := range literals("dma_alloc_coherent", "mutex_lock") {
		findls := timed(func() { runSearchProgram(io.Discard, *findlsPath, "find", q.Pattern, *linuxTree) })
		times := medianTimes(*repeats, findls, ripgrepTrial(q, *linuxTree))
		c := comparison{query: q, findls: times[0], ripgrep: times[1]}
		printRow(q, c.findls, c.ripgrep, c.speedup())
		comparisons = append(comparisons, c)
	}
	wantMeanAtLeast("`findls find` against ripgrep", comparisons, 1)
}
