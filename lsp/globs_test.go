package lsp

import (
	"os"
	"strings"
	"testing"

	"findls/internal/testkit"
)

func include(globs ...string) object { return in(object{"include": globs}) }

func hints(found testkit.FindResult) (messages []string) {
	for _, notice := range found.Notices {
		if notice.Kind == "scope" {
			messages = append(messages, notice.Message)
		}
	}
	return messages
}

// expectHint checks that a scope gets one hint, whether or not anything would match.
func (e *editor) expectHint(scope object, parts ...string) {
	e.t.Helper()
	got := hints(e.find("hit", scope))
	if len(got) != 1 {
		e.t.Fatalf("%v: got the hints %q, want one", scope, got)
	}
	e.contains(got[0], parts...)
	e.equal(hints(e.find("nowhere", scope)), got)
}

func TestAPathIsAGlobEverywhere(t *testing.T) {
	e := newEditor(t, map[string]string{"app/[id]/a[1.ts": "hit \xe9", "lib/b.js": "hit \xe9"})
	testkit.Symlink(t, e.root, e.path("../alias"))
	e.initialize()
	for _, glob := range []string{
		"app/[id]", "[id]", "app/[id]/*.ts", "app/[id]/a[1.ts", "a[1.ts", "./app/", "{nothing, app/[id]}", e.path("app"), e.path("../alias/app/[id]"),
	} {
		e.expectIn("hit", "app/[id]/a[1.ts", include(glob))
		e.expectIn("hit", "lib/b.js", in(object{"exclude": []string{glob}}))
		e.configure(object{"encodings": object{glob: "cp1251"}})
		e.expectIn("й", "app/[id]/a[1.ts")
		e.configure(object{"encodings": nil, "exclude": []string{glob}})
		e.expectIn("hit", "lib/b.js")
		e.configure(object{"exclude": nil, "folders": object{e.uri(""): object{"exclude": []string{glob}}}})
		e.expectIn("hit", "lib/b.js")
		e.configure(object{"folders": nil})
	}
	e.Open(e.uri("../away/c"), "hit")
	for _, glob := range []string{".", "./", e.root, e.path("../alias") + "/"} {
		e.expectIn("hit", "app/[id]/a[1.ts lib/b.js", include(glob))
	}
	e.expectIn("hit", e.uri("../away/c"), include(e.path("../away/c")))
	for _, glob := range []string{"a[2.ts", "*.{ts,js", "/", ""} {
		e.refused("findls/find", with(query("hit"), include("lib", glob)), -32602, "scope.include", "not a valid glob")
		e.refused("findls/find", with(query("hit"), in(object{"exclude": []string{glob}, "openOnly": true})), -32602, "scope.exclude", "not a valid glob")
	}
	e.refused("findls/find", with(query("hit"), include(strings.Repeat("{a,b}", 40))), -32602, "braces in a glob")
}

func startWithOmissions(t *testing.T) *editor {
	e := newEditor(t, map[string]string{
		".gitignore": "*.log\nout/", "lib/deep/a.ts": "hit", "lib/b.js": "hit", "README.md": "hit", "logs/c.log": "hit", "out/x/y/d.map": "hit",
		"vendor/e.c": "hit", "gen/f.h": "hit", ".svn/g": "hit", "../away/h.py": "hit",
	})
	testkit.Symlink(t, "../away", e.path("link"))
	e.must(os.Mkdir(e.path("empty"), 0o755))
	return e.initialize(settings(object{"exclude": []string{"vendor"}, "folders": object{e.uri(""): object{"exclude": []string{"/gen"}}}}))
}

func TestAnIncludeGlobThatLeavesNoFile(t *testing.T) {
	e := startWithOmissions(t)
	for range 2 { // before it is indexed, and after
		for glob, want := range map[string]string{
			"lbi":             `did you mean "lib"?`,
			"lib/depe/*.st":   `did you mean "lib/deep/*.ts"?`,
			"readme.md":       `did you mean "README.md"?`,
			"*.ts,*.js":       `did you mean "{*.ts,*.js}"?`,
			"*.ts *.js":       `did you mean "{*.ts,*.js}"?`,
			".ts":             `did you mean "*.ts"?`,
			`.*\.(ts|js)$`:    `did you mean "*.{ts,js}"?`,
			`lib\deep`:        `did you mean "lib/deep"?`,
			"deep/":           `did you mean "**/deep/"?`,
			"lib/*.ts":        `did you mean "lib/**/*.ts"?`,
			"work space/lib":  `did you mean "./lib"?`,
			"!*.js":           `give "*.js" as an exclude glob`,
			"*.log":           ".gitignore:1: *.log",
			"*.map":           "such as out/x/y/d.map: ignored by " + e.path(".gitignore") + ":2: out/",
			"out/x/y/*":       "useIgnoreFiles",
			"*.c":             `"vendor" in the exclude setting`,
			"gen":             `"/gen" in the folders setting`,
			".svn/g":          "leaves out .svn",
			"link/*.py":       "followSymlinks",
			"empty":           "holds no file",
			e.path("../away"): "leads outside",
			"out/missing":     "matches no file in the workspace",
			"zzzzzz":          "check its spelling",
		} {
			e.expectHint(include("*.md", glob), want)
		}
		e.expectHint(in(object{"include": []string{"*.ts"}, "exclude": []string{"*.md", "deep"}}), `"*.ts"`, "lib/deep/a.ts", `excluded by the glob "deep"`)
		e.expectHint(in(object{"include": []string{"*.md"}, "uris": []string{e.uri("lib")}}), "given files and folders")
		e.expectHint(in(object{"include": []string{"*.md"}, "openOnly": true}), "no open document")
		e.equal(len(hints(e.find("hit", include("one", "*.js", "two")))), 2)
		e.equal(e.find("nowhere", include("*.js", "lib/deep")).Notices, []testkit.Notice{})
		e.ready()
	}

	// The hint follows the files.
	e.write("new.tmp.log", "")
	e.expectHint(include("*.tmp.*"), "new.tmp.log")
	e.Open(e.uri("logs/c.log"), "")
	e.equal(len(hints(e.find("hit", include("*.log")))), 0)
	e.must(os.Remove(e.path("lib/b.js")))
	e.expectHint(include("*.js"), "matches no file")
}

func TestAURIThatLeavesNoFile(t *testing.T) {
	e := startWithOmissions(t)
	for range 2 {
		for name, want := range map[string]string{
			"lbi/deep/a.st": "did you mean " + e.path("lib/deep/a.ts"),
			"zzzzzz":        "does not exist",
			"out/x":         ".gitignore:2: out/",
			"logs":          "such as logs/c.log: ignored by",
			"vendor":        "exclude setting",
			"empty":         "holds no files",
		} {
			e.expectHint(uris(e.uri("lib"), e.uri(name)), e.path(name), want)
		}
		for _, name := range []string{"lib/b.js", "lib", "../away"} {
			e.expectHint(in(object{"uris": []string{e.uri(name)}, "exclude": []string{"*.*"}}), `excluded by the glob "*.*"`)
			e.expectHint(in(object{"uris": []string{e.uri(name)}, "openOnly": true}), "only open documents")
			e.expectHint(in(object{"uris": []string{e.uri(name), e.uri("README.md")}, "include": []string{"*.md"}}), e.path(name), "include glob")
			e.equal(e.find("nowhere", uris(e.uri(name), e.uri("logs/c.log"))).Notices, []testkit.Notice{})
		}
		e.expectHint(uris("untitled:closed"), "neither an open document")
		e.ready()
	}
	for name, kind := range map[string]string{"out": "workspace", "zzzzzz": "unreadable"} {
		notices := e.find("hit", uris(e.uri(name))).Notices
		e.equal([]string{notices[0].Kind, notices[1].Kind, notices[1].URI}, []string{kind, "scope", e.uri(name)})
	}
}

func TestRulesAboveThatIgnoreEveryFile(t *testing.T) {
	for rules, want := range map[string]string{
		"*\n!*/\n!.bashrc\n!.config/**\n": "a.go b.txt",
		"work space/*\n":                  "a.go b.txt",
		"*\n!*/\n!*.go\n":                 "a.go",
		"*.txt\n":                         "a.go",
	} {
		e := newEditor(t, map[string]string{"../.git/HEAD": "", "../.gitignore": rules, "a.go": "hit", "b.txt": "hit"})
		e.initialize().expectIn("hit", want)
	}
}

func TestASearchOfIgnoredFilesCanLiftExcludeGlobs(t *testing.T) {
	for _, usesIgnoreFiles := range []bool{true, false} {
		e := start(t, map[string]string{"a": "x", "deps/b": "x", "out/c": "x"}, settings(object{"exclude": []string{"deps", "out"}, "useIgnoreFiles": usesIgnoreFiles}))
		e.expectIn("x", "a", in(object{"ignored": true}))
		e.expectIn("x", "a deps/b", in(object{"ignored": true, "lift": []string{"deps"}}))
		e.expectIn("x", "a")
	}
}
