package main

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"path/filepath"

	"findls/internal/simd"
	"findls/matchers"
)

// benchAlgorithms times each algorithm on three kinds of text, for patterns of several
// lengths. It is the evidence for the thresholds in matchers.Choose.
func benchAlgorithms() {
	const size = 1 << 20
	random := rand.New(rand.NewPCG(1, 2))
	samples := []struct {
		name string
		text []byte
	}{
		{"Code", goSource(size)},
		{"Prose", concatenate(filepath.Join(*linuxTree, "Documentation/process"), ".rst", size)},
		{"DNA", randomDNA(random, size)},
	}
	printTableHead("Each algorithm in GB/s on one core: alone / with the vector skip loop",
		"Text", "Pattern bytes", "Rabin-Karp", "KMP", "Boyer-Moore", "Automaton", "Naive")
	for _, sample := range samples {
		for _, length := range []int{2, 4, 8, 16, 64} {
			var patterns [][]byte
			for range 8 {
				at := random.IntN(len(sample.text) - length)
				patterns = append(patterns, sample.text[at:at+length])
			}
			cells := []any{sample.name, length}
			for _, algorithm := range []matchers.Algorithm{matchers.RabinKarp, matchers.KMP, matchers.BoyerMoore} {
				restore := simd.Use(simd.None)
				alone := meanSpeed(algorithm, patterns, sample.text)
				restore()
				withSkipLoop := meanSpeed(algorithm, patterns, sample.text)
				cells = append(cells, fmt.Sprintf("%.1f / %.1f", alone, withSkipLoop))
			}
			for _, algorithm := range []matchers.Algorithm{matchers.Automaton, matchers.Naive} {
				cells = append(cells, fmt.Sprintf("%.1f", meanSpeed(algorithm, patterns, sample.text)))
			}
			printRow(cells...)
		}
	}
}

// meanSpeed returns the speed of an algorithm in GB/s, as a mean over some patterns.
func meanSpeed(algorithm matchers.Algorithm, patterns [][]byte, text []byte) float64 {
	var speeds []float64
	for _, pattern := range patterns {
		want := bytes.Count(text, pattern)
		took := medianTime(3, countTrial(algorithm, string(pattern), false, text, want))
		speeds = append(speeds, gigabytesPerSecond(len(text), took))
	}
	return geometricMean(speeds)
}
