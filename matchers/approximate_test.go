package matchers

import (
	"math/rand/v2"
	"slices"
	"testing"
)

// plainDistances returns the distance of a pattern to each prefix of a text.
func plainDistances(pattern, text []rune) []int {
	table := make([][]int, len(pattern)+1)
	for i := range table {
		table[i] = make([]int, len(text)+1)
		for j := range table[i] {
			if i == 0 || j == 0 {
				table[i][j] = i + j
				continue
			}
			best := 1 + min(table[i-1][j], table[i][j-1], table[i-1][j-1])
			if pattern[i-1] == text[j-1] {
				best = min(best, table[i-1][j-1])
			}
			if i > 1 && j > 1 && pattern[i-1] == text[j-2] && pattern[i-2] == text[j-1] {
				best = min(best, table[i-2][j-2]+1)
			}
			table[i][j] = best
		}
	}
	return table[len(pattern)]
}

func TestApproximateAgreesWithThePlainTable(t *testing.T) {
	random := rand.New(rand.NewPCG(13, 2))
	total := 0
	for range 1500 {
		letters := []rune("aяb😀c")[:2+random.IntN(4)]
		word := func(length int) (w []rune) {
			for range length {
				w = append(w, letters[random.IntN(len(letters))])
			}
			return w
		}
		pattern := word([]int{4, 4, 4, 8, 8, 62, 126}[random.IntN(7)] + random.IntN(6))
		misspelled := slices.Clone(pattern)
		for range random.IntN(4) {
			at := random.IntN(len(misspelled))
			if len(misspelled) > 66 && random.IntN(2) == 0 {
				at = 62 + random.IntN(3) // where two machine words meet
			}
			if at+1 < len(misspelled) && random.IntN(2) == 0 {
				slices.Reverse(misspelled[at : at+2])
			} else {
				misspelled = slices.Replace(misspelled, at, at+random.IntN(2), word(random.IntN(2))...)
			}
		}
		text := slices.Concat(word(random.IntN(12)), misspelled, word(random.IntN(12)))
		maxTypos, verdict := random.IntN(4), Verdict(random.IntN(3))

		distances := make([][]int, len(text)+1)
		for start := range max(0, len(text)-len(pattern)+maxTypos+1) {
			distances[start] = plainDistances(pattern, text[start:])
		}
		var got, want [][3]int
		from := 0
		for end := range len(text) + 1 {
			for start := end - 1; start >= from; start-- {
				if distances[start] == nil || distances[start][end-start] > maxTypos {
					continue
				}
				want = append(want, [3]int{start, end, distances[start][end-start]})
				from = map[Verdict]int{NextShift: from, AfterMatch: end, Stop: len(text)}[verdict]
			}
		}
		NewApproximate(pattern, maxTypos).Scan(text, func(start, end, typos int) Verdict {
			got = append(got, [3]int{start, end, typos})
			return verdict
		})
		if !slices.Equal(got, want) {
			t.Fatalf("%q with %d typos in %q:\n got %v\nwant %v", string(pattern), maxTypos, string(text), got, want)
		}
		total += len(want)
	}
	if total < 1500 {
		t.Errorf("only %d occurrences", total)
	}
}
