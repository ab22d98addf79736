package main

import (
	"testing"
	"time"
)

func TestAClassMissesItsTargetIfAQueryLosesToRipgrep(t *testing.T) {
	const target = 3
	for name, test := range map[string]struct {
		speedups []float64
		met      bool
	}{
		"every query wins":               {[]float64{2, 8}, true},
		"a query ties":                   {[]float64{1, 100}, true},
		"the mean is too low":            {[]float64{2, 4}, false},
		"a high mean hides a lost query": {[]float64{100, 0.9, 100}, false},
	} {
		var comparisons []comparison
		for _, speedup := range test.speedups {
			comparisons = append(comparisons, comparison{findls: time.Second, ripgrep: time.Duration(speedup * float64(time.Second))})
		}
		verdicts = nil
		wantMeanAtLeast(name, comparisons, target)
		if got := verdicts[0]; got.met != test.met {
			t.Errorf("got %+v, want met to be %v", got, test.met)
		}
	}
}
