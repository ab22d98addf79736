package search

import (
	"cmp"
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"findls/internal/testkit"
	"findls/workspace"
	"findls/workspace/rope"
)

func (p *project) editableExcerpt(pattern string, context int) Excerpt {
	p.t.Helper()
	request := Request{Query: Query{Pattern: pattern, Regex: true}, Scope: workspace.Scope{CheckDisk: true}}
	excerpt, _, err := Excerpts(p.t.Context(), p.Snapshot(), request, context)
	p.must(err)
	return excerpt
}

// excerpt has no baseline, as with a client that sends only text and rows.
func (p *project) excerpt(pattern string, context int) Excerpt {
	p.t.Helper()
	excerpt := p.editableExcerpt(pattern, context)
	excerpt.Baseline = ""
	return excerpt
}

// writeBack returns the texts after the edits, and the notices' messages.
func (p *project) writeBack(excerpt Excerpt, edited string, texts map[string]string) (after map[string]string, notices string) {
	p.t.Helper()
	after = maps.Clone(texts)
	summary, err := WriteBack(p.t.Context(), p.Snapshot(), excerpt, edited, func(files []File) error {
		for _, file := range files {
			name := filepath.Base(file.URI)
			before := rope.New([]byte(texts[name]))
			for i, match := range slices.Backward(file.Matches) {
				start, _ := before.Offset(match.Range.Start, rope.UTF8)
				end, _ := before.Offset(match.Range.End, rope.UTF8)
				if old := texts[name][start:end]; old != string(file.Edits[i].Old) {
					p.t.Fatalf("%s holds %q where the edit expects %q", name, old, file.Edits[i].Old)
				}
				after[name] = after[name][:start] + string(file.Edits[i].New) + after[name][end:]
			}
		}
		return nil
	})
	p.must(err)
	for _, notice := range summary.Notices {
		notices += notice.Message + "\n"
	}
	return after, notices
}

func TestTheFormatOfAnExcerpt(t *testing.T) {
	p := newProject(t, map[string]string{"src/a": "hit\r\n2\r\n3\r\n4\r\n5\r\n6\r\n7\r\n8\r\n\r\né hit\r\n", "z": "one hit hit"})
	excerpt := p.excerpt(`hit\n?`, 1)
	want := "#1 == src/a\n#1  1: hit\n#1  2| 2\n#1 ...\n#1  9| \n#1 10: é hit\n#2 == z\n#2 1: one hit hit"
	if excerpt.Text != want {
		t.Errorf("got\n%s", excerpt.Text)
	}
	if got := fmt.Sprint(excerpt.Marks); got != "[{{1 7} {1 10}} {{5 10} {5 13}} {{7 10} {7 13}} {{7 14} {7 17}}]" {
		t.Errorf("the marks are %s", got)
	}
	if excerpt.Rows[5] != (Row{p.uri("src/a"), 9, 7}) || excerpt.Rows[3] != (Row{}) || len(excerpt.Rows) != 8 {
		t.Errorf("the rows are %v", excerpt.Rows)
	}
}

var aLine = regexp.MustCompile(`[^\r\n]*(?:\r\n|\r|\n)|[^\r\n]+`)

// A modelLine is a source line, and what the test has asked to be done to it.
type modelLine struct {
	text, ending string
	after        []string
	stale        bool
}

func randomFile(random *rand.Rand) string {
	var text strings.Builder
	ending := pick(random, "\n", "\r\n", "\r", "mixed")
	for range random.IntN(30) {
		text.WriteString(pick(random, "hit", "a hit é😀", "", " ", "plain", "plain", "plain", "12", "3: three", "f1", "--", "#1 == f0", "#2 3: hit", "#1 ..."))
		if ending == "mixed" {
			text.WriteString(pick(random, "\n", "\r\n"))
		} else {
			text.WriteString(ending)
		}
	}
	return text.String() + pick(random, "", "", "last hit")
}

func TestRandomEditsAreWrittenBack(t *testing.T) {
	random, p, edits := rand.New(rand.NewPCG(13, 2)), newProject(t, nil), 0
	for range testkit.Rounds(400) {
		texts, model := map[string]string{}, map[string][]*modelLine{}
		for _, name := range []string{"f0", "f1", "f2"} {
			texts[name] = randomFile(random)
			p.write(name, texts[name])
			for _, line := range aLine.FindAllString(texts[name], -1) {
				text := strings.TrimRight(line, "\r\n")
				model[name] = append(model[name], &modelLine{text: text, ending: line[len(text):]})
			}
		}
		excerpt := p.excerpt("hit", random.IntN(3))
		if excerpt.Text == "" {
			continue
		}
		shown := strings.Split(excerpt.Text, "\n")
		for _, mark := range excerpt.Marks {
			if got := shown[mark.Start.Line][mark.Start.Column:mark.End.Column]; got != "hit" {
				t.Fatalf("a mark is on %q", got)
			}
		}

		// Some lines change behind the excerpt's back.
		for i, row := range excerpt.Rows {
			if row.URI == "" {
				continue
			}
			line := model[filepath.Base(row.URI)][row.Line]
			if shown[i][row.Prefix:] != line.text {
				t.Fatalf("the row %q shows the line %q", shown[i], line.text)
			}
			if random.IntN(15) == 0 {
				line.text += " since changed"
				line.stale = true
			}
		}
		for name, lines := range model {
			texts[name] = joinModel(lines)
			p.write(name, texts[name])
		}

		edited, staleEdits := editAtRandom(random, excerpt, model)
		got, notices := p.writeBack(excerpt, strings.Join(edited, pick(random, "\n", "\r\n"))+"\n", texts)
		for name, lines := range model {
			if want := joinModel(lines); got[name] != want {
				t.Fatalf("%s: %q\n got %q\nwant %q\nfrom:\n%s\n\nto:\n%s\n\n%s", name, texts[name], got[name], want, excerpt.Text, strings.Join(edited, "\n"), notices)
			}
			if got[name] != texts[name] {
				edits++
			}
		}
		if staleEdits != strings.Contains(notices, "changed since") || !staleEdits && notices != "" {
			t.Fatalf("stale edits: %v, but the notices are %q", staleEdits, notices)
		}
	}
	if edits < testkit.Rounds(400) {
		t.Errorf("only %d files were changed", edits)
	}
}

// editAtRandom changes, adds and deletes lines of an excerpt, and does the same to the model.
func editAtRandom(random *rand.Rand, excerpt Excerpt, model map[string][]*modelLine) (edited []string, staleEdits bool) {
	deletesHeadings := random.IntN(4) == 0 // a new line in place of one would rightly be left out
	deletesRows := random.IntN(2) == 0     // and so would a changed row that looks like a deleted one
	isDeleted := make([]bool, len(excerpt.Rows)+2)
	for i, row := range excerpt.Rows {
		isDeleted[i] = row.URI == "" && deletesHeadings || row.URI != "" && deletesRows && random.IntN(6) == 0
	}
	for i, text := range strings.Split(excerpt.Text, "\n") {
		row := excerpt.Rows[i]
		switch {
		case isDeleted[i]:
			continue
		case row.URI == "":
			edited = append(edited, text+pick(random, "", strings.Repeat(" renamed", strings.Count(text, "=="))))
			continue
		}
		line := model[filepath.Base(row.URI)][row.Line]
		wanted, added := text[row.Prefix:], []string{}
		inFile := model[filepath.Base(row.URI)]
		isStale := func(other *modelLine) bool { return other.stale }
		if !line.stale && slices.ContainsFunc(inFile[max(0, row.Line-3):min(len(inFile), row.Line+4)], isStale) {
			edited = append(edited, text) // it might rightly be taken for another line
			continue
		}
		if random.IntN(3) == 0 {
			wanted = "new"
		}
		if !deletesRows && random.IntN(4) == 0 {
			wanted = pick(random, "", " 7: é", "f2", "== f1", "...")
		}
		for !deletesHeadings && random.IntN(5) == 0 {
			if isDeleted[i+1] || isDeleted[i+2] { // some of the others would pass for what is left of a row
				added = append(added, pick(random, "added", "# one"))
			} else {
				added = append(added, pick(random, "", "added", "12", "3: three", "  4| four", "f1", "# one", "--"))
			}
		}
		changed := wanted != text[row.Prefix:] || len(added) > 0
		if wanted == "" { // as an editor trims it
			edited = append(edited, strings.TrimRight(text[:row.Prefix], " "))
		} else {
			edited = append(edited, text[:row.Prefix]+wanted)
		}
		edited = append(edited, added...)
		if line.stale {
			staleEdits = staleEdits || changed
		} else {
			line.text, line.after = wanted, added
		}
	}
	return edited, staleEdits
}

func joinModel(lines []*modelLine) (text string) {
	for _, line := range lines {
		ending := cmp.Or(line.ending, lines[0].ending, "\n")
		text += strings.Join(append([]string{line.text}, line.after...), ending) + line.ending
	}
	return text
}

func TestEditsOfUncertainMeaningAreLeftOut(t *testing.T) {
	texts := map[string]string{"a": "hit 1\nhit 2\n3\n4\nhit 5\n", "b": "hit 1\n"}
	p := newProject(t, texts)
	excerpt := p.excerpt("hit", 0)
	for edit, reason := range map[[2]string]string{
		{"#1 2: hit 2", "#1 3: hit 3"}:                           "no row had its number",
		{"#1 2: hit 2", "#1 1: hit 1b"}:                          "same number",
		{"#1 2: hit 2", "#1 2: hit 2\n#1 2: hit 2"}:              "same number",
		{"hit 1\n#1 2", "hit 1 #1 2"}:                            "joined",
		{"hit 2\n#1 ...", "hit 2 #1 ..."}:                        "joined",
		{"\n#", "\n  #"}:                                         "was changed",
		{"\n#", "\n// #"}:                                        "was changed",
		{"#", "no. "}:                                            "was changed",
		{":", " ="}:                                              "was changed",
		{".", "x"}:                                               "was changed",
		{"hit 5", "hit 5\n#3 == c"}:                              "looks like a heading",
		{"hit 5", "hit 5\n#1 == a"}:                              "looks like a heading",
		{"hit 5", "hit 5\n#1 ..."}:                               "looks like a gap",
		{"#1 2: hit 2", "#12:hit2"}:                              "was changed",
		{"#1 2: hit 2", "#N N: hit N"}:                           "was changed",
		{"#1 1: hit 1", "# : hit "}:                              "was changed",
		{"#2 == b", "something else"}:                            "in place of a heading",
		{"#1 == a", "above all\n#1 == a"}:                        "no row that it could follow",
		{"#1 1: hit 1\n#1 2: hit 2", "#1 2: hit 2\n#1 1: hit 1"}: "out of order",
	} {
		got, notices := p.writeBack(excerpt, strings.ReplaceAll(excerpt.Text, edit[0], edit[1]), texts)
		if !maps.Equal(got, texts) || !strings.Contains(notices, reason) {
			t.Errorf("%q: got %q with the notices %q", edit, got, notices)
		}
	}
	got, notices := p.writeBack(excerpt, strings.Replace(excerpt.Text, "== b", "== b\nfirst", 1), texts)
	if got["b"] != "first\nhit 1\n" || got["a"] != texts["a"] || notices != "" {
		t.Errorf("a line under a heading gave %q, %q", got, notices)
	}
}

func TestLinesThatCannotBeWrittenAreNamed(t *testing.T) {
	long := strings.Repeat("é", 20_000)
	texts := map[string]string{"gone": "hit\n", "long": long + "hit" + long + "\n", "mixed": "a\rhit\n", "shorter": "\n\nhit"}
	p := newProject(t, texts)
	excerpt := p.excerpt("hit", 0)
	mark := excerpt.Marks[1]
	if row := strings.Split(excerpt.Text, "\n")[mark.Start.Line]; len(row) > 2000 || row[mark.Start.Column:mark.End.Column] != "hit" {
		t.Errorf("the long line's row has %d bytes, and its mark is %v", len(row), mark)
	}
	p.must(os.Remove(filepath.Join(p.folder, "gone")))
	texts["shorter"] = ""
	p.open("shorter", "")
	got, notices := p.writeBack(excerpt, strings.ReplaceAll(excerpt.Text, "hit", ""), texts)
	for _, words := range []string{"gone, line 1: left alone: the file is gone", "long, line 1: left alone: too long", "mixed, line 2: left alone", "shorter, line 3: left alone: changed"} {
		if !strings.Contains(notices, words) || !maps.Equal(got, texts) {
			t.Errorf("the notices lack %q, or a text changed:\n%s", words, notices)
		}
	}
}

func TestAReplacementInTheNumbersOverwritesNoLine(t *testing.T) {
	texts := map[string]string{"a": "other\n", "b": "hit one\nhit 1\n" + strings.Repeat("\n", 7) + "hit ten\n"}
	p := newProject(t, texts)
	excerpt := p.excerpt("hit|other", 0)
	got, notices := p.writeBack(excerpt, strings.ReplaceAll(excerpt.Text, "1", "10"), texts)
	if want := strings.Replace(texts["b"], "hit 1", "hit 10", 1); got["b"] != want || !strings.Contains(notices, "no row had its number") {
		t.Errorf("got %q with the notices %q", got, notices)
	}
}

func TestOrdinaryLinesAreNotTakenForDeletedRows(t *testing.T) {
	texts := map[string]string{"a": "hit #1 2: x\nhit\n3\nhit\n"}
	p := newProject(t, texts)
	excerpt := p.excerpt("hit", 0)
	for _, added := range []string{"f(1, 2)", "1: 2", "v1.2", "#define ONE 1", "# step 1", "# TODO: x", "#TODO: x", "try 1 more..."} {
		got, notices := p.writeBack(excerpt, "#1 == a\n#1 1: new #1 2: x\n"+added+"\n#1 4: hit", texts)
		if want := "new #1 2: x\n" + added + "\nhit\n3\nhit\n"; got["a"] != want || notices != "" {
			t.Errorf("%q: got %q with the notices %q", added, got, notices)
		}
	}
}

func TestALineThatOnlyReadsTheSameIsLeftAlone(t *testing.T) {
	p := newProject(t, map[string]string{"a": "top\n}\n}\nhit\n}\n}\n}\n"})
	excerpt := p.excerpt("hit", 2)
	texts := map[string]string{"a": "}\n}\nhit\n}\n}\n}\n"}
	p.write("a", texts["a"])
	after, notices := p.writeBack(excerpt, strings.Replace(excerpt.Text, "6| }", "6| };", 1), texts)
	if after["a"] != texts["a"] || !strings.Contains(notices, "moved since") {
		t.Errorf("it became %q, with %q", after["a"], notices)
	}
}
