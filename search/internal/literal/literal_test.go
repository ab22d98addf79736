package literal

import (
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"findls/internal/chars"
	"findls/internal/simd"
	"findls/matchers"
)

var algorithms = []matchers.Algorithm{"", matchers.KMP, matchers.RabinKarp, matchers.BoyerMoore, matchers.Automaton, matchers.Naive}

func find(t testing.TB, pattern, text string, options Options) (found [][2]int) {
	p, err := Compile(pattern, options)
	if err != nil {
		t.Fatal(err)
	}
	err = p.NewFinder(t.Context()).Find([]byte(text), simd.IsASCII([]byte(text)), 0, len(text), func(start, end int) bool {
		found = append(found, [2]int{start, end})
		return true
	})
	if err != nil {
		t.Fatal(err)
	}
	return found
}

func TestMarkedMatches(t *testing.T) {
	caseless, bare, word := Options{IgnoreCase: true}, Options{IgnoreAccents: true}, Options{WholeWord: true}
	for _, c := range []struct {
		pattern, marked string
		options         Options
	}{
		{"", "abc", Options{}},
		{"cat", "«cat» concat cat_ cat9 écat cat\u200d («cat»)", word},
		{"clone(", "x.«clone(»y) reclone(", word},
		{"a a", "ba «a a»", word},
		{"kiss", "«\u212aiſS» «KISS»", caseless},
		{"\u212a", "«k» «K» «\u212a»", caseless},
		{"οδος", "«ΟΔΟΣ» «οδοσ»", caseless},
		{"straße", "«STRAẞE» STRASSE", caseless},
		{"i", "«I» İ ı «i»", caseless},
		{"ⱥ", "«Ⱥ»«ⱥ»", caseless},
		{"É", "«é» «e\u0301» «E\u0301» e", caseless},
		{"résumé", "«résumé» «re\u0301sume\u0301» «résume\u0301» resume", Options{}},
		{"e\u0301", "«é» «e\u0301» è", Options{}},
		{"cafe", "café cafe\u0301 «cafe»", Options{}},
		{"é e", "é é «é e»", Options{}},
		{"q", "«q»\u0301", Options{}},
		{"ê\u0323", "«ệ» «e\u0323\u0302» «ê\u0323» «ẹ\u0302» ê", Options{}},
		{"ẹ", "ệ e\u0323\u0302 «ẹ»", Options{}},
		{"하", "«하» «\u1112\u1161» 한 \u1112\u1161\u11ab 하\u11ab", Options{}},
		{"한", "«한» «\u1112\u1161\u11ab» «하\u11ab» 하", Options{}},
		{"\u212b", "«\u212b» «Å» «A\u030a»", Options{}},
		{"a" + strings.Repeat("\u0301", 40), "«a" + strings.Repeat("\u0301", 40) + "»", Options{}},
		{"cafe", "«café» «cafe\u0301\u0323» «çafe» Cafe", bare},
		{"Việt", "«Viet» «Viêt»", bare},
		{"еж", "«ЁЖ» «ёж»", Options{IgnoreCase: true, IgnoreAccents: true}},
		{"कल", "«कल» कुल", bare},
		{"\u0301", "é e\u0301", bare},
		{"a\r\nb", "«a\nb» «a\rb» «a\r\nb» a\n\rb", Options{}},
		{"\n", "a«\r\n»«\r»«\r\n»«\n»", Options{}},
		{"\n\n", "a\r\nb«\r\r\n»", Options{}},
	} {
		text := strings.NewReplacer("«", "", "»", "").Replace(c.marked)
		for _, c.options.Algorithm = range algorithms {
			got := text
			for _, m := range slices.Backward(find(t, c.pattern, text, c.options)) {
				got = got[:m[0]] + "«" + got[m[0]:m[1]] + "»" + got[m[1]:]
			}
			if got != c.marked {
				t.Errorf("%+q with %+v: got %+q, want %+q", c.pattern, c.options, got, c.marked)
			}
		}
	}
}

var (
	lineBreak = regexp.MustCompile("\r\n?")
	marks     = regexp.MustCompile(`\p{Mn}`)
)

// reference tries every pair of offsets against the definition of a match.
func reference(pattern, text string, o Options) (found [][2]int) {
	plain := func(s string) string {
		s = norm.NFD.String(lineBreak.ReplaceAllString(s, "\n"))
		if o.IgnoreAccents {
			return marks.ReplaceAllString(s, "")
		}
		return s
	}
	isEdge := func(at int) bool {
		next, _ := utf8.DecodeRuneInString(text[at:])
		return at == len(text) || utf8.RuneStart(text[at]) && next != '\u0301' &&
			(at == 0 || text[at-1:at+1] != "\r\n") && (!o.WholeWord || !chars.InsideWord([]byte(text), at))
	}
	want := plain(pattern)
	for start := 0; start < len(text); start++ {
		for end := start + 1; isEdge(start) && end <= min(len(text), start+4*len(pattern)); end++ {
			if !isEdge(end) {
				continue
			}
			if got := plain(text[start:end]); got == want || o.IgnoreCase && strings.EqualFold(got, want) {
				found = append(found, [2]int{start, end})
				if !o.Overlapping {
					start = end - 1
				}
				break
			}
		}
	}
	return found
}

func TestAgreesWithTheDefinition(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 8))
	alphabets := [][]string{
		{"e", "E", "é", "É", "e\u0301", "E\u0301", " "},
		{"s", "S", "ſ", "k", "K", "-"},
		{"д", "Д", "ᲁ", "σ", "ς", "Σ", "😀"},
		{"a", "\n", "\r", "\r\n"},
	}
	defer func(usual int) { comparisons = usual }(comparisons)
	for range 3000 {
		comparisons = 1 << random.IntN(12)
		alphabet := alphabets[random.IntN(len(alphabets))]
		spell := func(n int) (s string) {
			for range n {
				s += alphabet[random.IntN(len(alphabet))]
			}
			return s
		}
		flip := func() bool { return random.IntN(2) == 0 }
		pattern, text := spell(1+random.IntN(3)), spell(random.IntN(70))
		options := Options{flip(), flip(), flip(), flip(), algorithms[random.IntN(len(algorithms))]}
		if got, want := find(t, pattern, text, options), reference(pattern, text, options); !slices.Equal(got, want) {
			t.Fatalf("%+q in %+q with %+v: got %v, want %v", pattern, text, options, got, want)
		}
	}
}

func FuzzPatternFindsItsOwnSpellings(f *testing.F) {
	f.Add("Việt\r\n한", true)
	f.Fuzz(func(t *testing.T, pattern string, ignoreCase bool) {
		if pattern == "" || len(pattern) > 60 || !utf8.ValidString(pattern) {
			return
		}
		for _, text := range []string{pattern, norm.NFC.String(pattern), norm.NFD.String(pattern)} {
			if got := find(t, pattern, text, Options{IgnoreCase: ignoreCase}); !slices.Equal(got, [][2]int{{0, len(text)}}) {
				t.Fatalf("%+q in %+q: got %v", pattern, text, got)
			}
		}
	})
}
