package rope

import (
	"math/rand/v2"
	"strings"
	"testing"
	"unicode/utf16"
	"unicode/utf8"
)

var encodings = []Encoding{UTF8, UTF16, UTF32}

func shrinkLeaves(t testing.TB, size int) {
	old := leafSize
	leafSize = size
	t.Cleanup(func() { leafSize = old })
}

func randomText(random *rand.Rand, length int) string {
	pieces := []string{"a", "b", "cd ", "\n", "\r", "\r\n", "é", "漢", "😀", "\u2028"}
	var text strings.Builder
	for range length {
		text.WriteString(pieces[random.IntN(len(pieces))])
	}
	return text.String()
}

// positions is the model: the position of every offset that has one.
func positions(text string, e Encoding) map[int]Position {
	all, at := map[int]Position{}, Position{}
	for offset, r := range text {
		if r == '\n' && offset > 0 && text[offset-1] == '\r' {
			continue
		}
		all[offset] = at
		if r == '\n' || r == '\r' {
			at = Position{Line: at.Line + 1}
		} else {
			at.Column += map[Encoding]int{UTF8: utf8.RuneLen(r), UTF16: utf16.RuneLen(r), UTF32: 1}[e]
		}
	}
	all[len(text)] = at
	return all
}

// checkTree asserts the invariants, and returns the text of the leaves.
func checkTree(t testing.TB, n *node) string {
	if n == nil {
		return ""
	}
	text := string(n.text)
	if n.left == nil {
		if text == "" || len(text) > leafSize+2*utf8.UTFMax || !utf8.ValidString(text) {
			t.Fatalf("bad leaf %q", text)
		}
	} else {
		left, right := checkTree(t, n.left), checkTree(t, n.right)
		if strings.HasSuffix(left, "\r") && strings.HasPrefix(right, "\n") {
			t.Fatalf("a seam splits a CRLF: %q, %q", left, right)
		}
		if lean := n.left.height - n.right.height; lean*lean > 1 || n.height != 1+max(n.left.height, n.right.height) {
			t.Fatalf("heights %d and %d under %d", n.left.height, n.right.height, n.height)
		}
		if n.text != nil && text != left+right {
			t.Fatalf("node holds %q, its children %q", text, left+right)
		}
		text = left + right
	}
	breaks := strings.Count(text, "\n") + strings.Count(text, "\r") - strings.Count(text, "\r\n")
	if want := (summary{len(text), breaks, len(utf16.Encode([]rune(text))), len([]rune(text))}); n.summary != want {
		t.Fatalf("summary of %q: got %+v, want %+v", text, n.summary, want)
	}
	return text
}

func checkRope(t testing.TB, r Rope, text string) {
	if got := checkTree(t, r.root); got != text || string(r.Bytes(0, r.Len(), nil)) != text {
		t.Fatalf("got %q, want %q", got, text)
	}
	for _, e := range encodings {
		model, cursor := positions(text, e), r.Span(0, r.Len(), nil).Cursor(e)
		for offset := range len(text) + 1 {
			want, ok := model[offset]
			if !ok {
				continue
			}
			if got := r.Position(offset, e); got != want {
				t.Fatalf("Position(%d, %d) in %q: got %v, want %v", offset, e, text, got, want)
			}
			if got, exact := r.Offset(want, e); got != offset || !exact {
				t.Fatalf("Offset(%v, %d) in %q: got %d, %v, want %d", want, e, text, got, exact, offset)
			}
			if offset%3 == 0 && offset%100 < 30 &&
				(cursor.Advance(offset) != want || model[cursor.LineStart()] != Position{Line: want.Line}) {
				t.Fatalf("cursor at %d in %q: want %v", offset, text, want)
			}
		}
	}
}

func characterStart(text string, at int) int {
	for at < len(text) && !utf8.RuneStart(text[at]) {
		at++
	}
	return min(at, len(text))
}

func TestEditsAgreeWithAString(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for _, size := range []int{1, 4, 9, 64} {
		shrinkLeaves(t, size)
		text := randomText(random, 50)
		first, firstText := New([]byte(text)), text
		r := first
		for range 300 {
			start := characterStart(text, random.IntN(len(text)+1))
			end := characterStart(text, start+random.IntN(1<<random.IntN(8)))
			insert := randomText(random, random.IntN(1<<random.IntN(6)))
			r, text = r.Replace(start, end, []byte(insert)), text[:start]+insert+text[end:]
			checkRope(t, r, text)

			from := random.IntN(len(text) + 1)
			to := from + random.IntN(len(text)+1-from)
			if got := string(r.Bytes(from, to, new([]byte))); got != text[from:to] {
				t.Fatalf("Bytes(%d, %d): got %q, want %q", from, to, got, text[from:to])
			}
		}
		checkRope(t, first, firstText)
	}
}

func TestOffsetClamps(t *testing.T) {
	r := New([]byte("a😀\r\nb\rc"))
	for _, c := range []struct {
		at     Position
		e      Encoding
		offset int
		exact  bool
	}{
		{Position{0, 4}, UTF16, 5, true},
		{Position{0, 3}, UTF32, 5, true},
		{Position{0, 99}, UTF8, 5, true},
		{Position{1, 2}, UTF16, 8, true},
		{Position{2, 1 << 31}, UTF16, 10, true},
		{Position{3, 0}, UTF16, 10, true},
		{Position{0, 2}, UTF16, 1, false},
		{Position{0, 3}, UTF8, 1, false},
	} {
		if offset, exact := r.Offset(c.at, c.e); offset != c.offset || exact != c.exact {
			t.Errorf("%+v: got %d, %v", c, offset, exact)
		}
	}
	if offset, exact := (Rope{}).Offset(Position{3, 3}, UTF16); offset != 0 || !exact {
		t.Errorf("in the empty rope: got %d, %v", offset, exact)
	}
}

func TestUneditedTextIsNotCopied(t *testing.T) {
	text := []byte(strings.Repeat("line\n", 100_000))
	r := New(text).Replace(0, 0, []byte("é"))
	span := r.Span(r.LineStart(60_000), r.Len(), nil)
	if &span.Text[0] != &text[300_000] || span.Line != 60_000 || !span.ASCII {
		t.Errorf("got a copy, or line %d, or ASCII %v", span.Line, span.ASCII)
	}
	if r.Span(0, r.Len(), nil).ASCII {
		t.Error("é passed for ASCII")
	}
}

func FuzzEdit(f *testing.F) {
	f.Add("a\r😀\nb", "\n", uint8(2), uint8(4))
	shrinkLeaves(f, 4)
	f.Fuzz(func(t *testing.T, text, insert string, at, length uint8) {
		if !utf8.ValidString(text) || !utf8.ValidString(insert) || len(text)+len(insert) > 500 {
			return
		}
		start := characterStart(text, int(at))
		end := characterStart(text, start+int(length))
		checkRope(t, New([]byte(text)).Replace(start, end, []byte(insert)), text[:start]+insert+text[end:])
	})
}
