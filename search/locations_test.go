package search

import (
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"

	"findls/workspace/rope"
)

func (p *project) location(name string, line, start, end int) Location {
	return Location{URI: p.uri(name), Range: rope.Range{
		Start: rope.Position{Line: line, Column: start},
		End:   rope.Position{Line: line, Column: end},
	}}
}

func TestLocationsGiveTheExcerptOfTheirSearch(t *testing.T) {
	random, p := rand.New(rand.NewPCG(14, 1)), newProject(t, nil)
	for range 100 {
		p.write("f", randomFile(random))
		var locations []Location
		_, err := Find(t.Context(), p.Snapshot(), Request{Query: Query{Pattern: "hit"}}, func(files []File) error {
			for _, file := range files {
				for _, match := range file.Matches {
					locations = append(locations, Location{URI: file.URI, Range: match.Range})
				}
			}
			return nil
		})
		p.must(err)
		random.Shuffle(len(locations), func(i, j int) { locations[i], locations[j] = locations[j], locations[i] })
		contextLines := random.IntN(3)
		got, _, err := ExcerptsAt(t.Context(), p.Snapshot(), locations, contextLines)
		p.must(err)
		if want := p.editableExcerpt("hit", contextLines); !reflect.DeepEqual(got, want) {
			t.Fatalf("got\n%v\nwant\n%v", got, want)
		}
	}
}

func TestLocationsThatDoNotFit(t *testing.T) {
	texts := map[string]string{"a": "one\ntwo\n", "z": "last\n", "folder/x": "x"}
	p := newProject(t, texts)
	excerpt, summary, err := ExcerptsAt(t.Context(), p.Snapshot(), []Location{
		p.location("z", 0, 2, 99), p.location("a", 1, 0, 3), p.location("a", 1, 0, 3), p.location("a", 1, 1, 2),
		p.location("a", 2, 0, 0), p.location("gone", 0, 0, 0), p.location("folder", 0, 0, 0),
	}, 0)
	p.must(err)
	if want := "#1 == z\n#1 1: last\n#2 == a\n#2 2: two"; excerpt.Text != want {
		t.Errorf("got\n%s", excerpt.Text)
	}
	if end := excerpt.Marks[0].End.Column; end != len("#1 1: last") {
		t.Errorf("a range past its line ends at %d", end)
	}
	for i, want := range []string{"it has no line 3", "gone", "it is not a file"} {
		if len(summary.Notices) != 3 || !strings.Contains(summary.Notices[i].Message, want) {
			t.Fatalf("notice %d of %v lacks %q", i, summary.Notices, want)
		}
	}
	after, notices := p.writeBack(excerpt, strings.Replace(excerpt.Text, "two", "2", 1), texts)
	if after["a"] != "one\n2\n" || notices != "" {
		t.Errorf("a line that was named three times became %q, with %q", after["a"], notices)
	}
}
