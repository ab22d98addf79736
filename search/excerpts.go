package search

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"findls/internal/fault"
	"findls/search/internal/excerpt"
	"findls/workspace"
	"findls/workspace/rope"
)

// An Excerpt is results as a text that can be edited. It has a heading for each file,
// and a row for each matching line and the lines around it. docs/excerpts.md has the format.
type Excerpt struct {
	Text string
	// Rows has an entry for each line of Text. A heading has the zero Row, and so does
	// the gap that stands for lines which are left out.
	Rows []Row
	// Marks are the matches, as ranges in Text.
	Marks []rope.Range
	// Baseline records the surroundings of each row's source line. With it, a save can tell that line
	// from another with the same text. Excerpts gives a Baseline only if the scope has CheckDisk.
	Baseline string
}

// A Row says which source line a line of an Excerpt shows.
type Row struct {
	URI    string
	Line   int // from 0
	Prefix int // the length of what stands before the source line
}

// Excerpts runs a request, and returns its matches with some lines on each side.
// Each file comes once. In order of relevance, files are sorted by their best match.
func Excerpts(ctx context.Context, snapshot workspace.Snapshot, request Request, contextLines int) (Excerpt, Summary, error) {
	if err := checkContext(contextLines); err != nil {
		return Excerpt{}, Summary{}, err
	}
	request.Texts, request.Previews, request.Replacement = true, NoPreviews, nil
	request.CountOnly, request.TotalsOnly = false, false
	b := &excerptBuilder{
		writer:      excerpt.Writer{Context: contextLines, Encoding: snapshot.Positions(), ForEditing: request.Scope.CheckDisk},
		inPathOrder: request.Order != ByRelevance,
		byURI:       map[string]*excerpt.Source{},
	}
	summary, err := Find(ctx, snapshot, request, b.add)
	if err == nil {
		err = b.writePending()
	}
	if err != nil {
		return Excerpt{}, summary, err
	}
	return excerptOf(&b.writer), summary, nil
}

func checkContext(contextLines int) error {
	if contextLines < 0 {
		return fault.Invalid("context", "it is negative")
	}
	if err := fault.ContextLimit.Check(contextLines); err != nil {
		return fmt.Errorf("context: %w", err)
	}
	return nil
}

func excerptOf(writer *excerpt.Writer) Excerpt {
	return Excerpt{Text: string(writer.Text), Rows: publicRows(writer.Rows), Marks: writer.Marks, Baseline: writer.Baseline()}
}

func publicRows(rows []excerpt.Row) (public []Row) {
	for _, row := range rows {
		public = append(public, Row(row))
	}
	return public
}

// An excerptBuilder gathers the matches of each file, and writes the file once it has them all.
type excerptBuilder struct {
	writer      excerpt.Writer
	inPathOrder bool // so a file is complete when the next one comes
	pending     []*excerpt.Source
	byURI       map[string]*excerpt.Source
}

func (b *excerptBuilder) add(files []File) error {
	for _, file := range files {
		source := b.byURI[file.URI]
		if source == nil && b.inPathOrder {
			if err := b.writePending(); err != nil {
				return err
			}
		}
		if source == nil {
			source = &excerpt.Source{URI: file.URI, Name: file.Name, Text: file.Text}
			b.byURI[file.URI] = source
			b.pending = append(b.pending, source)
		}
		for _, match := range file.Matches {
			source.Matches = append(source.Matches, match.Range)
		}
		if err := fault.ExcerptMatchesLimit.Check(len(b.writer.Marks) + len(source.Matches)); err != nil {
			return fmt.Errorf("%w; set a limit", err)
		}
	}
	return nil
}

func (b *excerptBuilder) writePending() error {
	for _, source := range b.pending {
		slices.SortStableFunc(source.Matches, byStart)
		if err := b.writer.AddFile(*source); err != nil {
			return fmt.Errorf("%w; ask for fewer matches or less context", err)
		}
	}
	b.pending = nil
	clear(b.byURI)
	return nil
}

func byStart(a, b rope.Range) int {
	return cmp.Or(a.Start.Line-b.Start.Line, a.Start.Column-b.Start.Column)
}
