package matchers

import (
	"bytes"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"findls/internal/simd"
)

var algorithms = []Algorithm{KMP, RabinKarp, BoyerMoore, Automaton, Naive}

func build(t testing.TB, algorithm Algorithm, pattern []byte, ignoreCase bool) Matcher {
	m, err := New(algorithm, pattern, ignoreCase)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func onEveryPath(t *testing.T, test func(t *testing.T)) {
	for _, path := range append(simd.Paths(), simd.None) {
		t.Run(string(path), func(t *testing.T) {
			defer simd.Use(path)()
			test(t)
		})
	}
}

func shifts(m Matcher, text []byte, judge func(shift int) Verdict) (found []int) {
	m.Scan(text, func(shift int) Verdict {
		found = append(found, shift)
		return judge(shift)
	})
	return found
}

func always(verdict Verdict) func(int) Verdict { return func(int) Verdict { return verdict } }

func TestKnownShifts(t *testing.T) {
	cases := []struct {
		pattern, text string
		ignoreCase    bool
		verdict       Verdict
		want          []int
	}{
		{"abacaba", "abacababacabacaba", false, NextShift, []int{0, 6, 10}},
		{"aa", "aaaaa", false, AfterMatch, []int{0, 2}},
		{"aa", "aaaaa", false, NextShift, []int{0, 1, 2, 3}},
		{"aa", "baaaa", false, Stop, []int{1}},
		{"31415", "2359023141526739921", false, NextShift, []int{6}},
		{"abcdef", "abc", false, NextShift, nil},
		{"a[", "a{ A[", true, NextShift, []int{3}},
		{"Mutex", "MUTEX mutex Mutex", false, NextShift, []int{12}},
		{"Mutex", "MUTEX mutex Mutex", true, NextShift, []int{0, 6, 12}},
		{"\x00a", "a\x00a", false, NextShift, []int{1}},
		{"\xc1", "\xe1\xc1", true, NextShift, []int{1}},
	}
	onEveryPath(t, func(t *testing.T) {
		for _, c := range cases {
			for _, algorithm := range algorithms {
				m := build(t, algorithm, []byte(c.pattern), c.ignoreCase)
				if got := shifts(m, []byte(c.text), always(c.verdict)); !slices.Equal(got, c.want) {
					t.Errorf("%s: %q in %q: got %v, want %v", algorithm, c.pattern, c.text, got, c.want)
				}
			}
		}
	})
}

func randomBytes(random *rand.Rand, alphabet string, n int) []byte {
	text := make([]byte, n)
	for i := range text {
		text[i] = alphabet[random.IntN(len(alphabet))]
	}
	return text
}

func TestEveryAlgorithmAgreesWithNaive(t *testing.T) {
	alphabets := []string{"a", "ab", "aaaaaaab", "aAbB", "ACGT", "ab[{@`\x00\xff", "etaoin shrdluETAOIN"}
	judges := []func(int) Verdict{
		always(NextShift), always(AfterMatch),
		func(shift int) Verdict { return Verdict(shift * 7 / 3 % 2) },
	}
	onEveryPath(t, func(t *testing.T) {
		random := rand.New(rand.NewPCG(3, 4))
		for round := range 2500 {
			alphabet := alphabets[random.IntN(len(alphabets))]
			size := random.IntN(300)
			if round%250 == 0 {
				size = 3 * pauseLength // long enough for the skip loop to pause and resume
			}
			text := randomBytes(random, alphabet, 64+size)[round%64:]
			pattern := randomBytes(random, alphabet, 1+random.IntN(1<<random.IntN(7)))
			for range random.IntN(4) {
				copy(text[random.IntN(len(text)):], pattern)
			}
			ignoreCase, judge := random.IntN(2) == 0, judges[random.IntN(len(judges))]
			want := shifts(build(t, Naive, pattern, ignoreCase), text, judge)
			for _, algorithm := range algorithms {
				if got := shifts(build(t, algorithm, pattern, ignoreCase), text, judge); !slices.Equal(got, want) {
					t.Fatalf("%s: %q in %q, ignoreCase %v: got %v, want %v", algorithm, pattern, text, ignoreCase, got, want)
				}
			}
		}
	})
}

func TestOneMatchAtEveryAlignment(t *testing.T) {
	onEveryPath(t, func(t *testing.T) {
		for _, pattern := range []string{"x", "ctx", "abababab", "dma_alloc_coherent", strings.Repeat("long ", 15)} {
			for _, algorithm := range algorithms {
				m := build(t, algorithm, []byte(pattern), false)
				for before := range 140 {
					for _, after := range []int{0, 1, 63, 64} {
						text := strings.Repeat(".", before) + pattern + strings.Repeat(".", after)
						if got := shifts(m, []byte(text), always(NextShift)); !slices.Equal(got, []int{before}) {
							t.Fatalf("%s: %q in %q: got %v", algorithm, pattern, text, got)
						}
					}
				}
			}
		}
	})
}

// A weaker rule would still match correctly, so the table is held to its definition.
func TestGoodSuffixRuleIsStrong(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for range 2000 {
		pattern := randomBytes(random, "aab", 1+random.IntN(12))
		allowed := func(mismatch, shift int) bool {
			for i := mismatch; i < len(pattern); i++ {
				if i >= shift && (pattern[i-shift] == pattern[i]) != (i > mismatch) {
					return false
				}
			}
			return true
		}
		for mismatch, got := range goodSuffixShifts(pattern) {
			want := 1
			for !allowed(mismatch, want) {
				want++
			}
			if int(got) != want {
				t.Fatalf("%q, mismatch at %d: got %d, want %d", pattern, mismatch, got, want)
			}
		}
	}
}

// Thue-Morse strings of this length collide under every odd base modulo 2^64.
func TestRabinKarpVerifiesEqualFingerprints(t *testing.T) {
	pattern, other := []byte("a"), []byte("b")
	for range 11 {
		pattern, other = slices.Concat(pattern, other), slices.Concat(other, pattern)
	}
	m := build(t, RabinKarp, pattern, false).(*rabinKarp)
	if m.fingerprint(other) != m.want {
		t.Fatal("the fingerprints differ, so this test shows nothing")
	}
	if got := shifts(m, other, always(NextShift)); got != nil {
		t.Errorf("got %v, want no match", got)
	}
}

func TestSkipLoopPausesAndResumes(t *testing.T) {
	text := append(bytes.Repeat([]byte("a"), 1000), bytes.Repeat([]byte("."), 2*pauseLength)...)
	loop := newSkipLoop(newNeedle([]byte("aaa"), false))
	skip := loop.start(text)
	for shift := range 500 {
		skip.next(text, shift)
	}
	if got := skip.next(text, 2000); got != 2000 {
		t.Errorf("after useless jumps it jumped to %d", got)
	}
	if got := skip.next(text, 1000+pauseLength); got != len(text) {
		t.Errorf("after its pause it stayed at %d", got)
	}
}

func TestChoose(t *testing.T) {
	for pattern, want := range map[string]Algorithm{
		"x": RabinKarp, "ctx": RabinKarp, "aba": RabinKarp, "ReadFull": RabinKarp, "abAB": RabinKarp,
		"interface": BoyerMoore, "baaaaaaaaaaaaaaa": BoyerMoore,
		"aa": KMP, "abababab": KMP, "aaaaaaaaaaaaaaab": KMP,
	} {
		if got, reason := Choose([]byte(pattern), false); got != want || reason == "" {
			t.Errorf("%q: got %s (%q), want %s", pattern, got, reason, want)
		}
	}
	if got, _ := Choose([]byte("abAB"), true); got != KMP {
		t.Errorf("abAB repeats once case is ignored: got %s", got)
	}
}

func TestNewRefuses(t *testing.T) {
	if _, err := New(KMP, nil, false); err == nil {
		t.Error("an empty pattern was accepted")
	}
	if _, err := New("grep", []byte("a"), false); err == nil {
		t.Error("an unknown algorithm was accepted")
	}
}
