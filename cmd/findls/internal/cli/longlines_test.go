package cli

import (
	"strings"
	"testing"

	"findls/search"
	"findls/workspace"
	"findls/workspace/rope"
)

func TestAFileThatChangesBeforeItsSecondReadingIsReported(t *testing.T) {
	match := search.Match{
		Range:   rope.Range{Start: rope.Position{Line: 1}, End: rope.Position{Line: 1, Column: 3}},
		Preview: search.Preview{Text: []byte("hit"), End: 3},
	}
	for _, now := range []string{"", "hit\n", "\nnew\n"} {
		var out strings.Builder
		p := newPrinter(&Command{MaxColumns: 4, Out: &out}, nil)
		p.readText = func(string) (rope.Rope, error) { return rope.New([]byte(now)), nil }
		if err := p.add([]search.File{{URI: "file:///a", Count: 1, Matches: []search.Match{match}}}); err != nil {
			t.Fatal(err)
		}
		if err := p.finish(); err != nil {
			t.Fatal(err)
		}
		if out.Len() > 0 || len(p.notices) != 1 || p.notices[0].Kind != workspace.NoticeUnreadable {
			t.Errorf("%q: printed %q, with the notices %v", now, out.String(), p.notices)
		}
	}
}
