package lsp

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
	"unicode/utf8"

	"findls/internal/testkit"
)

func (e *editor) highlights(uri string, line, character int) string {
	e.t.Helper()
	var found []struct{ Range testkit.Range }
	e.must(e.Call("textDocument/documentHighlight", testkit.At(uri, line, character), &found))
	return fmt.Sprint(found)
}

func TestHighlightFollowsEdits(t *testing.T) {
	e := start(t, map[string]string{"a": "old"})
	a := e.uri("a")
	e.equal(e.highlights(a, 0, 1), "[{0:0-0:3}]")
	e.Open(a, "😀 id, ids ID\r\nid")
	e.equal(e.highlights(a, 0, 3), "[{0:3-0:5} {1:0-1:2}]")
	e.equal(e.highlights(a, 0, 5), "[{0:3-0:5} {1:0-1:2}]")
	e.equal(e.raw("textDocument/documentHighlight", testkit.At(a, 0, 6)), "null")
	e.Edit(a, 2, testkit.Span(0, 9, 0, 10), "\n")
	e.equal(e.highlights(a, 99, 99), "[{0:3-0:5} {0:7-0:9} {2:0-2:2}]")

	long := strings.Repeat("é", 3000)
	e.Open(a, long+" "+long[2:])
	e.equal(e.highlights(a, 0, 1500), "[{0:0-0:3000}]")
	e.refused("textDocument/documentHighlight", testkit.At("untitled:none", 0, 0), -32602, "untitled:none")
}

func TestClosingShowsTheFileAgain(t *testing.T) {
	e := start(t, map[string]string{"a+b": "hit"})
	spelled := e.uri("a") + "%2bb"
	e.Open(spelled, "\nhit")
	e.Edit(e.uri("a+b"), 7, testkit.Span(1, 0, 1, 0), " ")
	found := e.find("hit")
	e.equal([]any{e.list(found.Files), found.Files[0].URI, *found.Files[0].Version}, []any{"a+b 1:1-1:4", spelled, 7})
	e.Close(spelled)
	found = e.find("hit")
	e.equal([]any{e.list(found.Files), found.Files[0].Version}, []any{"a+b 0:0-0:3", (*int)(nil)})
}

// Each request is sent before the last is answered, and must see just the edits before it.
func TestRequestsSeeTheEditsBeforeThem(t *testing.T) {
	pieces := []string{"needle", "need", "le", " ", "\n", "\r", "\r\n", "é", "😀", strings.Repeat("x", 3000)}
	algorithms := []string{"auto", "naive", "rabin-karp", "kmp", "boyer-moore", "automaton"}
	for _, encoding := range testkit.Encodings {
		e := start(t, nil, positions(encoding))
		random := rand.New(rand.NewPCG(1, 2))
		// The text is large enough to be searched in several parts, and the edits fall in all of them.
		text := strings.Repeat(strings.Repeat("y", 9000)+"needle\r\n", 70)
		e.Open("untitled:a", text)
		boundary := func(at int) int {
			for at < len(text) && (!utf8.RuneStart(text[at]) || text[at] == '\n') {
				at++
			}
			return min(at, len(text))
		}
		texts := map[int]string{} // what each request must see, by its ID
		for version := 2; version < 40; version++ {
			from := boundary(random.IntN(len(text)))
			if near := strings.Index(text[from:], "edle"); near >= 0 && version%2 == 0 {
				from += near
			}
			to := boundary(from + random.IntN(12))
			insert := ""
			for range random.IntN(6) {
				insert += pieces[random.IntN(len(pieces))]
			}
			e.Edit("untitled:a", version, testkit.RangeOf(text, from, to, encoding), insert)
			text = text[:from] + insert + text[to:]
			algorithm := algorithms[version%len(algorithms)]
			id := e.Start("findls/find", object{"query": object{"pattern": "needle", "algorithm": algorithm}})
			texts[id] = text
		}
		for id, text := range texts {
			answer, err := e.Answer(id)
			e.must(err)
			var result testkit.FindResult
			e.must(json.Unmarshal(answer.Result, &result))
			want := "untitled:a"
			at := 0
			for _, before := range strings.SplitAfter(text, "needle") {
				at += len(before)
				if strings.HasSuffix(before, "needle") {
					want += " " + testkit.RangeOf(text, at-len("needle"), at, encoding).String()
				}
			}
			e.equal(e.list(result.Files), want)
		}
	}
}

func TestChangesInOneNotificationApplyInTurn(t *testing.T) {
	e := start(t, nil)
	e.Open("untitled:a", "gone")
	e.Notify("textDocument/didChange", object{"textDocument": object{"uri": "untitled:a", "version": 2}, "contentChanges": []object{
		{"range": nil, "text": "a\nb"},
		{"range": testkit.Span(0, 50, 0, 60), "text": " hit"},
		{"range": object{"start": testkit.Position{Line: 1}, "end": object{"line": 1e300, "character": 1 << 40}}, "text": "hit"},
	}})
	e.expect("hit", "untitled:a 0:2-0:5 1:0-1:3")
	e.expect("gone", "")
}

func TestBytesThatAreNotUTF8KeepTheirColumns(t *testing.T) {
	for encoding, text := range map[string]string{"utf-8": "\xe9\xff", "utf-16": `\ud83d` + "\xff"} {
		e := start(t, nil, positions(encoding))
		e.WriteFrame([]byte(`{"jsonrpc":"2.0","method":"textDocument/didOpen","params":{"textDocument":{"uri":"a:","version":1,"text":"` + text + ` hit"}}}`))
		e.expect("hit", "a: 0:3-0:6")
	}
}

func TestABadEditNeverCorruptsADocument(t *testing.T) {
	const uri = "untitled:a"
	document := object{"uri": uri, "version": 2}
	changes := func(list ...any) object { return object{"textDocument": document, "contentChanges": list} }
	for name, params := range map[string]any{
		"reversed":      changes(object{"range": testkit.Span(0, 4, 0, 3), "text": ""}),
		"negative":      changes(object{"range": testkit.Span(0, -1, 0, 3), "text": ""}),
		"mid-surrogate": changes(object{"range": testkit.Span(0, 1, 0, 1), "text": "x"}),
		"fraction":      changes(object{"range": object{"start": object{"line": 0.5, "character": 0}, "end": testkit.Position{}}, "text": ""}),
		"half a range":  changes(object{"range": object{"start": testkit.Position{}}, "text": ""}),
		"no text":       changes(object{"range": testkit.Span(0, 0, 0, 0)}),
		"wrong type":    changes(object{"text": 5}),
		"null change":   changes(nil),
		"no changes":    object{"textDocument": document},
		"no uri":        object{"contentChanges": []object{{"text": ""}}},
		"no params":     nil,
	} {
		t.Run(name, func(t *testing.T) {
			e := start(t, nil, plugin)
			e.Open(uri, "😀 hit")
			e.Notify("textDocument/didChange", params)
			e.Edit(uri, 3, testkit.Span(0, 0, 0, 0), "hit")
			found := e.find("hit")
			e.equal([]any{found.Count, len(found.Notices), found.Notices[0].URI}, []any{0, 1, uri})
			e.await("findls/resync", uri)
			e.Close(uri)
			e.Open(uri, "hit")
			e.expect("hit", "untitled:a 0:0-0:3")
		})
	}
}

func TestAPlainClientIsToldInWords(t *testing.T) {
	e := start(t, map[string]string{"a": "hit"})
	e.Edit(e.uri("a"), 2, testkit.Span(0, 0, 0, 0), "x")
	e.contains(e.await("window/showMessage", "without being opened"), "open it again")
	e.expect("hit", "a 0:0-0:3")
	e.equal(len(e.Take("findls/resync")), 0)
}
