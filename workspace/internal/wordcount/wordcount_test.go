package wordcount

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"sync"
	"testing"
)

// Several goroutines count while the vocabulary grows, so each sheet covers other words.
func TestSheetsAndTotalsAgreeWithPlainCounts(t *testing.T) {
	random := rand.New(rand.NewPCG(16, 8))
	texts := make([][]string, 400)
	for i := range texts {
		for range random.IntN(600) {
			texts[i] = append(texts[i], fmt.Sprint("w", random.IntN(1+random.IntN(3000))))
		}
	}
	vocabulary, sheets := new(Vocabulary), make([]FileCounts, len(texts))
	var counters sync.WaitGroup
	for first := range 4 {
		counters.Go(func() {
			var counter Counter
			for i := first; i < len(texts); i += 4 {
				sheets[i] = counter.Count(vocabulary, []byte(strings.Join(texts[i], " ")))
			}
		})
	}
	counters.Wait()

	var totals Totals
	for i := range sheets {
		totals.Add(&sheets[i])
	}
	want := map[int32]Total{}
	for i, words := range texts {
		if i%3 == 0 {
			totals.Remove(&sheets[i])
			continue
		}
		counts := map[int32]int{}
		for _, word := range words {
			if number := vocabulary.Number(word); number >= 0 && number < sheets[i].Known {
				counts[number]++
			}
		}
		for number, count := range counts {
			want[number] = Total{want[number].Count + count, want[number].Texts + 1}
			if got := sheets[i].Count(number); got != count {
				t.Fatalf("text %d has word %d %d times, not %d", i, number, count, got)
			}
		}
	}
	if len(want) < 1000 {
		t.Fatalf("only %d words were counted", len(want))
	}
	for number := range vocabulary.size.Load() {
		if got := totals.Of(number); got != want[number] {
			t.Fatalf("word %d: got %v, want %v", number, got, want[number])
		}
	}
}
