package lsp

import (
	"os"
	"slices"
	"strings"
	"testing"

	"findls/internal/testkit"
)

type replaceResult struct {
	Edit struct {
		DocumentChanges []struct {
			TextDocument struct {
				URI     string
				Version *int
			}
			Edits []struct {
				Range   testkit.Range
				NewText string
			}
		}
	}
	Files []struct {
		URI, Encoding string
		OldTexts      []string
	}
	Count   int
	Notices []testkit.Notice
}

func (e *editor) replace(params object) (result replaceResult) {
	e.t.Helper()
	e.must(e.Call("findls/replace", params, &result))
	return result
}

// applied returns the changed texts, after the checks that a client makes.
func (e *editor) applied(result replaceResult, encoding string, textOf func(name string) string) map[string]string {
	changed := map[string]string{}
	for i, change := range result.Edit.DocumentChanges {
		name := e.name(change.TextDocument.URI)
		e.equal(result.Files[i].URI, change.TextDocument.URI)
		before := textOf(name)
		changed[name] = before
		for j, edit := range slices.Backward(change.Edits) {
			start, end := testkit.OffsetOf(before, edit.Range.Start, encoding), testkit.OffsetOf(before, edit.Range.End, encoding)
			e.equal(result.Files[i].OldTexts[j], before[start:end])
			changed[name] = changed[name][:start] + edit.NewText + changed[name][end:]
		}
	}
	return changed
}

func regex(pattern string, more ...object) object {
	return object{"query": with(object{"pattern": pattern, "regex": true}, more...)}
}

func by(replacement string) object { return object{"replacement": replacement} }

func TestReplaceAcrossOpenAndClosedFiles(t *testing.T) {
	// The long one has its only line ending, and its comment's start, far from the match.
	long := "/*\r" + strings.Repeat("filler filler filler\n", 20_000) + "k=v */ k=v"
	texts := map[string]string{"a.c": "// é=1\r\n", "long.c": long, "open.c": "// x=y\nx=y"}
	e := start(t, map[string]string{"a.c": "// \xe9=1\r\n", "long.c": long, "open.c": "// on=disk"}, settings(object{"cacheSize": 0}))
	e.Open(e.uri("open.c"), texts["open.c"])
	for range 2 {
		result := e.replace(with(regex(`(\w)=(?<value>\w)`, object{"within": []string{"comment"}}), by(`${value}\n\U$1`)))
		e.equal(e.applied(result, "utf-16", func(name string) string { return texts[name] }), map[string]string{
			"a.c": "// 1\r\nÉ\r\n", "long.c": strings.Replace(long, "k=v", "v\rK", 1), "open.c": "// y\nX\nx=y",
		})
		changes := result.Edit.DocumentChanges
		e.equal([]any{result.Count, result.Files[0].Encoding, result.Notices[0].Kind, changes[0].TextDocument.Version == nil, *changes[2].TextDocument.Version},
			[]any{3, "windows-1252", "encoding", true, 1})
		e.ready()
	}
	onDisk, err := os.ReadFile(e.path("long.c"))
	e.must(err)
	e.equal(string(onDisk) == long, true)
}

func TestReplaceIsCompleteOrAnError(t *testing.T) {
	e := start(t, map[string]string{"a": strings.Repeat("hit                  \n", 30_000)})
	result := e.replace(with(query("hit"), by("")))
	e.equal([]int{result.Count, len(result.Edit.DocumentChanges[0].Edits), len(result.Files[0].OldTexts)}, []int{30_000, 30_000, 30_000})
	result = e.replace(with(regex(`(?<=h)(i)`), by("$1$1"), in(object{"uris": []string{e.uri("a")}, "range": testkit.Span(1, 1, 2, 1)})))
	e.equal([]any{result.Count, result.Edit.DocumentChanges[0].Edits[0].NewText}, []any{1, "ii"})
	e.equal(e.raw("findls/replace", with(query("miss"), by(""))), `{"edit":{"documentChanges":[]},"files":[],"count":0,"notices":[]}`)

	e.refused("findls/replace", query("hit"), -32602, "replacement")
	e.refused("findls/replace", with(regex("(h)"), by("$2")), -32602, "replacement", "$2")
}
