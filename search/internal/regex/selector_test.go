package regex

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"regexp/syntax"
	"slices"
	"strings"
	"testing"
	"time"
	"unicode/utf8"

	"findls/internal/chars"
	"findls/internal/simd"
	"findls/search/internal/regex/pattern"
)

// randomShape returns a pattern of classes, runs and assertions, with some more atoms.
func randomShape(random *rand.Rand, depth int, more []string) string {
	pick := func(from ...string) string { return from[random.IntN(len(from))] }
	sub := func() string { return randomShape(random, depth-1, more) }
	if depth == 0 {
		switch random.IntN(5) {
		case 0:
			return pick(`\b`, `\B`, "^", "$", "ab", "k-", "1a", "bab", "-1-", `(?<![\w-])`, `(?!\s)`, `(?i:(?!k))`, `(?<=\d)`)
		case 1:
			return pick(more...)
		}
		return pick("a", "b", "k", "1", "-", " ", "é", ".", "[ab]", "[^a]", `\w`, `\W`, `\d`, `\s`, `\S`, `[ \t]`) +
			pick("", "", "", "", "*", "+", "+?", "?", "{2}", "{3}", "{2,5}", "{5,}", pick("{0}", "{63}", "{64}", "{70,}", "{130}"))
	}
	switch random.IntN(10) {
	case 0:
		return pick("(", "(?:", "(?i:") + sub() + "|" + sub() + ")"
	case 1:
		return pick("(", "(?:") + sub() + ")" + pick("*", "+", "?", "{2}", "{1,3}", "{2,}", "{5}")
	case 2:
		return pick("(?=", "(?!", "(?<=", "(?<!", "(?>", "(?i:") + sub() + ")"
	case 3:
		return sub()
	}
	return sub() + sub()
}

// randomLines returns a text with runs of all lengths, in a few of many kinds of character.
func randomLines(random *rand.Rand) []byte {
	pieces := []string{"a", "b", "ab", "k", "1", "-", " ", "\n"}
	others := []string{"\n", "\r\n", "\r", "\t", "\n\n ", "A", "é", "\u212a", "٣", "\u00a0", "\u2028", "漢", "\xff", "xyz", "xyz\n"}
	for range random.IntN(6) {
		pieces = append(pieces, others[random.IntN(len(others))])
	}
	var text []byte
	for range random.IntN(1 << random.IntN(8)) {
		count := 1
		if random.IntN(8) == 0 {
			count += random.IntN(1 << random.IntN(9))
		}
		text = append(text, strings.Repeat(pieces[random.IntN(len(pieces))], count)...)
	}
	return text
}

// appendSample appends a text that a node is likely to match. Random text rarely
// matches a pattern that is strict enough to be screened.
func appendSample(text []byte, random *rand.Rand, n *syntax.Regexp) []byte {
	if least, most, isRepeat := pattern.Counts(n); isRepeat {
		count := least + random.IntN(3)
		if most >= 0 {
			count = min(count, most)
		}
		for range count {
			text = appendSample(text, random, n.Sub[0])
		}
		return text
	}
	switch n.Op {
	case syntax.OpLiteral:
		for _, r := range n.Rune {
			if n.Flags&syntax.FoldCase != 0 {
				r = chars.Cases(r)[random.IntN(len(chars.Cases(r)))]
			}
			text = utf8.AppendRune(text, r)
		}
	case syntax.OpCharClass:
		members := slices.DeleteFunc([]rune("abk1- \té٣\u00a0\u212a"), func(r rune) bool { return !pattern.Ranges(n.Rune).Contains(r) })
		members = append(members, n.Rune[0])
		return utf8.AppendRune(text, members[random.IntN(len(members))])
	case syntax.OpAlternate:
		return appendSample(text, random, n.Sub[random.IntN(len(n.Sub))])
	case pattern.OpLineBreak, pattern.OpNewline, syntax.OpBeginLine, syntax.OpEndLine:
		return append(text, []string{"\n", "\r\n", "\r"}[random.IntN(3)]...)
	case pattern.OpCarriageReturn:
		return append(text, '\r')
	}
	for _, sub := range n.Sub {
		text = appendSample(text, random, sub)
	}
	return text
}

func matchesBetween(f *Finder, text []byte, ascii bool, from, to int) (found [][2]int, err error) {
	err = f.Find(text, ascii, from, to, func(start, end int) bool {
		found = append(found, [2]int{start, end})
		return true
	})
	return found, err
}

// shrinkLimits makes short texts cross the edges of windows and change their source.
func shrinkLimits(t *testing.T, random *rand.Rand) (again func()) {
	limits := []*int{&windowSize, &maxWindow, &trialSlack, &screenSlack, &maxMerged}
	var usual []int
	for _, limit := range limits {
		value := *limit
		usual = append(usual, value)
		t.Cleanup(func() { *limit = value })
	}
	return func() {
		for i, limit := range limits {
			*limit = []int{random.IntN(20), random.IntN(300), usual[i], usual[i]}[random.IntN(4)]
		}
	}
}

func TestSelectionChangesNoMatch(t *testing.T) {
	atoms := [][]string{
		{"a", `\A`, `\z`, `\K`, `(\w)\1`},
		{`\n`, `\n`, `\n+`, `\n\s*`, `\s*\n`, `\n?`, `.*\n`, `[ \n]{2}`, `(\n)`, `(.)\1`, `(?<=k-\n)`, `(?=\n1a)`, `(?<=\n)`},
		{`\n`, `\r`, `\r\n`, `\r?\n`, `[^\r]`, `[\r\n]+`, `\R`, `\z`, `(?s:.)`, `(.\n)\1`},
	}
	for seed, path := range simd.Paths() {
		t.Run(string(path), func(t *testing.T) {
			defer simd.Use(path)()
			random := rand.New(rand.NewPCG(5, uint64(seed)))
			shrink := shrinkLimits(t, random)
			for round := range 250 {
				source, more := "", atoms[round%3]
				for range 1 + random.IntN(4) {
					source += randomShape(random, random.IntN(3), more) + []string{"", more[random.IntN(len(more))]}[random.IntN(2)]
				}
				options := Options{WholeWord: random.IntN(8) == 0, IgnoreCase: random.IntN(8) == 0}
				r, err := Compile(source, options)
				if err != nil {
					continue // too large
				}
				parsed, _ := pattern.Parse(source, options.caseMode())
				plain := *r
				plain.prefilter, plain.screen = nil, nil
				if random.IntN(2) == 0 {
					r.prefilter = nil
				}
				finder, reference := r.NewFinder(t.Context()), plain.NewFinder(t.Context())
				for range 8 {
					shrink()
					text := randomLines(random)
					for range random.IntN(4) {
						text = append(appendSample(text, random, parsed.Tree), randomLines(random)...)
					}
					from, to := randomBounds(random, text)
					for range 2 {
						want, err := matchesBetween(reference, text, false, from, to)
						if err != nil {
							break // it backtracks too much
						}
						got, err := matchesBetween(finder, text, simd.IsASCII(text) && random.IntN(2) == 0, from, to)
						if err != nil || !slices.Equal(got, want) {
							t.Fatalf("%s with %+v in %q from %d to %d: %v\n got %v\nwant %v", source, options, text, from, to, err, got, want)
						}
						if want == nil {
							break
						}
						match := want[random.IntN(len(want))]
						from, to = match[0], match[1] // its lookarounds are then out of bounds
					}
				}
			}
		})
	}
}

func randomBounds(random *rand.Rand, text []byte) (from, to int) {
	if random.IntN(3) > 0 {
		return 0, len(text)
	}
	offset := func() int {
		at := random.IntN(len(text) + 1)
		for at < len(text) && !utf8.RuneStart(text[at]) {
			at++
		}
		return at
	}
	from, to = offset(), offset()
	return min(from, to), max(from, to)
}

// With only LFs, and no empty match or anchor, Go's regexp reads these patterns as we do.
func TestCrossingLinesAgreesWithGo(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 8))
	shrink := shrinkLimits(t, random)
	atoms := []string{"a", "ab", "1-", `\d`, `\w{3}`, ".*", `\s*`, `\s`, `\n`, `\n+`, `[^a]`, `(?:.*\n){2}`, `(?:k|\n )`, `\b`}
	for range 500 {
		parts := []string{`\n`}
		for range 1 + random.IntN(4) {
			parts = slices.Insert(parts, random.IntN(len(parts)+1), atoms[random.IntN(len(atoms))])
		}
		source := strings.Join(parts, "")
		r, reference := mustCompile(t, source, Options{}), regexp.MustCompile(source)
		for range 4 {
			shrink()
			text := slices.DeleteFunc(randomLines(random), func(b byte) bool { return b == '\r' || b >= utf8.RuneSelf })
			got, err := matchesBetween(r.NewFinder(t.Context()), text, true, 0, len(text))
			if want := reference.FindAllIndex(text, -1); err != nil || fmt.Sprint(got) != fmt.Sprint(want) {
				t.Fatalf("%s in %q: %v\n got %v\nwant %v", source, text, err, got, want)
			}
		}
	}
}

// The random patterns above are too short to reach the bounds of the screen, the outlines and the literals.
func TestPatternsPastTheBoundsOfAnalysisLoseNoMatch(t *testing.T) {
	for source, match := range map[string]string{
		strings.Repeat(`\d-`, maxRuns):                        strings.Repeat("7-", maxRuns),
		strings.Repeat(`(?:\d\d|-\w)`, maxRuns):               strings.Repeat("12-a", maxRuns/2),
		`\d{4}(?:` + strings.Repeat(`\d-`, maxRuns) + `|-\w)`: "2024-a",
		`(?:` + strings.Repeat("a", maxRuns+1) + `|\d)\d`:     strings.Repeat("a", maxRuns+1) + "1",
		`(` + strings.Repeat("ab", maxLength) + `)[xy]`:       strings.Repeat("ab", maxLength) + "y",
	} {
		r := mustCompile(t, source, Options{})
		r.prefilter = nil // so that the screen runs
		if want := "before\n«" + match + "»\nafter"; marked(t, r, want) != want {
			t.Errorf("%.40s does not match %.40q", source, match)
		}
	}
}

func TestReach(t *testing.T) {
	for source, want := range map[string]reach{
		`a\s+b`: 0, `\Aa`: 0, `a\n+b`: 1, `a\s*\n\s*b`: 1, `\r\n`: 1, `(\n[ \t]*){3,}`: 1, `a\n|\nb`: 1, `(.+)\n\1`: 1,
		`a\n.*\nb`: 2, `(?<=\n)a(?!\n)`: 2, `(?=\n)(?<=\n)`: 2, `(.*\n){0,3}`: 3,
		`(.*\n)*`: unbounded, `a\n[^b]*`: unbounded, `(a\n)\1`: unbounded, `(.*\n){99}`: unbounded,
	} {
		if got := mustCompile(t, source, Options{}).reach; got != want {
			t.Errorf("%s: got %d, want %d", source, got, want)
		}
	}
}

func TestOnlyLinesNearAMatchAreSelected(t *testing.T) {
	filler := strings.Repeat("\tif (x->count > 12) lock(a.b, \"é-1\");\r\n\treturn 3.5;\n", 500)
	// These two have a literal on nearly every line, so their stretches merge into one.
	mayTakeAll := []string{`count.*\n\s*\}`, `;\n\s*\d`}
	for source, match := range map[string]string{
		`\d{4}-\d{2}`: "2024-05", `[ \t]+$`: "a ", `^.{200,}$`: strings.Repeat("x", 200), `\b[A-Z]{9,}\b`: "ABCDEFGHI",
		`(\d+\.){3}\d`: "1.2.3.4", `^(?=.*lock)(?=.*return)`: "return lock", `count.*\n\s*\}`: "count\n\n}", `;\n\s*\d`: ";\n1",
		`rare.*\n\s*\}`: "rare\n\n}", `\d{4}\n\s*\d{4}`: "2024\n 2025",
	} {
		text := []byte(filler + match + "\n" + filler)
		s := newSelector(mustCompile(t, source, Options{}))
		s.reset(text, false, 0, len(text))
		selected, found := 0, false
		for start, end := s.next(); start >= 0; start, end = s.next() {
			selected += end - start
			found = found || start <= len(filler) && len(filler)+len(match) <= end
			s.account(end-start, false)
		}
		if !found || selected > len(text)/50 && !slices.Contains(mayTakeAll, source) {
			t.Errorf("%s: %d of %d bytes, with the match: %v", source, selected, len(text), found)
		}
	}
}

// Quadratic time would take minutes on each of these.
func TestSelectionIsLinear(t *testing.T) {
	const size = 2 << 20
	for _, unit := range []string{"\n", " \r", "a1 ", "a1\n", "a1" + strings.Repeat("\n", 10_000), strings.Repeat("a1", 200_000) + "\n"} {
		text := []byte(strings.Repeat(unit, size/len(unit)))
		for _, source := range []string{`\n\n\n[xy]`, `\n\s*\d\d`, `a1.*\n.*\n\d\d`, `\d\s*\n\s*\B\w`, `\w\d{2}`} {
			began := time.Now()
			found, err := matchesBetween(mustCompile(t, source, Options{}).NewFinder(t.Context()), text, true, 0, len(text))
			if took := time.Since(began); err != nil || found != nil || took > 10*time.Second {
				t.Errorf("%s in %.9q: %d matches in %v: %v", source, unit, len(found), took, err)
			}
		}
	}
}
