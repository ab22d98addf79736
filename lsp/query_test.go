package lsp

import (
	"slices"
	"strings"
	"testing"

	"findls/internal/testkit"
)

func TestWithin(t *testing.T) {
	e := start(t, map[string]string{"a.py": "x # x", "b.unknown": "x # x", "c.unknown": "nothing"})
	e.Notify("textDocument/didOpen", object{"textDocument": object{"uri": "untitled:1", "languageId": "lua", "version": 1, "text": "'x' -- x"}})
	within := func(kinds ...string) object { return object{"query": object{"pattern": "x", "within": kinds}} }
	e.expect("", "a.py 0:4-0:5; untitled:1 0:7-0:8", within("comment"))
	e.expect("", "a.py 0:0-0:1; b.unknown 0:0-0:1 0:4-0:5; untitled:1 0:1-0:2", within("code", "string"))
	e.expect("", "a.py 0:4-0:5", within("comment"), in(object{"uris": []string{e.uri("a.py")}, "range": testkit.Span(0, 3, 0, 5)}))
	e.expect("", "a.py 0:0-0:3", regex("x #", object{"within": []string{"code"}}), uris(e.uri("a.py")))
	notices := e.find("", within("comment")).Notices
	e.equal([]any{len(notices), notices[0].Kind, notices[0].URI}, []any{1, "language", e.uri("b.unknown")})
}

func TestRegexInARange(t *testing.T) {
	e := start(t, map[string]string{"a": "ab ab\r\nab\r\n"})
	within := func(r testkit.Range) object { return in(object{"uris": []string{e.uri("a")}, "range": r}) }
	e.expect("", "a 1:0-1:1", regex(`^\w`), within(testkit.Span(0, 1, 1, 1)))
	e.expect("", "a 0:1-0:2", regex(`\w+`), within(testkit.Span(0, 1, 0, 4)))
	e.expect("", "a 0:5-0:5 1:2-1:2", regex(`$`), within(testkit.Span(0, 5, 9, 0)))
	e.expect("", "a 0:4-0:5", regex(`(?<=ab a)b`), within(testkit.Span(0, 4, 0, 5)))
	e.expect("", "a 1:1-2:0", regex(`b\n`), within(testkit.Span(1, 0, 2, 0)))
	e.expect("", "", regex(`^`), within(testkit.Span(2, 0, 2, 0)))
}

func TestClip(t *testing.T) {
	e := start(t, map[string]string{"a": "ab ab\r\n\r\nab\r\n"})
	e.equal(slices.Contains(e.features(), "clip"), true)
	selecting := func(r testkit.Range) object {
		return in(object{"uris": []string{e.uri("a")}, "range": r, "clip": true})
	}
	e.expect("", "a 0:1-0:2 0:3-0:4", regex(`\w+`), selecting(testkit.Span(0, 1, 0, 4)))
	e.expect("", "a 0:3-0:4", regex(`\w+(?=b$)`), selecting(testkit.Span(0, 0, 0, 4)))
	e.expect("", "a 0:0-0:2", regex(`\w+`, object{"wholeWord": true}), selecting(testkit.Span(0, 0, 0, 4)))
	e.expect("", "a 0:5-0:5", regex(`$`), selecting(testkit.Span(0, 0, 1, 0)))
	e.expect("", "a 1:0-1:0", regex(`^`), selecting(testkit.Span(1, 0, 1, 0)))
	e.expect("ab", "a 0:0-0:2", selecting(testkit.Span(0, 0, 0, 4)))
	step := with(testkit.At(e.uri("a"), 0, 0), regex(".+"), object{"range": testkit.Span(0, 1, 0, 4), "clip": true})
	e.contains(e.raw("findls/next", step), `{"start":{"line":0,"character":1},"end":{"line":0,"character":4}}`)
}

func TestTheVeryEnd(t *testing.T) {
	e := start(t, map[string]string{"binary": "\x00", "empty": "", "lines": "a\r\n"})
	e.expect("", "empty 0:0-0:0; lines 1:0-1:0", regex(`\z`))
	e.ready()
	e.expect("", "empty 0:0-0:0; lines 1:0-1:0", regex(`\z`))
	e.Open(e.uri("empty"), "")
	e.expect("", "empty 0:0-0:0", regex(`\A\z`))
	e.expect("", "lines 0:0-0:0", regex(`\A`))
}

func TestBadQueries(t *testing.T) {
	e := start(t, nil)
	for words, params := range map[string]object{
		"query.overlapping":   regex("a", object{"overlapping": true}),
		"query.ignoreAccents": regex("a", object{"ignoreAccents": true}),
		"query.algorithm":     regex("a", object{"algorithm": "kmp"}),
		"within: it is empty": regex("a", object{"within": []string{}}),
		`"prose" is not code`: regex("a", object{"within": []string{"prose"}}),
		"at character 3: `[b": regex("aa[b"),
	} {
		e.refused("findls/find", params, -32602, words)
	}
	e.equal(e.find("", regex("a", object{"algorithm": "auto"})).Stats.Algorithm, "regex")
}

func TestARunawayPatternEnds(t *testing.T) {
	t.Parallel()
	line := strings.Repeat("a", 60) + "!\n"
	e := start(t, map[string]string{"a": strings.Repeat(line, 50_000), "b": line})
	runaway := regex(`^(a|aa|a?)+\1(?=b|$)`)
	cancelled := e.Start("findls/find", runaway)
	e.Notify("$/cancelRequest", object{"id": cancelled})
	answer, _ := e.Answer(cancelled)
	e.equal(answer.Error.Code, -32800)
	e.refused("findls/find", runaway, -32803, "backtracks too much", e.root)
	e.expectIn("!", "a b")
}
