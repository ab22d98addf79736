package lsp

import (
	"cmp"
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"sync"
	"testing"
	"time"

	"findls/internal/fault"
	"findls/internal/paths"
	"findls/internal/testkit"
)

func TestStatusSaysWhy(t *testing.T) {
	e := start(t, map[string]string{
		"a": "text", "d/.gitignore": "# comment\ngen/\n", "d/gen/deep/x": "", "x.min.js": "", ".git/config": "",
		"bin": "\x00\x01", "big": strings.Repeat("x", 101), "latin": "caf\xe9", "../away/y": "",
	}, settings(object{"exclude": []string{"*.min.js"}, "maxFileSize": 100}))
	testkit.Symlink(t, "../away", e.path("link"))
	e.Open(e.uri("d/gen/open"), "")
	for name, want := range map[string][3]string{
		"a":            {"true", "utf-8", "workspace"},
		"latin":        {"true", "windows-1252", "not UTF-8"},
		"d/gen/open":   {"true", "utf-8", "open in the editor, and otherwise not searched: ignored by"},
		"d/gen/deep/x": {"false", "", "d/.gitignore:2: gen/"},
		"x.min.js":     {"false", "", `"*.min.js" in the exclude setting`},
		".git/config":  {"false", "", ".git"},
		"bin":          {"false", "", "binary"},
		"big":          {"false", "", "maxFileSize"},
		"link/y":       {"false", "", "followSymlinks"},
		"link":         {"false", "", "followSymlinks"},
		"../away/y":    {"false", "", "outside the workspace"},
		"nothing":      {"false", "", "does not exist"},
	} {
		var status testkit.Status
		e.must(e.Call("findls/status", object{"uri": e.uri(name)}, &status))
		e.equal([]string{name, fmt.Sprint(status.File.Searched), status.File.Encoding}, []string{name, want[0], want[1]})
		e.contains(status.File.Reason, want[2])
	}
	status := e.ready()
	e.equal([]any{status.Files, status.Bytes, status.IndexBytes > 0}, []any{3, 4 + 15 + 5, true})
}

func TestNotices(t *testing.T) {
	files := map[string]string{"latin": "caf\xe9 hit", "plain": "hit"}
	for i := range 9 {
		files[fmt.Sprint("big", i)] = strings.Repeat("x", 101)
	}
	e := start(t, files, settings(object{"maxFileSize": 100}))
	kinds := func(pattern string) (all string) {
		for _, notice := range e.find(pattern).Notices {
			all += notice.Kind[:1]
		}
		return all
	}
	for range 2 {
		e.equal(kinds("miss"), "tttttt")
		e.equal(kinds("hit"), "tttttte")
		e.equal(kinds("кафе"), "tttttte") // another guess might have found it
		notices := e.find("hit").Notices
		e.contains(notices[0].Message, "big0", "maxFileSize")
		e.contains(notices[5].Message, "4 more")
		e.contains(notices[6].Message, "latin", "windows-1252", "fallbackEncoding")
		e.ready()
	}
	e.configure(object{"maxFileSize": 200, "encodings": object{"*": "koi8-r", "lat*": "windows-1251"}})
	e.expectIn("cafй", "latin")
	e.equal(kinds("hit"), "")
}

func TestAFolderReachedThroughALink(t *testing.T) {
	e := newEditor(t, map[string]string{"a": "hit", "b": "hit", "../away/c": "hit"})
	testkit.Symlink(t, e.root, e.path("../alias"))
	testkit.Symlink(t, "../away", e.path("link"))
	e.initialize(object{"rootUri": e.uri("../alias")}, settings(object{"followSymlinks": true}))
	e.expectIn("hit", e.uri("../alias/a")+" "+e.uri("../alias/b")+" "+e.uri("../alias/link/c"))
	e.Open(e.uri("a"), "hit")
	e.Open(e.uri("../away/c"), "hit")
	e.expectIn("hit", "a "+e.uri("../alias/b")+" "+e.uri("../away/c"))
}

func TestAnOpenLinkHidesWhatItLeadsToNow(t *testing.T) {
	e := start(t, map[string]string{"a": "disk", "b": "disk"})
	testkit.Symlink(t, "a", e.path("link"))
	e.Open(e.uri("link"), "")
	e.expectIn("disk", "b")
	e.must(os.Remove(e.path("link")))
	testkit.Symlink(t, "b", e.path("link"))
	e.expectIn("disk", "a")
	e.must(os.Remove(e.path("link")))
	e.write("link", "disk")
	e.expectIn("disk", "a b")
}

func TestAnOpenDocumentFollowsALinkThatIsMadeLater(t *testing.T) {
	e := start(t, map[string]string{"old/a": "hit"})
	e.Open(e.uri("old/a"), "hit")
	e.must(os.Rename(e.path("old"), e.path("new")))
	testkit.Symlink(t, "new", e.path("old"))
	e.expectIn("hit", "old/a")
}

func TestScopesAndLanguagesGoByTheNameOfALink(t *testing.T) {
	e := start(t, map[string]string{"src/a": "hit", "../away/b": "# hit", "../away/c": "# hit"})
	testkit.Symlink(t, "../../away/b", e.path("src/b.py"))
	testkit.Symlink(t, "../../away/c", e.path("src/c.py"))
	e.Open(e.uri("src/b.py"), "# hit")
	for _, scope := range []object{uris(e.uri("")), uris(e.uri("src")), in(object{"include": []string{"/src"}})} {
		e.expectIn("hit", "src/b.py src/a", scope)
	}
	e.expectIn("hit", "", in(object{"exclude": []string{"src"}}))
	e.expectIn("hit", "src/b.py src/c.py", in(object{"uris": []string{e.uri("src/b.py"), e.uri("src/c.py")}, "include": []string{"*.py"}}),
		object{"query": object{"pattern": "hit", "within": []string{"comment"}}})

	// Leaving the link out must not bring back the text on disk.
	testkit.Symlink(t, "src", e.path("link"))
	testkit.Symlink(t, e.root, e.path("../alias"))
	e.Open(e.uri("link/a"), "unsaved")
	e.expectIn("hit", "src/b.py", in(object{"exclude": []string{"link"}}))
	e.Close(e.uri("link/a"))
	e.Open(e.uri("../alias/src/a"), "hit")
	e.expectIn("hit", "", in(object{"exclude": []string{"src"}}))
	e.Close(e.uri("../alias/src/a"))

	// However the folder is spelled.
	e.Open(e.uri("../alias/src/c.py"), "other")
	for _, scope := range []object{uris(e.uri("src")), uris(e.uri("../alias/src")), in(object{"include": []string{"src/*"}})} {
		e.expectIn("other", e.uri("../alias/src/c.py"), scope)
	}
	e.expectIn("other", "", in(object{"exclude": []string{"src/*"}}))
}

func TestAGuessThatDecidesWhereAWordEndsIsNoted(t *testing.T) {
	e := start(t, map[string]string{"quoted": "\xd2hit\xd3", "apart": "hits \xd2"})
	for range 2 { // before it is indexed, and after
		for _, q := range []object{{"pattern": "hit", "wholeWord": true}, {"pattern": `\bhit\b`, "regex": true}} {
			found := e.find("", object{"query": q})
			e.equal([]any{found.Count, len(found.Notices)}, []any{0, 1})
			e.equal(found.Notices[0].URI, e.uri("quoted"))
		}
		e.ready()
	}
}

func TestAPositionIsInTheDocumentOverItsFile(t *testing.T) {
	e := start(t, map[string]string{"a": "disk"})
	testkit.Symlink(t, "a", e.path("link"))
	e.Open(e.uri("link"), "\nhit hit")
	e.contains(e.raw("findls/next", with(testkit.At(e.uri("a"), 1, 1), query("hit"))), `"index":2`)
	e.contains(e.raw("findls/occurrences", testkit.At(e.uri("a"), 1, 1)), `"word":"hit"`)
	e.contains(e.raw("findls/status", object{"uri": e.uri("a")}), "open in the editor")
}

func TestGlobsSeeAFollowedLinkInEveryScope(t *testing.T) {
	e := newEditor(t, map[string]string{"../away/a": "caf\xe9"})
	testkit.Symlink(t, "../away", e.path("link"))
	e.initialize(settings(object{"followSymlinks": true, "encodings": object{"link/*": "windows-1251"}}))
	e.expectIn("cafй", "link/a")
	e.expectIn("cafй", "link/a", uris(e.uri("link/a")))
	e.contains(e.raw("findls/status", object{"uri": e.uri("link/a")}), "windows-1251")
	e.Open(e.uri("link/a"), "hit")
	e.expectIn("hit", "link/a", in(object{"openOnly": true, "include": []string{"link/*"}}))
}

func TestEncodingsFollowAnAddedFolder(t *testing.T) {
	e := newEditor(t, map[string]string{"in/a": "caf\xe9"})
	e.initialize(object{"rootUri": e.uri("in")}, settings(object{"encodings": object{"in/*": "windows-1251"}}))
	e.ready()
	e.expectIn("café", "in/a")
	e.Notify("workspace/didChangeWorkspaceFolders", object{"event": object{"added": []object{{"uri": e.uri("")}}}})
	e.expectIn("cafй", "in/a")
}

func TestNamesThatAreNotUTF8(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("only on Linux is a name just bytes")
	}
	e := start(t, map[string]string{"\xff/\xe9": "caf\xe9"})
	found := e.find("caf")
	e.equal(found.Files[0].URI, e.uri("")+"/%FF/%E9")
	e.expectIn("caf", "\xff/\xe9", uris(found.Files[0].URI))
}

func TestAHomeFolderIsNotIndexed(t *testing.T) {
	top := paths.ToURI(filepath.VolumeName(os.TempDir()) + "/")
	for _, rootURI := range []string{"", top} { // the home folder itself, and one above it
		e := newEditor(t, map[string]string{"a": "hit", "project/b": "hit"})
		t.Setenv("HOME", e.root)
		t.Setenv("USERPROFILE", e.root)
		e.initialize(object{"rootUri": cmp.Or(rootURI, e.uri(""))})
		e.await("window/showMessage", "open a project folder")
		e.equal(e.ready().State, "unindexed")
		e.Open(e.uri("open"), "hit")
		found := e.find("hit")
		e.equal([]string{e.list(found.Files), found.Notices[0].Kind}, []string{"open 0:0-0:3", "workspace"})
		e.expectIn("hit", "project/b", uris(e.uri("project")))
	}
}

func TestTooManyFilesAndTooLargeADocument(t *testing.T) {
	files, document := fault.FilesLimit, fault.DocumentLimit
	t.Cleanup(func() { fault.FilesLimit, fault.DocumentLimit = files, document })
	fault.FilesLimit.Max, fault.DocumentLimit.Max = 2, 10
	e := start(t, map[string]string{"a": "hit", "b": "hit", "c/d": "hit"})
	e.refused("findls/find", query("hit"), -32803, "files in a workspace")
	e.equal(e.ready().State, "unindexed")
	e.configure(object{"exclude": []string{"c"}})
	e.Open(e.uri("a"), "hit, but too long")
	e.await("window/showMessage", "document size")
	found := e.find("hit")
	e.equal([]string{e.list(found.Files), found.Notices[0].URI}, []string{"b 0:0-0:3", e.uri("a")})
}

func TestIndexingReportsProgress(t *testing.T) {
	e := start(t, map[string]string{"a": "hit"}, object{"capabilities": object{"window": object{"workDoneProgress": true}}})
	var created struct{ Token string }
	e.must(json.Unmarshal([]byte(e.await("window/workDoneProgress/create", "token")), &created))
	e.contains(e.await("$/progress", created.Token), `"begin"`)
	e.await("$/progress", `"end"`)
}

func TestPluginsHearOfChanges(t *testing.T) {
	e := start(t, map[string]string{".ignore": "*.log"}, plugin)
	e.ready()
	e.write("a.log", "hit")
	e.expectIn("hit", "")
	e.configure(object{"marker": 1})
	e.await("window/showMessage", "marker")
	e.equal(len(e.Take("findls/filesChanged")), 0)
	e.write("a", "hit")
	e.equal(e.await("findls/filesChanged", ""), "{}")
}

func TestPollingIsAnnouncedOnce(t *testing.T) {
	e := start(t, nil, settings(object{"watch": "poll"}),
		object{"capabilities": object{"workspace": object{"didChangeWatchedFiles": object{"dynamicRegistration": true}}}})
	e.await("window/showMessage", "polls")
	e.await("client/registerCapability", "workspace/didChangeWatchedFiles")
	e.configure(object{"exclude": []string{"b"}})
	e.write("a", "hit")
	e.expectIn("hit", "a")
	e.equal(e.ready().Watch, "polling")
	e.configure(object{"watch": "auto", "marker": 1})
	e.equal(e.ready().Watch, "events")
	e.await("window/showMessage", "marker")
	e.equal(len(e.Take("window/showMessage")), 0)
}

// The plain scan here is the same server's, on the same texts as open documents.
func TestIndexedSearchAgreesWithAPlainScan(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	words := []string{"alpha", "Beta", "\u212aelvin", "kelvin", "résumé", "re\u0301sume\u0301", "ΟΔΟΣ", "x", "ab"}
	word := func() string { return words[random.IntN(len(words))] }
	text := func() string {
		var b strings.Builder
		for range random.IntN(12) {
			filler := []string{"filler\n", "crlf\r\n", "one long line "}[random.IntN(3)]
			b.WriteString(strings.Repeat(filler, random.IntN(1<<random.IntN(16))))
			b.WriteString(word() + []string{" ", "\n", "\r\n", "\r", ""}[random.IntN(5)] + word())
		}
		return b.String()
	}
	indexed := start(t, nil, settings(object{"cacheSize": 400_000}))
	plain := start(t, nil)
	for range 12 {
		for range 4 {
			name := fmt.Sprint(random.IntN(10))
			content := text()
			indexed.write(name, content)
			plain.Open(plain.uri(name), content)
		}
		indexed.ready()
		for range 15 {
			q := object{"query": object{
				"pattern": word() + []string{"", "", " " + word(), "\n" + word()}[random.IntN(4)],
				"case":    []string{"sensitive", "insensitive"}[random.IntN(2)], "ignoreAccents": random.IntN(3) == 0,
			}}
			if random.IntN(3) == 0 {
				q = object{"query": object{"regex": true, "pattern": word() + []string{"|", `\s*`, `\n`, ".*", "$|^"}[random.IntN(5)] + "(?i)" + word()}}
			}
			indexed.expect("", plain.list(plain.find("", q).Files), q)
		}
	}
}

// A file outside the workspace is never indexed, and a large one is read in pieces.
func TestLargeFilesThatAreNotIndexed(t *testing.T) {
	filler := strings.Repeat("é filler\r\n", 150_000)
	e := start(t, map[string]string{
		"../away/bom": "\ufeffhit\n" + filler, "../away/latin": strings.Repeat("filler\n", 200_000) + "\xe9 hit",
		"../away/line": strings.Repeat("é", 600_000) + "hit", "../away/plain": "hit\r" + filler + "é hit\n" + filler + "hit",
	})
	e.ready()
	for round := range 4 {
		if round%2 == 1 { // for some milliseconds after a change a stamp cannot be trusted, so the pieces are read twice
			for _, name := range []string{"../away/plain", "../away/bom"} {
				e.must(os.Chtimes(e.path(name), time.Now(), time.Now()))
			}
		}
		e.equal(strings.ReplaceAll(e.list(e.find("hit", uris(e.uri("../away"))).Files), e.uri("../away")+"/", ""),
			"bom 0:0-0:3; latin 200000:2-200000:5; line 0:600000-0:600003; plain 0:0-0:3 150001:2-150001:5 300002:0-300002:3")
	}
}

func TestAFileThatChangesWhileItIsRead(t *testing.T) {
	filler := strings.Repeat("filler line\n", 50_000)
	versions := []string{"hit\n" + filler + filler, filler + "\n hit" + filler}
	e := start(t, map[string]string{"a": versions[0]}, settings(object{"cacheSize": 0}))
	for round := range 10 {
		e.ready()
		var writer sync.WaitGroup
		writer.Go(func() {
			for i := range 20 {
				if err := os.WriteFile(e.path("a"), []byte(versions[(round+i)%2]), 0o644); err != nil {
					t.Error(err)
				}
			}
		})
		for range 20 {
			if got := e.list(e.find("hit").Files); got != "" && got != "a 0:0-0:3" && got != "a 50001:1-50001:4" {
				t.Fatalf("got %s, which no version holds", got)
			}
		}
		writer.Wait()
	}
}
