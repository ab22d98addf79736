package lsp

import (
	"os"
	"strings"
	"testing"

	"findls/internal/testkit"
)

// openAs opens a document with the client's word on unsaved edits. With nil, the server has to work that out.
func (e *editor) openAs(name, text string, modified any) {
	e.Notify("textDocument/didOpen", object{"textDocument": object{"uri": e.uri(name), "version": 1, "text": text, "modified": modified}})
	e.ready() // the server has seen the file once it answers
}

// retype gives the document named a another text.
func (e *editor) retype(text string, modified any) {
	changes := []object{{"text": text}}
	e.Notify("textDocument/didChange", object{"textDocument": object{"uri": e.uri("a"), "version": 2, "modified": modified}, "contentChanges": changes})
	e.ready()
}

func TestAnUnmodifiedDocumentDoesNotHideANewerFile(t *testing.T) {
	for _, modified := range []any{nil, false} {
		e := start(t, map[string]string{"a": "old\r\n", "gone": "old", ".gitignore": "ignored\n", "ignored": "old"})
		for _, name := range []string{"a", "gone", "ignored"} {
			e.openAs(name, "old\n", modified)
		}
		e.write("a", "old\r\n") // a write that changes nothing
		e.equal(*e.find("old").Files[0].Version, 1)

		e.write("a", "a new")
		e.write("ignored", "new")
		e.must(os.Remove(e.path("gone")))
		e.expect("old", "")
		e.expect("old", "", uris(e.uri("")))
		e.expect("new", "a 0:2-0:5; ignored 0:0-0:3")
		e.contains(e.raw("findls/replace", with(query("new"), object{"replacement": "x"})), `"version":null`, `"sha256":"`)
		e.contains(e.raw("findls/excerpts", with(query("new"), uris(e.uri("a")))), "1: a new")

		// The text on screen can still be searched by name.
		named := e.find("old", uris(e.uri("a")))
		e.equal([]any{e.list(named.Files), named.Notices[0].Reason}, []any{"a 0:0-0:3", "outdated"})
	}
}

func TestUnsavedEditsHideANewerFileUntilTheyAreGone(t *testing.T) {
	e := start(t, map[string]string{"a": "first"})
	e.openAs("a", "first", nil)
	e.retype("typed", nil)
	e.write("a", "second")
	e.expectIn("typed", "a")
	e.retype("first", nil) // undone
	e.expectIn("second", "a")

	e.retype("second", nil) // reloaded
	e.write("a", "third")
	e.expectIn("third", "a")

	e.retype("saved", nil)
	e.write("a", "saved")
	e.Notify("textDocument/didSave", object{"textDocument": object{"uri": e.uri("a")}})
	e.ready()
	e.write("a", "fourth")
	e.expectIn("fourth", "a")

	e.retype("saved", true)
	e.expectIn("saved", "a")
}

func TestADocumentThatWasOutdatedBeforeItWasOpened(t *testing.T) {
	e := start(t, map[string]string{"plain": "new", "legacy": "\x93\xfa new"})
	e.openAs("plain", "old", false)
	e.openAs("missing", "old", false)
	e.openAs("legacy", "日 new", false) // the editor knows the encoding better
	e.expectIn("old", "")
	e.expectIn("日", "legacy")
	e.write("legacy", "\x93\xfa newer")
	e.expectIn("newer", "legacy")
}

func TestWriteBackTakesTheFileOfAnOutdatedDocument(t *testing.T) {
	e := start(t, map[string]string{"a": "hit\n", "b": "hit\n"})
	e.openAs("a", "hit\n", false)
	e.openAs("b", "hit\n", false)
	var excerpt excerptResult
	e.must(e.Call("findls/excerpts", query("hit"), &excerpt))
	e.write("a", "other\n")
	e.must(os.Remove(e.path("b")))
	var result struct {
		Count     int
		Notices   []testkit.Notice
		Unwritten []int
	}
	e.must(e.Call("findls/writeBack", object{"text": excerpt.Text, "rows": excerpt.Rows, "edited": strings.ReplaceAll(excerpt.Text, "hit", "x")}, &result))
	e.equal([]any{result.Count, result.Notices[0].Reason, result.Notices[1].Reason, result.Unwritten}, []any{0, "changed", "gone", []int{1, 3}})
}
