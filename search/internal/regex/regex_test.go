package regex

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"regexp"
	"regexp/syntax"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"findls/index"
	"findls/internal/fault"
	"findls/internal/simd"
	"findls/search/internal/regex/pattern"
)

// findAll returns the groups of each match. It also checks that the index would offer the text.
func findAll(t testing.TB, r *Regex, text string) (found [][]int) {
	f := r.NewFinder(context.Background())
	err := f.Find([]byte(text), simd.IsASCII([]byte(text)), 0, len(text), func(start, end int) bool {
		groups := f.Groups()
		if groups[0] != start || groups[1] != end {
			t.Fatalf("the match is %d-%d, but its groups are %v", start, end, groups)
		}
		found = append(found, groups)
		return true
	})
	if err != nil {
		t.Fatalf("%q: %v", text, err)
	}
	var x index.Index
	_, signatures := new(index.Signer).Sign([]byte(text))
	x.Add(signatures)
	offered := false
	x.Snapshot().Filter(r.Index, func(index.ID, int) { offered = true })
	if found != nil && text != "" && !offered {
		t.Fatalf("%q has a match, but does not meet %v", text, r.Index)
	}
	return found
}

func mustCompile(t testing.TB, pattern string, options Options) *Regex {
	t.Helper()
	r, err := Compile(pattern, options)
	if err != nil {
		t.Fatalf("%s: %v", pattern, err)
	}
	return r
}

// marked returns a text with « and » around the matches, in place of those that it had.
func marked(t testing.TB, r *Regex, text string) string {
	text = strings.NewReplacer("«", "", "»", "").Replace(text)
	for _, m := range slices.Backward(findAll(t, r, text)) {
		text = text[:m[0]] + "«" + text[m[0]:m[1]] + "»" + text[m[1]:]
	}
	return text
}

func TestMarkedMatches(t *testing.T) {
	word, smart := Options{WholeWord: true}, Options{SmartCase: true}
	for _, c := range []struct {
		pattern, marked string
		options         Options
	}{
		{`\w+`, "«é\u0301_٣Ⅷ»-«b»²", Options{}},
		{`[\d\s-]+[^\W\d]`, "«٣\u00a0-д» 1\nx", Options{}},
		{`[.-\w]+`, "«a.-»/", Options{}},
		{`[\\d-f]+`, `«\def»-`, Options{}},
		{`a\015\012b`, "«a\r\nb»", Options{}},
		{`a\11b\101`, "«a\tbA»", Options{}},
		{`(a)()()()()()()()()(?P<b>b)\10`, "«abb» ab\b", Options{}},
		{`\bб\B`, "«б»а аб б", Options{}},
		{`^$`, "«»\r\na\r«»\r«»\r\n«»\n", Options{}},
		{`$`, "a«»\r\nb«»", Options{}},
		{`a*`, "«»b«aa»\n«»\n", Options{}},
		{`x*`, "«»😀«»", Options{}},
		{`^`, "", Options{}},
		{`[^x]+`, "«a»\r\n«b»", Options{}},
		{`e[^\n]f|g[\x00-\x7f]h`, "e\rf g\nh", Options{}},
		{`a\n[^x]+`, "«a\rb\r\nc»x", Options{}},
		{`a\n.+`, "«a\rb»\r\nc", Options{}},
		{`a\r?\nb`, "«a\nb» «a\r\nb» «a\rb» a\n\nb", Options{}},
		{"a\r\nb|c\\x0ad|\\Qe\r\n.\\E", "«a\nb» «c\r\nd» «e\r.»", Options{}},
		{`a[\r\n]+[^\r]*`, "«a\r\n\nb\nc»\r\nd", Options{}},
		{`a\r?$`, "«a»\r\n\r\n«a»\n\n", Options{}},
		{`\n$`, "a«\n»\n", Options{}},
		{`\Aa|b\z`, "«a»b\na«b»", Options{}},
		{`\u00e9\u{1F600}\101`, "«é😀A»", Options{}},
		{`cafe`, "«cafe»\u0301", Options{}},
		{`(?i)kiss|привет`, "«\u212aiſS» «ПРИᲀЕТ»", Options{}},
		{`(?i:a)Bc`, "«ABc» abc", Options{}},
		{`foo|foobar`, "«foobar» «foo» food", word},
		{`\w*\(`, "«ab(»c", word},
		{`a a`, "ba «a a»", word},
		{`x*`, "«»a«»x«» «x»", word},
		{`a\S\p{Lu}(?P<Name>b)(?U)`, "«A!CB»", smart},
		{`[A-C]b`, "ab «Ab»", smart},
		{`\x41b`, "ab «Ab»", smart},
		{`(?<=\$)\d+(?!%)\b`, "$«12» 34 $5%", Options{}},
		{`(?<!é)\bд+(?=$)`, "é «дд»\r\néд", Options{}},
		{`(?<q>['"]).*?\k<q>`, `«'a"b'» "`, Options{}},
		{`(?i)(д)\1`, "«дД» да", Options{}},
		{`^(.+)\n\1$`, "«a\r\na»\nb\nbc", Options{}},
		{`a(?=\s)`, "a\n«a» ", Options{}},
		{`(?<=a\n)b`, "a\r«b»\nb", Options{}},
		{`(?>a+)a|(?=.*foo)^b`, "aaa\n«b» foo\nb", Options{}},
		{`(a)\1`, "«aa» aaa", word},
		{`a\Kb|c`, "ab cc «c»", word},
		{`-\Kb`, "a-«b» -bb", word},
		{`[a-z]+\d?`, "获取«user»的«id2»를 ⚠️«todo» #️⃣«x» e\u0301a", word},
		{`\p{Katakana}[\p{Katakana}ー]*`, "新«ユーザー»の", word},
		{`\bid\b`, "获取id的 «id»", Options{}},
		{`a\p{Lu}+`, "abc «ADE» «aD»", smart},
		{`[[:lower:]]+|[^\P{Lt}]`, "AB«cd»«ǅ»Ǆ", smart},
		{`\p{Lu}+`, "«abC»", Options{IgnoreCase: true}},
		{`(?i)[\u0100-\u212b]+`, "ks «\u212aſÿ»", Options{}},
		{`(?i)[j-l]+|[^\u0080-\uffff]`, "«K\u212a»«s»ſ", Options{}},
	} {
		if got := marked(t, mustCompile(t, c.pattern, c.options), c.marked); got != c.marked {
			t.Errorf("%s with %+v: got %+q, want %+q", c.pattern, c.options, got, c.marked)
		}
	}
}

func TestPlans(t *testing.T) {
	for pattern, want := range map[string][2]string{
		`[A-Z]+_RESUME`:          {`"_RESUME"`, `rabin-karp finds "_RESUME"`},
		`ERR_SYS|PME_OFF`:        {`("ERR_SYS" or "PME_OFF")`, `sieve finds one of ["ERR_SYS" "PME_OFF"]`},
		`__attribute__.*section`: {`"__attribute__" and "section"`, `boyer-moore finds "__attribute__"`},
		`foo(barbaz)?_qux`:       {`("foo_qux" or "foobarbaz_qux")`, "sieve"},
		`\w+(get|set)Name\d`:     {`("getName" or "setName")`, "sieve"},
		`(abc+|\d+xyz)`:          {`("abc" or "xyz")`, "sieve"},
		`(?i)Colou?r`:            {`("color" or "colour")`, "sieve"},
		`(ab){3}`:                {`"ababab"`, "kmp"},
		`first\n\s*second_line`:  {`"second_line"`, "around the lines where"},
		`(?<=struct )\w+(?!foo)`: {`"struct "`, "needs backtracking"},
		`\d+%`:                   {"its shape", `finds "%"`},
		`\p{Greek}`:              {"non-ASCII", "not all ASCII"},
		`abc|\w`:                 {"every block", "no literal"},
	} {
		r := mustCompile(t, pattern, Options{})
		if strings.TrimSuffix(r.Index.String(), " and its shape") != want[0] || !strings.Contains(r.Plan, want[1]) {
			t.Errorf("%s: got %v; %s", pattern, r.Index, r.Plan)
		}
	}
}

func TestErrorsPointToThePlace(t *testing.T) {
	for pattern, want := range map[string]int{
		`a(b`: 2, `é(a(b)`: 2, `ab)`: 3, `\w[a`: 3, `a*|*`: 4, `\w\w\q`: 5, `a[z-a]`: 2, `\wa{2,1}`: 4, `a\`: 2,
		`\d\p{Nope}`: 3, `(a)\2`: 4, `a\k<x>`: 2, `a(?z)`: 2, `a\x{110000}`: 2,
	} {
		_, err := Compile(pattern, Options{})
		if mistake, ok := errors.AsType[*SyntaxError](err); !ok || mistake.Character != want {
			t.Errorf("%s: got %v, want character %d", pattern, err, want)
		}
	}
	for pattern, want := range map[string]fault.Limit{
		strings.Repeat("(", 5000):        fault.NestingLimit,
		`(a{100}){100}`:                  fault.RepetitionLimit,
		strings.Repeat(`\w{1000}`, 1000): fault.ProgramLimit,
		distinctClasses(5000):            fault.ProgramLimit,
	} {
		_, err := Compile(pattern, Options{})
		if past, ok := errors.AsType[*fault.LimitError](err); !ok || past.Limit != want {
			t.Errorf("%.20s: got %v, want %s", pattern, err, want.Name)
		}
	}
}

func distinctClasses(count int) (source string) {
	for i := range count {
		source += fmt.Sprintf(`[\w\x{%x}]`, 0xE000+i)
	}
	return source
}

func distinctNumbers(count int) (text string) {
	for i := range count {
		text += fmt.Sprint(i, " ")
	}
	return text
}

func randomPattern(random *rand.Rand, depth int) string {
	pick := func(from ...string) string { return from[random.IntN(len(from))] }
	sub := func() string { return randomPattern(random, depth-1) }
	if depth == 0 {
		return pick("a", "b", "ab", "abc", "bca", "B", "€", " ", ".", "[ab]", "[^a]", `\w`, `\W`, `\s`, `\b`, `\B`, "^", "$", "")
	}
	switch random.IntN(6) {
	case 0:
		return pick("(", "(?:", "(?i:") + sub() + "|" + sub() + ")"
	case 1:
		return pick("(", "(?:") + sub() + ")" + pick("*", "+", "?", "*?", "+?", "??", "{2}", "{1,3}", "{2,}")
	case 2:
		return randomPattern(random, 0)
	}
	return sub() + sub()
}

func randomText(random *rand.Rand) string {
	var text strings.Builder
	for range random.IntN(1 << random.IntN(8)) {
		text.WriteString([]string{"a", "b", "c", "ab", "abc", "A", "B", " ", "€", "\n", "\r\n", "\r"}[random.IntN(9+random.IntN(4))])
	}
	return text.String()
}

var aLine = regexp.MustCompile(`([^\r\n]*)(?:\r\n|\r|\n)|([^\r\n]+)$`)

// lineByLine is the reference: Go's regexp on each line alone. It agrees with
// ours as long as no letter is outside ASCII.
func lineByLine(reference *regexp.Regexp, text string) (found [][]int) {
	for _, line := range aLine.FindAllStringSubmatchIndex(text, -1) {
		for _, groups := range reference.FindAllStringSubmatchIndex(text[line[0]:max(line[3], line[5])], -1) {
			for i := range groups {
				if groups[i] >= 0 {
					groups[i] += line[0]
				}
			}
			found = append(found, groups)
		}
	}
	return found
}

func TestRandomPatternsAgreeWithGo(t *testing.T) {
	defer func(memory int) { dfaMemory = memory }(dfaMemory)
	random := rand.New(rand.NewPCG(1, 2))
	for round := range 3000 {
		dfaMemory = []int{300, 1 << 20}[round%2]
		pattern := randomPattern(random, 1+random.IntN(4))
		r, reference := mustCompile(t, pattern, Options{}), regexp.MustCompile(pattern)
		for range 4 {
			text := randomText(random)
			if got, want := findAll(t, r, text), lineByLine(reference, text); !slices.EqualFunc(got, want, slices.Equal) {
				t.Fatalf("%s in %q:\n got %v\nwant %v", pattern, text, got, want)
			}
		}
	}
}

// An empty lookahead changes no match, but sends a pattern to the other engine.
func TestBacktrackingAgreesWithTheDFA(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for round := range 400 {
		source := randomPattern(random, 2) + []string{"", `\n`, `\n?`}[round%3] + randomPattern(random, 1)
		options := Options{WholeWord: round%4 == 0, IgnoreCase: round%5 == 0}
		if p, _ := pattern.Parse(source, options.caseMode()); pattern.Holds(p.Tree, repeatsEmpty) {
			continue // backtracking engines and RE2 are known to differ there
		}
		linear, backtracking := mustCompile(t, source, options), mustCompile(t, "(?=)"+source, options)
		if linear.backtracking != nil || backtracking.backtracking == nil {
			t.Fatalf("%s does not run on both engines, so this test shows nothing", source)
		}
		for range 4 {
			text := strings.ReplaceAll(randomText(random), "c", []string{"д", "漢", "\u0301", "\ufe0f"}[random.IntN(4)])
			if got, want := findAll(t, backtracking, text), findAll(t, linear, text); !slices.EqualFunc(got, want, slices.Equal) {
				t.Fatalf("%s with %+v in %q:\n got %v\nwant %v", source, options, text, got, want)
			}
		}
	}
}

func repeatsEmpty(n *syntax.Regexp) bool {
	return (n.Op == syntax.OpStar || n.Op == syntax.OpPlus || n.Op == syntax.OpRepeat) && pattern.MinLength(n.Sub[0]) == 0
}

// countingContext counts how often a scan pauses, which it does every so many bytes.
type countingContext struct {
	context.Context
	pauses int
}

func (c *countingContext) Err() error {
	c.pauses++
	return nil
}

func TestFindingAllMatchesIsLinear(t *testing.T) {
	for _, pattern := range []string{`a*b|a`, `(aa)*b|a`} {
		const n = 20_000
		ctx, count := &countingContext{Context: t.Context()}, 0
		err := mustCompile(t, pattern, Options{}).NewFinder(ctx).Find([]byte(strings.Repeat("a", n)), true, 0, n, func(start, end int) bool {
			count += end - start
			return true
		})
		if err != nil || count != n || ctx.pauses > 5*n {
			t.Errorf("%s: %d matches after %d pauses: %v", pattern, count, ctx.pauses, err)
		}
	}
}

func FuzzAgreesWithGo(f *testing.F) {
	f.Add(`(a|bc)+\b[^d]?`, "abc bca\r\nd")
	differs := regexp.MustCompile(`\\[^wWbBdD.*]|\(\?[^:i]|[^ -~]`)
	f.Fuzz(func(t *testing.T, pattern, text string) {
		if len(pattern) > 100 || !utf8.ValidString(pattern) || !utf8.ValidString(text) {
			return
		}
		r, err := Compile(pattern, Options{})
		if err != nil || r.backtracking != nil {
			return
		}
		got := findAll(t, r, text)
		reference, err := regexp.Compile(pattern)
		if err == nil && !differs.MatchString(pattern) && simd.IsASCII([]byte(text)) {
			if want := lineByLine(reference, text); fmt.Sprint(got) != fmt.Sprint(want) {
				t.Fatalf("got %v, want %v", got, want)
			}
		}
	})
}

func TestBacktrackingMemoryIsLimited(t *testing.T) {
	usual := fault.BacktrackingStackLimit
	defer func() { fault.BacktrackingStackLimit = usual }()
	fault.BacktrackingStackLimit.Max = 64 << 10
	finder := mustCompile(t, `^(?:(a)|(b))*(?=\1)`, Options{}).NewFinder(t.Context())
	err := finder.Find([]byte(strings.Repeat("a", 20_000)), true, 0, 20_000, func(int, int) bool { return true })
	if past, ok := errors.AsType[*fault.LimitError](err); !ok || past.Name != usual.Name {
		t.Errorf("got %v", err)
	}
}

func TestOnlyRunawayBacktrackingIsRefused(t *testing.T) {
	usual := fault.BacktrackingLimit
	defer func() { fault.BacktrackingLimit = usual }()
	fault.BacktrackingLimit.Max = 100_000
	count := func(source, text string) (n int, err error) {
		err = mustCompile(t, source, Options{}).NewFinder(t.Context()).Find([]byte(text), true, 0, len(text), func(int, int) bool {
			n++
			return true
		})
		return n, err
	}
	for source, text := range map[string]string{
		`\b(\w+) \1\b`: strings.Repeat("one two three four\n", 20_000) + "so so", // many steps, over many lines
		`(\w+)\s+\1`:   strings.Repeat("a", 3000) + " b b",                       // quadratic in one line
		`(.{10,}).*\1`: distinctNumbers(120) + "\n0123456789 0123456789",         // cubic
	} {
		if n, err := count(source, text); n != 1 || err != nil {
			t.Errorf("%s: %d matches, %v", source, n, err)
		}
	}
	// One line that runs away, and many that each stay under the limit.
	for _, text := range []string{strings.Repeat("a", 50) + "!", strings.Repeat(strings.Repeat("a", 11)+"!\n", 1000)} {
		_, err := count(`^(a+)+\1$`, text)
		if past, ok := errors.AsType[*fault.LimitError](err); !ok || past.Name != usual.Name {
			t.Errorf("%.20s: got %v", text, err)
		}
	}
}

func TestALongWordIsNotTriedAtEachLetter(t *testing.T) {
	text := strings.Repeat("ab12", 50_000) + "; f f(1)"
	for _, source := range []string{`\w+(?=\()`, `\w+(?=[(\[])`, `\w++\(`, `(\w+) \1`} {
		ctx, count := &countingContext{Context: t.Context()}, 0 // backtracking asks it every so many steps
		err := mustCompile(t, source, Options{}).NewFinder(ctx).Find([]byte(text), true, 0, len(text), func(int, int) bool {
			count++
			return true
		})
		if err != nil || count != 1 || ctx.pauses > 200 {
			t.Errorf("%s: %d matches after %d pauses: %v", source, count, ctx.pauses, err)
		}
	}
}
