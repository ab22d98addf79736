package search

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

func TestTheIndexHidesNoMatchWithTypos(t *testing.T) {
	random := rand.New(rand.NewPCG(13, 5))
	letters := []rune("abcdefghijklmnopqrstuvwxyzABKK_éÉя")
	word := func(length int) (w []rune) {
		for range length {
			w = append(w, pick(random, letters...))
		}
		return w
	}
	const copies = 12
	var queries []Query
	files := map[string]string{}
	for i := range 120 {
		q := Query{Typos: 1 + random.IntN(2), Case: pick(random, Sensitive, Insensitive)}
		pattern := word(4*q.Typos + random.IntN(pick(random, 10, 10, 70)))
		if len(pattern) > 12 && random.IntN(5) == 0 {
			pattern[5] = '\n'
		}
		q.Pattern = string(pattern)
		queries = append(queries, q)
		for n := range copies { // each in a file of its own, so that none vouches for another
			text := slices.Clone(pattern)
			// From right to left, often close together, and no character twice.
			end := len(text)
			for typo := 0; typo < q.Typos && end >= 2; typo++ {
				at := pick(random, end-2, random.IntN(end-1), random.IntN(end-1))
				if random.IntN(2) == 0 {
					slices.Reverse(text[at : at+2])
				} else {
					at += random.IntN(2)
					text = slices.Replace(text, at, at+random.IntN(2), word(random.IntN(2))...)
				}
				end = at
			}
			spelling := strings.NewReplacer("K", pick(random, "K", "\u212a"), "É", pick(random, "É", "E\u0301"))
			files[fmt.Sprintf("%d_%d", i, n)] = spelling.Replace(string(text)) + "\n"
		}
	}
	p := newProject(t, files)
	p.untilIndexed()
	scanned := 0
	for i, q := range queries {
		found, summary := p.find(Request{Query: q})
		scanned += summary.FilesScanned
		for n := range copies {
			name := fmt.Sprintf("%d_%d", i, n)
			if !slices.ContainsFunc(found, func(match string) bool { return strings.HasPrefix(match, name+":") }) {
				t.Errorf("%+v is not found in %q", q, files[name])
			}
		}
	}
	if scanned > len(queries)*len(files)/2 {
		t.Errorf("%d searches scanned %d files", len(queries), scanned)
	}
}

func TestLooseWordsMayLieInDifferentBlocks(t *testing.T) {
	files := map[string]string{"far": "wrapped" + strings.Repeat(strings.Repeat(" ", 99)+"\r\n", 2000) + "it’s well‑known"}
	for i := range 100 {
		files[fmt.Sprint(i)] = "wrapped in other words\n"
	}
	p := newProject(t, files)
	p.untilIndexed()
	found, summary := p.find(Request{Query: Query{Pattern: "wrapped it's well-known", Loose: true}})
	if !slices.Equal(found, []string{"far:0:0"}) || summary.FilesScanned > 5 {
		t.Errorf("%v in %d scanned files", found, summary.FilesScanned)
	}
	if explained, _ := Explain(Query{Pattern: "well-known", Loose: true}); !strings.Contains(explained, "line by line") {
		t.Errorf("a pattern with no white space: %s", explained)
	}
}

func TestTyposAndLooseGoWithOtherOptions(t *testing.T) {
	onLine := []Condition{{Query: Query{Pattern: "pakcet", Typos: 1}}}
	for _, c := range []struct {
		query      Query
		text, want string
	}{
		{Query{Pattern: "recevie", Typos: 1, Within: []string{"comment"}}, "receive // receive", "receive"},
		{Query{Pattern: "recevie", Typos: 1, Conditions: onLine}, "recevie\rreceive packet", "receive"},
		{Query{Pattern: "recevie", Typos: 1, Case: Smart, WholeWord: true}, "RECEIVE receiver", "RECEIVE"},
		{Query{Pattern: "recevie", Typos: 1}, "rec\nevie rec\revie", ""},
		{Query{Pattern: "one\ntwo", Typos: 1}, "one\rtow", "one\rtow"},
		{Query{Pattern: "한국어말", Typos: 1}, "\u1112\u1161\u11ab어국말", "\u1112\u1161\u11ab어국말"},
		{Query{Typos: 2}, "text", ""},
		{Query{Pattern: "cafe au", Loose: true, IgnoreAccents: true}, "cafe\u0301\n au café au", "cafe\u0301\n au|café au"},
		{Query{Pattern: "au cafe", Loose: true}, "au  cafe\u0301", ""},
		{Query{Pattern: "a a", Loose: true, WholeWord: true}, "ba a\ta ab", "a\ta"},
		{Query{Pattern: "a a", Loose: true}, "a  a a", "a  a"},
		{Query{Pattern: "a-b", Loose: true, Case: Smart}, "A—B a b", "A—B"},
	} {
		p := newProject(t, map[string]string{"a.go": c.text})
		for range 2 { // closed, then open
			var got []string
			replacement := "$1 '"
			_, err := Find(t.Context(), p.Snapshot(), Request{Query: c.query, Replacement: &replacement}, func(files []File) error {
				for _, file := range files {
					for _, edit := range file.Edits {
						got = append(got, string(edit.Old))
						if string(edit.New) != replacement {
							t.Errorf("%+v: the new text is %q", c.query, edit.New)
						}
					}
				}
				return nil
			})
			if err != nil || strings.Join(got, "|") != c.want {
				t.Errorf("%+v in %q: got %q, %v; want %q", c.query, c.text, got, err, c.want)
			}
			p.open("a.go", c.text)
		}
	}
}

func TestBadTyposAndLooseNameTheField(t *testing.T) {
	const long = "long enough"
	for _, c := range []struct {
		query Query
		field string
	}{
		{Query{Pattern: long, Typos: 3}, "typos"},
		{Query{Pattern: long, Typos: -1}, "typos"},
		{Query{Pattern: "e\u0301яя", Typos: 1}, "typos"},
		{Query{Pattern: "1234567", Typos: 2}, "typos"},
		{Query{Pattern: long, Typos: 1, Regex: true}, "typos"},
		{Query{Pattern: long, Loose: true, Regex: true}, "loose"},
		{Query{Pattern: long, Typos: 1, Loose: true}, "loose"},
		{Query{Pattern: long, Typos: 1, Overlapping: true}, "overlapping"},
		{Query{Pattern: long, Typos: 1, Algorithm: "kmp"}, "algorithm"},
		{Query{Pattern: strings.Repeat("a", 5000), Typos: 1}, "pattern"},
	} {
		if _, err := Explain(c.query); err == nil || !strings.HasPrefix(err.Error(), "query."+c.field+": ") {
			t.Errorf("%.80v: %v", fmt.Sprint(c.query), err)
		}
	}
}
