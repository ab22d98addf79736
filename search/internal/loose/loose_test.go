package loose

import (
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"findls/internal/simd"
	"findls/search/internal/literal"
)

func TestMatchesAgreeWithARegex(t *testing.T) {
	const space = `[\s\x{a0}\x{202f}]+`
	parts := []struct{ spelling, regex string }{
		{"a", "a"}, {" ", space}, {"'", "['’‘]"}, {"’", "’"}, {"\n", space}, {"\r\n", space}, {"A", "A"}, {"-", "[-–]"},
		{"–", "–"}, {"‘", "‘"}, {"\u00a0", space}, {"\u202f", space}, {"\t", space}, {`"`, `["“]`}, {"“", "“"},
		{"é", "(?:é|e\u0301)"}, {"e\u0301", "(?:é|e\u0301)"},
	}
	random := rand.New(rand.NewPCG(13, 4))
	total := 0
	for range 10000 {
		kinds := 2 + random.IntN(len(parts)-1)
		var pattern, regex, text string
		for range 1 + random.IntN(4) {
			part := parts[random.IntN(kinds)]
			pattern += part.spelling
			if part.regex != space || !strings.HasSuffix(regex, space) {
				regex += part.regex
			}
		}
		if !Affects(pattern) {
			continue
		}
		for range random.IntN(80) {
			text += parts[random.IntN(kinds)].spelling
		}
		options := literal.Options{IgnoreCase: random.IntN(2) == 0}
		if options.IgnoreCase {
			regex = "(?i)" + regex
		}
		compiled, err := Compile(pattern, options)
		if err != nil {
			t.Fatal(err)
		}
		// The text around the range must make no difference.
		const margin = "a "
		bytes := []byte(margin + text + " " + margin)
		var got [][]int
		err = compiled.NewFinder(t.Context()).Find(bytes, simd.IsASCII(bytes), len(margin), len(margin+text), func(start, end int) bool {
			got = append(got, []int{start - len(margin), end - len(margin)})
			return true
		})
		want := regexp.MustCompile(regex).FindAllStringIndex(text, -1)
		if err != nil || !slices.EqualFunc(got, want, slices.Equal) {
			t.Fatalf("%q, %+v in %q: %v\n got %v\nwant %v", pattern, options, text, err, got, want)
		}
		total += len(want)
	}
	if total < 10000 {
		t.Errorf("only %d matches", total)
	}
}
