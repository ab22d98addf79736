package chars

import (
	"strings"
	"testing"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

func TestEverySpellingHasOneSkeleton(t *testing.T) {
	of := func(text string) string { return strings.ToLower(string(AppendSkeleton(nil, []byte(text)))) }
	for r := rune(0); r <= 0x2FFFF; r++ {
		if r >= 0x3400 && r < 0xA000 || r >= 0x20000 && r < 0x2F800 {
			continue // ideographs with one spelling
		}
		other := unicode.SimpleFold(r)
		if want := of(string(r)); of(string(other)) != want || of(norm.NFD.String(string(r))) != want || IsAccent(r) && want != "" {
			t.Fatalf("%U has the skeleton %+q, but not all its spellings do", r, want)
		}
		if Fold(r) != Fold(other) || !strings.EqualFold(string(r), string(Fold(r))) {
			t.Fatalf("%U folds to %U, and %U to %U", r, Fold(r), other, Fold(other))
		}
	}
}

func TestWordAt(t *testing.T) {
	const text = "a_1 é\u0301Ⅷ‿²"
	for offset, want := range map[int]string{0: "a_1", 3: "a_1", 4: "é\u0301Ⅷ‿", 8: "é\u0301Ⅷ‿", len(text): ""} {
		if got := string(WordAt([]byte(text), offset)); got != want {
			t.Errorf("at %d: got %q, want %q", offset, got, want)
		}
	}
}

func TestWordsEndBetweenScripts(t *testing.T) {
	// Bars stand between the words, and around what is in none.
	for _, cut := range []string{
		"获取|user_id2|的值", "변수|name|을", "ชื่อ|id", "東京|の|ユーザー|らーめん", "か\u3099き|a\u0301b", "葛\U000E0100城|x",
		"⚠|\ufe0f|TODO", "👩|\u200d|💻|x", "می\u200cروم", "1\ufe0f|\u20e3|Step",
	} {
		text, offset := []byte(strings.ReplaceAll(cut, "|", "")), 0
		for piece := range strings.SplitSeq(cut, "|") {
			for at := range piece {
				if InsideWord(text, offset+at) != (at > 0) {
					t.Errorf("%+q: wrong at byte %d", cut, offset+at)
				}
				if got := string(WordAt(text, offset+at)); len([]rune(piece)) > 1 && got != piece {
					t.Errorf("%+q: the word at byte %d is %+q", cut, offset+at, got)
				}
			}
			offset += len(piece)
		}
	}
}
