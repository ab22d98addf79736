package search

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"findls/workspace"
)

func (p *project) expectOrder(request Request, want ...string) {
	p.t.Helper()
	request.Order = ByRelevance
	if got, _ := p.find(request); !slices.Equal(got, want) {
		p.t.Errorf("got %v, want %v", got, want)
	}
}

func TestRelevanceOfLines(t *testing.T) {
	p := newProject(t, map[string]string{
		"a.c": "pings();\nPing();\n/*\nint ping(void) {\n*/\nputs(\"ping\");\nx = ping();\nint ping(void);\nint\nping(void)\n{\n",
	})
	want := []string{"a.c:9:0", "a.c:7:4", "a.c:6:4", "a.c:5:6", "a.c:3:4", "a.c:1:0", "a.c:0:0"}
	p.expectOrder(Request{Query: Query{Pattern: "ping", Case: Smart}}, want...)
	p.expectOrder(Request{Query: Query{Pattern: "p[aeiou]ng", Regex: true, Case: Insensitive}}, want...)
	p.expectOrder(Request{Query: Query{Pattern: "ping", Conditions: []Condition{{Query: Query{Pattern: "int"}}}}}, "a.c:7:4", "a.c:3:4")
}

func TestRelevanceOfPlaces(t *testing.T) {
	files := map[string]string{}
	for _, name := range []string{"a_test.go", "b/vendor/v.go", "c/c.go", "d/e/deep.go", "d/f/near.go", "d/f/beside.go", "z/open.go"} {
		files[name] = "ping()"
	}
	p := newProject(t, files)
	p.open("z/open.go", "ping()")
	query := Query{Pattern: "ping"}
	p.expectOrder(Request{Query: query, Limit: 3}, "open.go:0:0", "c.go:0:0", "deep.go:0:0")
	p.expectOrder(Request{Query: query, Near: p.uri("d/f/near.go"), Limit: 4}, "near.go:0:0", "open.go:0:0", "beside.go:0:0", "deep.go:0:0")
	p.expectOrder(Request{Query: query, Near: p.uri("d/e"), Limit: 2}, "open.go:0:0", "deep.go:0:0")
}

func TestFoldersAboveTheWorkspaceDoNotCount(t *testing.T) {
	p := newProject(t, map[string]string{"vendor/x/a_test.go": "ping()", "vendor/x/b.go": "ping()", "tests/c.go": "ping()"})
	config := workspace.DefaultConfig()
	config.Folders = []string{p.uri("vendor/x"), p.uri("tests")}
	p.must(p.Configure(config))
	p.expectOrder(Request{Query: Query{Pattern: "ping"}}, "c.go:0:0", "b.go:0:0", "a_test.go:0:0")
}

// describe returns each match with all that comes with it, and the files in their order.
func (p *project) describe(request Request) (matches, names []string, summary Summary) {
	summary, err := Find(p.t.Context(), p.Snapshot(), request, func(files []File) error {
		for _, file := range files {
			if name := filepath.Base(file.URI); !slices.Contains(names, name) {
				names = append(names, name)
			}
			for i, match := range file.Matches {
				matches = append(matches, fmt.Sprintf("%s %d %v %s", file.Name, len(file.Text), match, file.Edits[i]))
			}
		}
		return nil
	})
	p.must(err)
	return matches, names, summary
}

func TestRelevanceOnlyReorders(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	filler := strings.Repeat("nothing here\n", 700)
	files := map[string]string{}
	for i := range 30 {
		name := pick(random, "", "a/", "a/b/", "test/", "z/") + fmt.Sprint(i) + pick(random, ".go", ".c", ".txt")
		for range random.IntN(20) {
			files[name] += pick(random, "func ping() {\n", "ping(Ping, pings)\n", "/*\n", "*/\n", "// é ping\r\n", "int ping;\n", filler)
		}
	}
	p := newProject(t, files)
	p.open("a/new.go", "ping()")
	request := Request{Query: Query{Pattern: "p(in)g", Regex: true, Case: Smart}, Previews: ShortPreviews, Replacement: new("<$0>"), Texts: true, Near: p.uri("a/b/x")}
	byPath, _, total := p.describe(request)
	request.Order = ByRelevance
	ranked, rankedNames, _ := p.describe(request)
	if !slices.Equal(slices.Sorted(slices.Values(ranked)), slices.Sorted(slices.Values(byPath))) || slices.Equal(ranked, byPath) {
		t.Fatal("the matches are not those of path order, in another order")
	}

	p.untilIndexed()
	for _, limit := range []int{1, 7, 100, len(ranked) - 1, len(ranked)} {
		request.Limit = limit
		best, names, summary := p.describe(request)
		if !slices.Equal(best, ranked[:limit]) || summary.Count != limit || summary.FileCount != len(names) || summary.Truncated != (limit < len(ranked)) {
			t.Errorf("limit %d: got %d matches, and %+v", limit, len(best), summary)
		}
	}

	request.CountOnly = true
	if _, names, summary := p.describe(request); !slices.Equal(names, rankedNames) || summary.Count != total.Count || summary.Truncated {
		t.Errorf("counts: got %v and %+v", names, summary)
	}
	request.TotalsOnly = true
	if _, names, summary := p.describe(request); names != nil || summary.Count != total.Count || summary.FileCount != total.FileCount {
		t.Errorf("totals: got %v and %+v", names, summary)
	}

	p.must(p.Configure(workspace.DefaultConfig())) // a folder outside the workspace has no index
	request.Scope.URIs = []string{p.uri("")}
	request.CountOnly, request.TotalsOnly = false, false
	if unindexed, _, _ := p.describe(request); !slices.Equal(unindexed, ranked) {
		t.Error("the order differs without the index")
	}
}

func TestVeryManyMatchesAreRankedNearestFirst(t *testing.T) {
	p := newProject(t, map[string]string{"a/a.go": strings.Repeat("ping()\n", roundSize), "z/z.go": "ping()\nfunc ping() {}"})
	request := Request{Query: Query{Pattern: "ping"}, Order: ByRelevance, Near: p.uri("z/y.go")}
	for limit, want := range map[int]int{1: 1, 0: roundSize + 2, roundSize + 1: roundSize + 1} {
		request.Limit = limit
		found, summary := p.find(request)
		if len(found) != want || found[0] != "z.go:1:5" || summary.Count != want || summary.Truncated != (limit > 0) || len(summary.Notices) != 1 {
			t.Errorf("limit %d: got %d matches from %s on, and %+v", limit, len(found), found[0], summary)
		}
	}
}

func TestCancellingWhileRankedMatchesAreDelivered(t *testing.T) {
	p := newProject(t, map[string]string{"a.go": strings.Repeat("ping()\n", 3*deliverySize)})
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	_, err := Find(ctx, p.Snapshot(), Request{Query: Query{Pattern: "ping"}, Order: ByRelevance}, func(files []File) error {
		if len(files) > 0 {
			cancel()
		}
		return nil
	})
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestABadOrderOrNearIsNamed(t *testing.T) {
	p := newProject(t, nil)
	for field, request := range map[string]Request{"order": {Order: "best"}, "near": {Order: ByRelevance, Near: "src/a.go"}} {
		if _, err := Find(t.Context(), p.Snapshot(), request, nil); err == nil || !strings.HasPrefix(err.Error(), field) {
			t.Errorf("%s: got %v", field, err)
		}
	}
}
