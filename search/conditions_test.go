package search

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// naiveMatches applies a query of ASCII regexes to a text whose lines end in LF.
func naiveMatches(name, text string, q Query) (found []string) {
	lineOf := func(offset int) int { return strings.Count(text[:offset], "\n") }
	linesWith := make([]map[int]bool, len(q.Conditions))
	for i, c := range q.Conditions {
		linesWith[i] = map[int]bool{}
		for _, at := range regexp.MustCompile(c.Query.Pattern).FindAllStringIndex(text, -1) {
			linesWith[i][lineOf(at[0])] = true
		}
	}
	for _, at := range regexp.MustCompile(q.Pattern).FindAllStringIndex(text, -1) {
		line, met := lineOf(at[0]), true
		for i, c := range q.Conditions {
			holds := linesWith[i][line] || c.PerFile && len(linesWith[i]) > 0
			met = met && holds != c.Absent
		}
		if met {
			found = append(found, fmt.Sprintf("%s:%d:%d", name, line, at[0]-strings.LastIndexByte(text[:at[0]], '\n')-1))
		}
	}
	return found
}

func TestConditionsAgreeWithANaiveSearch(t *testing.T) {
	random := rand.New(rand.NewPCG(13, 1))
	words := []string{"alpha", "bravo", "charlie", "delta", "echo_rare", "foxtrot_rare"}
	files, saved := map[string]string{}, map[string]string{}
	for i := range 14 {
		var text strings.Builder
		for range random.IntN(25) {
			if random.IntN(12) == 0 { // so that words fall into different blocks
				text.WriteString(strings.Repeat(strings.Repeat("x", 999)+"\n", 40))
			}
			for range random.IntN(4) {
				text.WriteString(words[random.IntN(1+random.IntN(len(words)))] + " ")
			}
			text.WriteString("\n")
		}
		name := fmt.Sprintf("f%02d", i)
		files[name] = text.String()
		saved[name] = strings.ReplaceAll(files[name], "\n", pick(random, "\n", "\r\n", "\r"))
	}
	p := newProject(t, saved)
	randomQuery := func() Query {
		pattern := pick(random, words...)
		if random.IntN(4) == 0 {
			pattern += pick(random, ` \n`, ` \n\w`, ` \w+`, "|"+pick(random, words...))
		}
		return Query{Pattern: pattern, Regex: strings.ContainsAny(pattern, `\|`)}
	}
	total := 0
	for round := range 240 {
		switch round {
		case 40:
			p.untilIndexed()
		case 200:
			for name, text := range saved {
				p.open(name, text)
			}
		}
		q := randomQuery()
		for range 1 + random.IntN(2) {
			q.Conditions = append(q.Conditions, Condition{Query: randomQuery(), Absent: random.IntN(3) == 0, PerFile: random.IntN(2) == 0})
		}
		var want []string
		for _, name := range slices.Sorted(maps.Keys(files)) {
			want = append(want, naiveMatches(name, files[name], q)...)
		}
		if got, _ := p.find(Request{Query: q}); !slices.Equal(got, want) {
			t.Fatalf("round %d, %+v:\n got %v\nwant %v", round, q, got, want)
		}
		total += len(want)
	}
	if total < 500 {
		t.Errorf("only %d matches met their conditions", total)
	}
}

func TestARareConditionSparesScanning(t *testing.T) {
	files := map[string]string{"rare": "common seldom_seen_name\n"}
	for i := range 100 {
		files[fmt.Sprint(i)] = strings.Repeat("common words\n", 50)
	}
	p := newProject(t, files)
	p.untilIndexed()
	for _, perFile := range []bool{false, true} {
		conditions := []Condition{{Query: Query{Pattern: "seldom_seen_name"}, PerFile: perFile}}
		found, summary := p.find(Request{Query: Query{Pattern: "common", Conditions: conditions}})
		if len(found) != 1 || summary.FilesScanned > 5 {
			t.Errorf("per file %v: %d matches in %d scanned files", perFile, len(found), summary.FilesScanned)
		}
	}
}

func TestAConditionHasItsOwnOptions(t *testing.T) {
	p := newProject(t, map[string]string{"a.go": "f() // todo\nf(todo)\nf(\"TODO\") /*\nf() todo */\n"})
	for want, condition := range map[string]Query{
		"a.go:0:0 a.go:3:0": {Pattern: "todo", Within: []string{"comment"}},
		"a.go:2:0":          {Pattern: "todo", Within: []string{"string"}, Case: Insensitive},
		"":                  {Regex: true},
	} {
		found, _ := p.find(Request{Query: Query{Pattern: "f(", Conditions: []Condition{{Query: condition}}}})
		if got := strings.Join(found, " "); got != want {
			t.Errorf("%+v: got %q, want %q", condition, got, want)
		}
	}
}

func TestALimitNamesTheConditionThatIsPastIt(t *testing.T) {
	for _, large := range []Query{{Pattern: strings.Repeat("a", 300_000)}, {Pattern: "(a{999}){999}", Regex: true}} {
		_, err := Explain(Query{Pattern: "a", Conditions: []Condition{{Query: Query{Pattern: "b"}}, {Query: large}}})
		if err == nil || !strings.HasPrefix(err.Error(), "query.conditions.1.query.pattern: past the limit") {
			t.Errorf("got %v", err)
		}
	}
}
