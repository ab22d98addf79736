package search

import (
	"context"
	"math/rand/v2"
	"reflect"
	"strings"
	"sync"
	"testing"
	"unicode/utf8"

	"findls/workspace"
	"findls/workspace/rope"
)

var steppedQueries = func() []Query {
	regex := func(pattern string) Query { return Query{Pattern: pattern, Regex: true} }
	with := func(pattern string, conditions ...Condition) Query {
		return Query{Pattern: pattern, Conditions: conditions}
	}
	return []Query{
		{Pattern: "rare"}, {Pattern: "absent"}, {Pattern: "aa"}, {Pattern: "aa", Overlapping: true},
		{Pattern: "aa", WholeWord: true}, {Pattern: "É", Case: Insensitive}, {Pattern: "e", IgnoreAccents: true},
		{Pattern: "colour", Typos: 1}, {Pattern: "it's", Loose: true}, {Pattern: ""},
		regex(`^`), regex(`$`), regex(`^$`), regex(`a*`), regex(`\b`), regex(`.+`), regex(`\w+$`), regex(`[^a]{3}`),
		regex(`(?<=a) `), regex(`^(?=.*rare)`), regex(`(\w)\1`), regex(`a\K `),
		with("é", Condition{Query: Query{Pattern: "color"}}),
		with("aa", Condition{Query: regex(`^$|漢$`), Absent: true}),
		with("aa", Condition{Query: Query{Pattern: "rare"}, PerFile: true}, Condition{Query: regex(`^a`)}),
		with("aa", Condition{Query: Query{Pattern: "rare"}, PerFile: true, Absent: true}),
		with("aa", Condition{Query: Query{}, PerFile: true, Absent: true}),
		// These look beyond a line.
		regex(`a\n`), regex(`\A.`), regex(`\z`), regex(`\r`), {Pattern: "aa", Within: []string{"string"}},
		with("aa", Condition{Query: regex(`a\na`), PerFile: true}),
	}
}()

func textToStepIn(random *rand.Rand, pieces int) []byte {
	var text []byte
	for range pieces {
		piece := pick(random, "a", "aa", " ", " ", "color", "é", "e\u0301", "\u0301", "漢", "😀", "it’s", `"`, "\n", "\r\n", "\r")
		switch random.IntN(4000) {
		case 0:
			piece = "rare"
		case 1:
			piece = strings.Repeat("aa é", random.IntN(4000))
		}
		text = append(text, piece...)
	}
	return text
}

func randomStep(random *rand.Rand, text rope.Rope, queries []Query) Step {
	position := func() rope.Position {
		last := text.LineAt(text.Len())
		return rope.Position{Line: pick(random, 0, last, last+1, random.IntN(last+1), random.IntN(last+1)), Column: pick(random, 0, random.IntN(12), 9000)}
	}
	step := Step{URI: "untitled:a.go", At: position(), Query: pick(random, queries...), Backward: random.IntN(2) == 0, Clip: random.IntN(2) == 0}
	if random.IntN(2) == 0 {
		step.Range = &rope.Range{Start: position(), End: position()}
		if step.Range.End.Before(step.Range.Start) {
			step.Range.Start, step.Range.End = step.Range.End, step.Range.Start
		}
	}
	return step
}

func checkStep(t *testing.T, snapshot workspace.Snapshot, step Step) {
	text, offset, _ := locate(t.Context(), snapshot, step.URI, step.At)
	want, wantErr := nextBySearch(t.Context(), snapshot, step, text.Position(offset, snapshot.Positions()))
	got, err := Next(t.Context(), snapshot, step)
	if !reflect.DeepEqual(got, want) || err != nil || wantErr != nil {
		t.Errorf("%+v in %v: got %+v, %v, want %+v, %v", step, step.Range, got, err, want, wantErr)
	}
}

func TestNextAgreesWithAFullSearchAfterEdits(t *testing.T) {
	for seed := range uint64(len(steppedQueries)) {
		random := rand.New(rand.NewPCG(seed, 1))
		p := newProject(t, nil)
		config := p.Config()
		config.Positions = pick(random, rope.UTF8, rope.UTF16, rope.UTF32)
		p.must(p.Configure(config))
		queries := []Query{steppedQueries[seed], steppedQueries[seed], pick(random, steppedQueries...)}
		for _, size := range []int{0, 30, 20_000} {
			text := rope.New(textToStepIn(random, size))
			var steps sync.WaitGroup // they run while later versions are made
			for range 16 {
				p.Open(workspace.Document{URI: "untitled:a.go", LanguageID: "go", Text: text})
				snapshot, step := p.Snapshot(), randomStep(random, text, queries)
				steps.Go(func() { checkStep(t, snapshot, step) })
				for range random.IntN(4) {
					text = editRope(random, text)
				}
			}
			steps.Wait()
		}
		if t.Failed() {
			t.Fatalf("seed %d", seed)
		}
	}
}

func editRope(random *rand.Rand, text rope.Rope) rope.Rope {
	between := func(at int) int {
		for at < text.Len() && !utf8.RuneStart(text.Bytes(at, at+1, nil)[0]) {
			at++
		}
		return min(at, text.Len())
	}
	start := between(random.IntN(text.Len() + 1))
	return text.Replace(start, between(start+random.IntN(8)), textToStepIn(random, random.IntN(5)))
}

func TestACancelledStepLeavesNoWrongCount(t *testing.T) {
	const lines = 100_000
	p := newProject(t, nil)
	p.open("a", strings.Repeat("one color\n", lines))
	for _, q := range []Query{{Pattern: "one"}, {Pattern: `\w+$`, Regex: true}, {Pattern: "colour", Typos: 1}} {
		step := Step{URI: p.uri("a"), At: rope.Position{Line: lines / 2}, Query: q}
		ctx, cancel := context.WithCancel(t.Context())
		counting, err := newMatchCounter(ctx, p.Snapshot().Documents().Get(step.URI).Text, q)
		p.must(err)
		counting.counter.Count = func(text []byte, ascii bool) (int, error) {
			if len(text) > 1000 {
				cancel()
			}
			return counting.count(text, ascii)
		}
		if got, err := counting.next(p.Snapshot(), step, lines*5); err == nil {
			t.Errorf("%q: got %+v after it was cancelled", q.Pattern, got)
		}
		cancel()
		got, err := Next(t.Context(), p.Snapshot(), step)
		p.must(err)
		if got.Index != lines/2+1 || got.Total != lines {
			t.Errorf("%q: got %+v", q.Pattern, got)
		}
	}
}
