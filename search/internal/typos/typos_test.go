package typos

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"findls/internal/simd"
	"findls/search/internal/literal"
)

// A letter is one character of the tests' texts, with what the oracle must know of it.
type letter struct {
	spelling string
	base     rune // in lower case, with no accent
	capital  bool
	accent   bool
}

var letters = []letter{
	{"e", 'e', false, false}, {"k", 'k', false, false}, {" ", ' ', false, false}, {"b", 'b', false, false},
	{"E", 'e', true, false}, {"(", '(', false, false}, {"\n", '\n', false, false}, {"\r\n", '\n', false, false},
	{"é", 'e', false, true}, {"e\u0301", 'e', false, true}, {"É", 'e', true, true}, {"\u212a", 'k', true, false},
	{"я", 'я', false, false}, {"Я", 'я', true, false}, {"😀", '😀', false, false},
}

func (l letter) isWord() bool { return strings.ContainsRune("ekbя", l.base) }

func (l letter) equals(other letter, o literal.Options) bool {
	return l.base == other.base && (o.IgnoreCase || l.capital == other.capital) && (o.IgnoreAccents || l.accent == other.accent)
}

func spell(text []letter) string {
	var b strings.Builder
	for _, l := range text {
		b.WriteString(l.spelling)
	}
	return b.String()
}

// isWithin tries every way to spend the typos.
func isWithin(a, b []letter, typos int, o literal.Options) bool {
	switch {
	case typos < 0:
		return false
	case len(a) == 0 || len(b) == 0:
		return len(a)+len(b) <= typos
	case a[0].equals(b[0], o):
		return isWithin(a[1:], b[1:], typos, o)
	}
	swapped := len(a) > 1 && len(b) > 1 && a[0].equals(b[1], o) && a[1].equals(b[0], o)
	return swapped && isWithin(a[2:], b[2:], typos-1, o) ||
		isWithin(a[1:], b[1:], typos-1, o) || isWithin(a[1:], b, typos-1, o) || isWithin(a, b[1:], typos-1, o)
}

// bruteForce tries every stretch of the text, in the order of the rules.
func bruteForce(pattern, text []letter, from, to, maxTypos int, o literal.Options) (matches [][2]int) {
	isBreak := func(l letter) bool { return l.base == '\n' }
	insideWord := func(at int) bool { return at > 0 && at < len(text) && text[at-1].isWord() && text[at].isWord() }
	taken := make([]bool, len(text))
	for typos := range maxTypos + 1 {
		for length := len(pattern) + typos; length >= len(pattern)-typos; length-- {
			for start := from; start+length <= to; start++ {
				end := start + length
				switch {
				case slices.Contains(taken[start:end], true), !isWithin(pattern, text[start:end], typos, o):
				case pattern[0].isWord() && !text[start].isWord(), pattern[len(pattern)-1].isWord() && !text[end-1].isWord():
				case o.WholeWord && (insideWord(start) || insideWord(end)):
				case slices.ContainsFunc(text[start:end], isBreak) && !slices.ContainsFunc(pattern, isBreak):
				default:
					copy(taken[start:end], slices.Repeat([]bool{true}, length))
					matches = append(matches, [2]int{len(spell(text[:start])), len(spell(text[:end]))})
				}
			}
		}
	}
	slices.SortFunc(matches, func(a, b [2]int) int { return a[0] - b[0] })
	return matches
}

func TestMatchesAgreeWithBruteForce(t *testing.T) {
	defer func(size int) { maxWindow = size }(maxWindow)
	random := rand.New(rand.NewPCG(13, 3))
	total := 0
	for range 8000 {
		maxWindow = 1 << random.IntN(10)
		kinds := 2 + random.IntN(len(letters)-1)
		some := func(count int) (text []letter) {
			for range count {
				text = append(text, letters[random.IntN(1+random.IntN(kinds))])
			}
			return text
		}
		maxTypos := 1 + random.IntN(Max)
		pattern := some(CharactersPerTypo*maxTypos + []int{0, 0, 0, 5, 5, 52}[random.IntN(6)] + random.IntN(6))
		var text []letter
		for range random.IntN(12) {
			misspelled := slices.Clone(pattern)
			for range random.IntN(4) {
				at := random.IntN(len(misspelled) - 1)
				if random.IntN(3) == 0 {
					slices.Reverse(misspelled[at : at+2])
				} else {
					at += random.IntN(2)
					misspelled = slices.Replace(misspelled, at, at+random.IntN(2), some(random.IntN(2))...)
				}
			}
			filler := slices.Repeat([]letter{{spelling: ".", base: '.'}}, 40*(random.IntN(4)/3))
			text = slices.Concat(text, some(random.IntN(9)), filler, misspelled)
		}
		from, to := 0, len(text)
		if random.IntN(4) == 0 {
			from = random.IntN(to + 1)
			to -= random.IntN(to - from + 1)
		}
		o := literal.Options{IgnoreCase: random.IntN(2) == 0, IgnoreAccents: random.IntN(3) == 0, WholeWord: random.IntN(4) == 0}

		var got [][2]int
		bytes := []byte(spell(text))
		finder := Compile(spell(pattern), maxTypos, o).NewFinder(t.Context())
		err := finder.Find(bytes, simd.IsASCII(bytes), len(spell(text[:from])), len(spell(text[:to])), func(start, end int) bool {
			got = append(got, [2]int{start, end})
			return true
		})
		want := bruteForce(pattern, text, from, to, maxTypos, o)
		if err != nil || !slices.Equal(got, want) {
			t.Fatalf("%q, %d typos, %+v in %q[%d:%d]: %v\n got %v\nwant %v", spell(pattern), maxTypos, o, bytes, from, to, err, got, want)
		}
		total += len(want)
	}
	if total < 8000 {
		t.Errorf("only %d matches", total)
	}
}

func TestAFinderStopsWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	text := []byte(strings.Repeat("a", 1<<20))
	visits := 0
	err := Compile("aaaaaaab", 2, literal.Options{}).NewFinder(ctx).Find(text, true, 0, len(text), func(int, int) bool {
		cancel()
		visits++
		return true
	})
	if !errors.Is(err, context.Canceled) || visits > maxWindow {
		t.Errorf("%v after %d matches", err, visits)
	}
}
