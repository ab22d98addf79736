package search

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"findls/internal/testkit"
	"findls/workspace"
)

var someWords = []string{"one", "One", "two_2", "e", "k", "7", strings.Repeat("long", 8), strings.Repeat("long", 8) + "er", "née"}

func wordyText(random *rand.Rand) string {
	var text strings.Builder
	for range random.IntN(40) {
		text.WriteString(pick(random, someWords...) + pick(random, " ", " ", "\n", "\r\n", "-", "", "é", "\u0301", "漢", "\u212a", "—"))
		if random.IntN(400) == 0 { // so that a word lies across the pieces that are counted at once
			text.WriteString(strings.Repeat("one ", 2040+random.IntN(20)))
		}
	}
	return text.String() + pick(random, "", "one", "", "", "", "", "", "\xe9 one")
}

func TestTotalsAgreeWithAScan(t *testing.T) {
	random, files := rand.New(rand.NewPCG(16, 6)), map[string]string{}
	for i := range 150 {
		files[fmt.Sprint("f", i)] = wordyText(random)
	}
	p := newProject(t, files)
	p.untilIndexed()
	spared := 0
	for round := range testkit.Rounds(120) {
		name := fmt.Sprint("f", random.IntN(160))
		switch random.IntN(6) {
		case 0, 1:
			p.write(name, wordyText(random))
		case 2:
			p.must(os.RemoveAll(filepath.Join(p.folder, name)))
		case 3:
			p.open(name, strings.ToValidUTF8(wordyText(random), ""))
		case 4:
			p.Close(p.uri(name))
		}
		if round%40 == 39 {
			p.untilIndexed()
		}
		request := Request{Query: Query{Pattern: pick(random, someWords...), WholeWord: true}, CountOnly: true}
		switch random.IntN(12) { // the workspace's word counts must not answer these
		case 0:
			request.Query.Case = Insensitive
		case 1:
			request.Query.Conditions = []Condition{{Query: Query{Pattern: "7"}}}
		case 2:
			request.Query.Within = []string{"comment"}
		case 3:
			request.Scope.Exclude = []workspace.Glob{{Pattern: "f1*"}}
		}
		_, want := p.find(request)
		request.TotalsOnly = true
		_, got := p.find(request)
		if got.Count != want.Count || got.FileCount != want.FileCount || fmt.Sprint(got.Notices) != fmt.Sprint(want.Notices) {
			t.Fatalf("round %d, %+v:\n got %+v\nwant %+v", round, request, got, want)
		}
		if 2*got.FilesScanned < want.FilesScanned {
			spared++
		}
	}
	if spared < testkit.Rounds(10) {
		t.Errorf("only %d totals spared most of the scan", spared)
	}
}
