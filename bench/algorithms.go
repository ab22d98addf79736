package main

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"time"

	"findls/internal/simd"
	"findls/matchers"
)

// benchAlgorithms is the evidence for the thresholds in matchers.Choose.
func benchAlgorithms() {
	const size = 1 << 20
	random, dna := rand.New(rand.NewPCG(1, 2)), make([]byte, size)
	for i := range dna {
		dna[i] = "ACGT"[random.IntN(4)]
	}
	table("Each algorithm in GB/s on one core: alone / with the vector skip loop",
		"Text", "Pattern bytes", "Rabin-Karp", "KMP", "Boyer-Moore", "Automaton", "Naive")
	for _, corpus := range []struct {
		name string
		text []byte
	}{{"Code", goSource(size)}, {"Prose", concatenate(filepath.Join(*linuxTree, "Documentation/process"), ".rst", size)}, {"DNA", dna}} {
		for _, length := range []int{2, 4, 8, 16, 64} {
			var patterns [][]byte
			for range 8 {
				at := random.IntN(len(corpus.text) - length)
				patterns = append(patterns, corpus.text[at:at+length])
			}
			cells := []any{corpus.name, length}
			for _, algorithm := range []matchers.Algorithm{matchers.RabinKarp, matchers.KMP, matchers.BoyerMoore} {
				restore := simd.Use(simd.None)
				alone := speedOf(algorithm, patterns, corpus.text)
				restore()
				cells = append(cells, fmt.Sprintf("%.1f / %.1f", alone, speedOf(algorithm, patterns, corpus.text)))
			}
			for _, algorithm := range []matchers.Algorithm{matchers.Automaton, matchers.Naive} {
				cells = append(cells, fmt.Sprintf("%.1f", speedOf(algorithm, patterns, corpus.text)))
			}
			row(cells...)
		}
	}
}

func speedOf(algorithm matchers.Algorithm, patterns [][]byte, text []byte) float64 {
	var speeds []float64
	for _, pattern := range patterns {
		took := race(3, countWith(algorithm, string(pattern), false, text, bytes.Count(text, pattern)))[0]
		speeds = append(speeds, float64(len(text))/float64(took/time.Nanosecond))
	}
	return geometricMean(speeds)
}
