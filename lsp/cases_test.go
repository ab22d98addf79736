package lsp

import (
	"cmp"
	"encoding/json"
	"maps"
	"os"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/unicode"

	"findls/internal/testkit"
)

// A contractCase is one line of testdata/cases.jsonl. In its texts, « and » mark
// the matches, and \udcff stands for that byte.
type contractCase struct {
	Group, Name  string
	Files, Open  map[string]string // on disk, and unsaved
	Saved        map[string]string // the encoding of a file
	Query, Scope object
	Settings     object
	Shifts       []int // in place of marks, where matches overlap
	Algorithm    string
	Error        int
	Notice       any  // the kind of a notice that must come, or true for any
	Closed       bool // opening the files would rightly change the answer

	Replacement  *string
	PreserveCase bool
	Want         map[string]string // the texts after replacing
}

var savedAs = map[string]encoding.Encoding{
	"": encoding.Nop, "utf-8-sig": unicode.UTF8BOM, "cp1252": charmap.Windows1252, "shift_jis": japanese.ShiftJIS,
	"utf-16": unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), "utf-16-le": unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM),
}

// A markedText is a text without its marks, and the offsets between which they stood.
type markedText struct {
	text  string
	spans [][2]int
}

func unmark(marked string) (m markedText) {
	for _, r := range marked {
		switch r {
		case '«':
			m.spans = append(m.spans, [2]int{len(m.text)})
		case '»':
			m.spans[len(m.spans)-1][1] = len(m.text)
		default:
			m.text += string(r)
		}
	}
	return m
}

func TestContractCases(t *testing.T) {
	lines, err := os.ReadFile("testdata/cases.jsonl")
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(lines)) {
		var c contractCase
		if err := json.Unmarshal([]byte(line), &c); err != nil {
			t.Fatal(err)
		}
		for _, encoding := range testkit.Encodings {
			t.Run(c.Name+"/"+encoding, func(t *testing.T) {
				t.Parallel()
				c.run(t, encoding)
			})
		}
	}
}

// run checks a case unindexed, indexed, with its files open, and under each algorithm.
func (c *contractCase) run(t *testing.T, encoding string) {
	e := newEditor(t, nil)
	texts := map[string]markedText{}
	for name, marked := range c.Files {
		m := unmark(marked)
		for _, shift := range c.Shifts {
			m.spans = append(m.spans, [2]int{shift, shift + len(c.Query["pattern"].(string))})
		}
		raw, err := savedAs[c.Saved[name]].NewEncoder().String(m.text)
		e.must(err)
		e.write(name, strings.ReplaceAll(raw, "\ufffd", "\xff"))
		texts[name] = m
	}
	e.initialize(positions(encoding), settings(c.Settings))
	e.equal(e.capabilities["positionEncoding"], encoding)
	for name, marked := range c.Open {
		texts[name] = unmark(marked)
		e.Open(e.uri(name), texts[name].text)
	}
	c.check(e, texts, encoding, c.Query)
	e.ready()
	c.check(e, texts, encoding, c.Query)
	if c.Closed {
		return
	}
	for name, m := range texts {
		e.Open(e.uri(name), m.text)
	}
	c.check(e, texts, encoding, c.Query)
	if c.Query["regex"] == nil && c.Query["typos"] == nil && c.Error == 0 {
		for _, algorithm := range []string{"naive", "rabin-karp", "kmp", "boyer-moore", "automaton"} {
			c.check(e, texts, encoding, with(c.Query, object{"algorithm": algorithm}))
		}
	}
}

func (c *contractCase) check(e *editor, texts map[string]markedText, encoding string, query object) {
	method := "findls/find"
	params := object{"query": query, "scope": c.Scope}
	if names, ok := c.Scope["uris"].([]any); ok {
		params["scope"] = with(c.Scope, object{"uris": []string{e.uri(names[0].(string))}})
	}
	if c.Replacement != nil {
		method = "findls/replace"
		params["replacement"] = c.Replacement
		params["preserveCase"] = c.PreserveCase
	}
	if c.Error != 0 {
		e.refused(method, params, c.Error)
		return
	}
	if c.Replacement != nil {
		result := e.replace(params)
		e.equal(e.applied(result, encoding, func(name string) string { return texts[name].text }), c.Want)
		c.checkNotice(e, result.Notices)
		return
	}

	var want []string
	count := 0
	for _, name := range slices.Sorted(maps.Keys(texts)) {
		entry := name
		for _, span := range texts[name].spans {
			entry += " " + testkit.RangeOf(texts[name].text, span[0], span[1], encoding).String()
			count++
		}
		if entry != name {
			want = append(want, entry)
		}
	}
	var result testkit.FindResult
	e.must(e.Call(method, params, &result))
	e.equal(e.list(result.Files), strings.Join(want, "; "))
	e.equal(result.Count, count)
	if forced, _ := query["algorithm"].(string); forced+c.Algorithm != "" {
		e.equal(result.Stats.Algorithm, cmp.Or(forced, c.Algorithm))
	}
	c.checkNotice(e, result.Notices)
}

func (c *contractCase) checkNotice(e *editor, notices []testkit.Notice) {
	wanted := func(notice testkit.Notice) bool { return c.Notice == true || c.Notice == notice.Kind }
	if c.Notice != nil && !slices.ContainsFunc(notices, wanted) {
		e.t.Fatalf("no notice of kind %v among %v", c.Notice, notices)
	}
}
