package track

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

// covered returns a text with a capital for each x that a stretch covers.
func covered(text string, stretches []Stretch) string {
	marked := []byte(text)
	for _, s := range stretches {
		for at := s.From; at <= s.To && at < len(text); at++ {
			if marked[at] == 'x' {
				marked[at] = 'X'
			}
		}
	}
	return string(marked)
}

func follow(t *testing.T, state, marked string, added ...int) (next, got string) {
	places, err := Parse(state)
	if err != nil {
		t.Fatal(err)
	}
	text := strings.ReplaceAll(marked, "X", "x")
	stretches := places.Update([]byte(text), added)
	return places.String(), covered(text, stretches)
}

func TestAPlaceIsFollowed(t *testing.T) {
	for _, versions := range [][]string{
		{"a\nx X x\nb", "new\n\ta\n\tx  X x\n\tb"},
		{"x(x, X)", "long(x, X)", "long(long, X)"},
		{"x\nx\nX\nx", "y\nx\nX\nx", "y\ny\nX\nx", "y\ny\nX\ny"},
		{"a\nX kept\nx b", "a\nx b", "a\nx b\nX kept"},
		{"a\nX kept\nx b", "x b\nc\nd\nX kept\na"},
		{"#!sh\necho Xylophone\n", "#!sh\nset -e\necho \"Xylophone\"\n"},
		{"a\nX one\nb", "a\nX two\nb"},
		{"a\ncall(X, 1)\nb", "a\nx = 2\ncall(X, 1, 2)\nb"},
		{"a\nx\nb\nX\nc", "x\na\nx\nb\nX\nc\nx"},
		{"a\nx\nX\nx\nb", "a\nX\nX\nb"}, // either may be it
	} {
		state, _ := follow(t, "", versions[0], strings.Index(versions[0], "X"))
		for _, want := range versions {
			var got string
			state, got = follow(t, state, want)
			if got != want {
				t.Errorf("from %q: got %q, want %q", versions[0], got, want)
			}
		}
	}
}

func TestAPlaceIsNeverLostToAnEqualLine(t *testing.T) {
	random := rand.New(rand.NewPCG(22, 3))
	exact, rounds := 0, 3000
	for range rounds {
		someLine := func() string {
			return []string{"x", "x", "a x", "}", "", fmt.Sprint("line ", random.IntN(30))}[random.IntN(6)]
		}
		lines := []string{"X"}
		for range random.IntN(20) {
			lines = slices.Insert(lines, random.IntN(len(lines)+1), someLine())
		}
		text := strings.Join(lines, "\n")
		state, got := follow(t, "", text, strings.Index(text, "X"))
		for range 4 {
			at := random.IntN(len(lines))
			switch random.IntN(3) {
			case 0:
				lines = slices.Insert(lines, at, someLine())
			case 1:
				lines[at] = "\t" + lines[at]
			default:
				if !strings.Contains(lines[at], "X") {
					lines = slices.Delete(lines, at, at+1)
				}
			}
			before := text
			text = strings.Join(lines, "\n")
			state, got = follow(t, state, text)
			if got[strings.Index(text, "X")] != 'X' {
				t.Fatalf("from %q to %q, it gave %q", before, text, got)
			}
		}
		if got == text {
			exact++
		}
	}
	if exact < rounds*2/3 {
		t.Errorf("only %d of %d places were followed with no doubt", exact, rounds)
	}
}
