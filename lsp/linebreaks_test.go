package lsp

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/dlclark/regexp2/v2"

	"findls/internal/testkit"
)

// A patternPair is one pattern in two syntaxes: ours, and that of regexp2. That engine
// knows nothing of line breaks, so its pattern spells out the manual's rules for them.
type patternPair struct {
	ours, theirs string
	canBeEmpty   bool
	namesBreak   bool
}

const (
	wholeBreak = `\r\n|\r(?!\n)|\n`
	// A \r notes the rest of the text, by which a \n knows that it comes right after one.
	theirCR      = `\r(?=(?<rest>[\s\S]*))`
	theirNewline = `(?!\k<rest>\z)(?:\r\n|\r(?!\n))|\n`
	outsideCRLF  = `(?!(?<=\r)\n)`
	// These are filled in once the whole pattern and the selection are known.
	orAnyBreak, orLF, inSelection = "<or any break>", "<or LF>", "<in selection>"
)

var characterPairs = []patternPair{
	{ours: "a", theirs: "a"},
	{ours: "b", theirs: "b"},
	{ours: " ", theirs: " "},
	{ours: ".", theirs: `[^\r\n]`},
	{ours: `[^\n]`, theirs: `[^\r\n]`},
	{ours: `\s`, theirs: " " + orAnyBreak},
	{ours: "[^a]", theirs: `[^a\r\n]` + orAnyBreak},
	{ours: `[^\r]`, theirs: `[^\r\n]` + orLF},
	{ours: `\r`, theirs: theirCR},
	{ours: `\x0D`, theirs: theirCR},
	{ours: `[ \r]`, theirs: " |" + theirCR},
	{ours: `\n`, theirs: theirNewline, namesBreak: true},
	{ours: `[a\n]`, theirs: "a|" + theirNewline, namesBreak: true},
	{ours: `[\r\n]`, theirs: wholeBreak + "|" + theirCR, namesBreak: true},
	{ours: `\R`, theirs: wholeBreak, namesBreak: true},
	{ours: `[\s\S]`, theirs: `[^\r\n]|` + wholeBreak, namesBreak: true},
	{ours: `(?s:.)`, theirs: `[^\r\n]|` + wholeBreak, namesBreak: true},
}

var assertionPairs = []patternPair{
	{ours: "^", theirs: `(?<![^\r\n])(?!\z)` + outsideCRLF},
	{ours: "$", theirs: `(?![^\r\n])(?!(?<![^\r\n])\z)` + outsideCRLF},
	{ours: `\b`, theirs: `\b`},
	{ours: `(?=\r)`, theirs: `(?=\r)`},
	{ours: `(?!\r)`, theirs: `(?!\r)`},
	{ours: `(?<=\r)`, theirs: `(?<=\r)`},
	{ours: `(?<!\r)`, theirs: `(?<!\r)`},
	{ours: `(?=\s)`, theirs: `(?= ` + orAnyBreak + `)`},
	{ours: `(?=\n)`, theirs: `(?=` + theirNewline + `)`, namesBreak: true},
	{ours: `(?!\n)`, theirs: `(?!` + theirNewline + `)`, namesBreak: true},
	{ours: `(?<=a\n)`, theirs: `(?<=a(?:` + wholeBreak + `))`, namesBreak: true},
	{ours: `(?<=\r\n)`, theirs: `(?<=\r\n)`, namesBreak: true},
	{ours: `(?!\r\n)`, theirs: `(?!\r\n)`, namesBreak: true},
}

func pick[T any](random *rand.Rand, from ...T) T { return from[random.IntN(len(from))] }

func randomPair(random *rand.Rand, depth int) patternPair {
	if depth == 0 && random.IntN(6) == 0 {
		t := pick(random, assertionPairs...)
		t.canBeEmpty = true
		return t
	}
	if depth == 0 {
		t := pick(random, characterPairs...)
		t.theirs = "(?:" + t.theirs + ")" + inSelection
		return t
	}
	a, b := randomPair(random, depth-1), randomPair(random, random.IntN(depth))
	opening := pick(random, "(", "(", "(?:", "(?:", "(?:", "(?>")
	shape := random.IntN(4)
	switch {
	case shape == 0:
		return patternPair{
			ours:       opening + a.ours + "|" + b.ours + ")",
			theirs:     opening + a.theirs + "|" + b.theirs + ")",
			canBeEmpty: a.canBeEmpty || b.canBeEmpty,
			namesBreak: a.namesBreak || b.namesBreak,
		}
	case shape == 1 && !a.canBeEmpty: // engines are known to differ on repeats of nothing
		count := pick(random, "?", "*", "??", "*?", "+", "+?", "{2}", "{1,3}")
		return patternPair{
			ours:       opening + a.ours + ")" + count,
			theirs:     opening + a.theirs + ")" + count,
			canBeEmpty: count[0] == '?' || count[0] == '*',
			namesBreak: a.namesBreak,
		}
	}
	return patternPair{
		ours:       a.ours + b.ours,
		theirs:     a.theirs + b.theirs,
		canBeEmpty: a.canBeEmpty && b.canBeEmpty,
		namesBreak: a.namesBreak || b.namesBreak,
	}
}

// reference returns the pattern for regexp2, for matches that end at or before an offset.
func (t patternPair) reference(end int) *regexp2.Regexp {
	anyBreak, lf := "", ""
	if t.namesBreak {
		anyBreak, lf = "|"+wholeBreak, `|\n`
	}
	filled := strings.NewReplacer(orAnyBreak, anyBreak, orLF, lf, inSelection, fmt.Sprintf(`(?<![\s\S]{%d})`, end+1)).Replace(t.theirs)
	return regexp2.MustCompile(outsideCRLF + "(" + filled + ")" + outsideCRLF + "(?<rest>(?!))?")
}

// referenceMatches returns the matches in a selection of an ASCII text.
func referenceMatches(e *editor, reference *regexp2.Regexp, text string, start, end int) (matches []*regexp2.Match) {
	lastEnd := -1
	for at := start; at <= end; {
		match, err := reference.FindRunesMatchStartingAt([]rune(text), at)
		e.must(err)
		if match == nil || match.RuneIndex > end {
			break
		}
		at = match.RuneIndex + match.RuneLength
		startsLine := at == 0 || strings.ContainsAny(text[at-1:at], "\r\n")
		onNoLine := startsLine && (at == len(text) || at == end && start < end)
		if match.RuneLength > 0 || at != lastEnd && !onNoLine {
			matches = append(matches, match)
			lastEnd = at
		}
		if match.RuneLength == 0 {
			at++
		}
	}
	return matches
}

func TestLineBreaksAgreeWithAnotherEngine(t *testing.T) {
	t.Parallel()
	random := rand.New(rand.NewPCG(11, 1))
	e := start(t, nil)
	for range 2500 {
		pattern := randomPair(random, 1+random.IntN(3))
		var pieces []string
		for range random.IntN(14) {
			pieces = append(pieces, pick(random, "a", "a", "b", " ", "\n", "\n", "\r\n", "\r\n", "\r"))
		}
		text := strings.Join(pieces, "")
		start, end := 0, len(text)
		scope := object{"uris": []string{e.uri("a")}}
		if random.IntN(3) == 0 {
			start = beforeCRLF(text, random.IntN(len(text)+1))
			end = beforeCRLF(text, start+random.IntN(len(text)-start+1))
			scope = with(scope, object{"range": testkit.RangeOf(text, start, end, "utf-16"), "clip": true})
		}

		var found, replaced string
		copied := 0 // how much of the text is in replaced
		for _, match := range referenceMatches(e, pattern.reference(end), text, start, end) {
			found += " " + testkit.RangeOf(text, match.RuneIndex, match.RuneIndex+match.RuneLength, "utf-16").String()
			replaced += text[copied:match.RuneIndex] + "<"
			if strings.Count(pattern.ours, "(") > strings.Count(pattern.ours, "(?") {
				replaced += match.GroupByNumber(2).String()
			}
			replaced += firstLineEnding(text) + ">"
			copied = match.RuneIndex + match.RuneLength
		}
		replaced += text[copied:]

		// The last group makes sure that there is a group 1.
		params := with(regex(pattern.ours+"()"), in(scope))
		e.Open(e.uri("a"), text)
		if got := strings.TrimPrefix(e.list(e.find("", params).Files), "a"); got != found {
			t.Fatalf("%s in %q, %d to %d:\n got %s\nwant %s", pattern.ours, text, start, end, got, found)
		}
		edit := e.replace(with(params, object{"replacement": `<$1\r\n>`}))
		got, changed := e.applied(edit, "utf-16", func(string) string { return text })["a"]
		if changed != (found != "") || changed && got != replaced {
			t.Fatalf("%s in %q, %d to %d:\n got %q\nwant %q", pattern.ours, text, start, end, got, replaced)
		}
	}
}

// beforeCRLF moves an offset out of the middle of a CRLF.
func beforeCRLF(text string, offset int) int {
	if offset > 0 && strings.HasPrefix(text[offset-1:], "\r\n") {
		return offset - 1
	}
	return offset
}

func firstLineEnding(text string) string {
	at := strings.IndexAny(text, "\r\n")
	switch {
	case at < 0:
		return "\n"
	case strings.HasPrefix(text[at:], "\r\n"):
		return "\r\n"
	}
	return text[at : at+1]
}
