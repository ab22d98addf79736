package lines

import (
	"math/rand/v2"
	"regexp"
	"strings"
	"testing"
)

func TestAgreesWithARegexp(t *testing.T) {
	random, lineBreak := rand.New(rand.NewPCG(1, 1)), regexp.MustCompile("\r\n|\r|\n")
	for range 500 {
		var text []byte
		for range random.IntN(40) {
			text = append(text, strings.Repeat("x", random.IntN(1<<random.IntN(11)))...)
			text = append(text, []string{"\n", "\r", "\r\n", ""}[random.IntN(4)]...)
		}
		breaks := lineBreak.FindAllIndex(text, -1)
		if got := Count(text); got != len(breaks) {
			t.Fatalf("Count(%q) = %d, want %d", text, got, len(breaks))
		}
		start := 0
		for n, b := range breaks {
			inside := start + random.IntN(b[0]-start+1)
			got := [4]int{Start(text, inside), End(text, inside), Next(text, inside), Skip(text, n+1)}
			if want := [4]int{start, b[0], b[1], b[1]}; got != want {
				t.Fatalf("line %d of %q: got %v, want %v", n, text, got, want)
			}
			start = b[1]
		}
		want := "\n"
		if breaks != nil {
			want = string(lineBreak.Find(text))
		}
		if got := Ending(text); got != want {
			t.Fatalf("Ending(%q) = %q", text, got)
		}
	}
}
