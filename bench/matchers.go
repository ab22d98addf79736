package main

import (
	"bytes"
	"strings"
	"time"

	"findls/internal/simd"
	"findls/matchers"
)

const automatic matchers.Algorithm = ""

// countWith prepares a pattern and counts its matches. The time includes both.
func countWith(algorithm matchers.Algorithm, pattern string, ignoreCase bool, text []byte, want int) func() time.Duration {
	return timed(func() {
		algorithm, count := algorithm, 0
		if algorithm == automatic {
			algorithm, _ = matchers.Choose([]byte(pattern), ignoreCase)
		}
		must(matchers.New(algorithm, []byte(pattern), ignoreCase)).Scan(text, func(int) matchers.Verdict {
			count++
			return matchers.AfterMatch
		})
		if count != want {
			fail("%.20q: %d matches, want %d", pattern, count, want)
		}
	})
}

func benchMatchers() {
	text := goSource(1 << 20)
	speed := func(t time.Duration) float64 { return float64(len(text)) / t.Seconds() / 1e9 }
	paths := simd.Paths()
	columns := []string{"Pattern", "Algorithm", "`bytes.Count`"}
	for _, path := range paths {
		columns = append(columns, string(path))
	}
	table("One core on 1 MiB of Go source, in GB/s", append(columns, "Ignoring case")...)
	gains, caseCosts := make([][]float64, len(paths)), []float64{}
	for _, pattern := range []string{
		"ctx", "mutex", "ReadFull", "interface", "ErrUnexpectedEOF", "func (b *Reader) ReadString(delim byte) (string, err", strings.Repeat("=", 16),
	} {
		want := bytes.Count(text, []byte(pattern))
		contenders := []func() time.Duration{timed(func() { want = bytes.Count(text, []byte(pattern)) })}
		for _, path := range paths {
			contenders = append(contenders, func() time.Duration {
				defer simd.Use(path)()
				return countWith(automatic, pattern, false, text, want)()
			})
		}
		contenders = append(contenders, countWith(automatic, pattern, true, text, bytes.Count(bytes.ToLower(text), []byte(strings.ToLower(pattern)))))
		times := race(301, contenders...)
		algorithm, _ := matchers.Choose([]byte(pattern), false)
		cells := []any{code(pattern), algorithm}
		for _, t := range times {
			cells = append(cells, speed(t))
		}
		row(cells...)
		for i := range paths {
			gains[i] = append(gains[i], ratio(times[0], times[1+i]))
		}
		caseCosts = append(caseCosts, ratio(times[len(paths)+1], times[len(paths)]))
	}
	for i, path := range paths[1:] {
		atLeast("Automatic choice against `bytes.Count`, "+string(path), geometricMean(gains[1+i]), 6)
	}
	atMost("Cost of ignoring case", geometricMean(caseCosts), 1.5, "x")
	benchWorstCases()
}

func benchWorstCases() {
	text := bytes.Repeat([]byte("a"), 16<<20)
	a := func(n int) string { return strings.Repeat("a", n) }
	table("Worst cases, in 16 MiB of `a`", "Pattern", "16 bytes", "4,096 bytes", "Ratio")
	worst := 0.0
	for _, c := range []struct {
		name  string
		spell func(n int) string
	}{
		{"a…ab", func(n int) string { return a(n-1) + "b" }},
		{"ba…a", func(n int) string { return "b" + a(n-1) }},
		{"a…aba…a", func(n int) string { return a(n/2) + "b" + a(n/2-1) }},
		{"a…a", a},
	} {
		count := func(n int) func() time.Duration {
			return countWith(automatic, c.spell(n), false, text, bytes.Count(text, []byte(c.spell(n))))
		}
		times := race(15, count(16), count(4096))
		row(code(c.name), times[0], times[1], ratio(times[1], times[0]))
		worst = max(worst, ratio(times[1], times[0]))
	}
	atMost("Worst case at 4,096 bytes against 16", worst, 2, "x")
}
