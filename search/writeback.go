package search

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"findls/internal/fault"
	"findls/internal/paths"
	"findls/search/internal/excerpt"
	"findls/workspace"
	"findls/workspace/rope"
)

// A Draft is an excerpt, and what has been written back of the edits to it.
// docs/excerpts.md says more about each field.
type Draft struct {
	// Excerpt has the Text and Rows that were first given, and the Baseline of the latest save.
	Excerpt Excerpt
	// Skipped has the URIs of the files whose edits from that save were not applied.
	Skipped []string
	// Written can be given in place of a Baseline. It is an edited text whose edits are in the files already.
	Written *string
}

// A Save is an edited copy of a draft's text, and how to write it back.
type Save struct {
	Edited string
	// Origins, if not nil, says for each line of Edited which line of the excerpt it is, or
	// -1 for a new one. The lines then have no prefixes.
	Origins []int
	// With DeleteRows, a row that is deleted from the text has its source line deleted. With
	// KeepRows, the source lines of those rows stay, in later saves too.
	DeleteRows, KeepRows bool
	// Automatic says that the user did not ask for the save, and may be in the middle of an edit.
	Automatic bool
	// SavedFromDisk is as in a [workspace.Scope].
	SavedFromDisk bool
}

// Saved is what remains to say once the edits of a save are delivered.
type Saved struct {
	Summary
	Baseline    string // for the next save, once the edits are applied
	DeletedRows int    // the lines that DeleteRows deletes, or would delete
	Unwritten   []int  // the lines of the edited text that were left alone
}

// ErrSkipFile is for the deliver function of a save to return, if it cannot use the edits to a file.
var ErrSkipFile = errors.New("skip this file")

// WriteBack compares an excerpt with an edited copy of its text, and delivers the
// edits that follow, as Find does for a replacement. It writes nothing.
//
// A changed row replaces its line, and a new line goes in after the row above it. A
// deleted row leaves its line alone. So does a row whose line no longer holds what
// the excerpt shows, and a notice then says so. To write back more than once, use [Draft.Save].
func WriteBack(ctx context.Context, snapshot workspace.Snapshot, original Excerpt, edited string, deliver func([]File) error) (Summary, error) {
	saved, err := Draft{Excerpt: original}.Save(ctx, snapshot, Save{Edited: edited}, deliver)
	return saved.Summary, err
}

// Save delivers the edits that an edited text asks for, and that earlier saves have
// not made. Each File is delivered by itself, whole, and with its Text. It writes nothing.
func (d Draft) Save(ctx context.Context, snapshot workspace.Snapshot, save Save, deliver func([]File) error) (Saved, error) {
	draft, err := d.restore(ctx, snapshot)
	if err != nil {
		return Saved{}, err
	}
	reading, err := draft.Read(excerpt.Save{
		Edited: save.Edited, Origins: save.Origins, DeleteRows: save.DeleteRows, KeepRows: save.KeepRows, Automatic: save.Automatic,
	})
	if err != nil {
		return Saved{}, err
	}
	w := &saveWriter{reading: reading, encoding: snapshot.Positions(), deliver: deliver}
	w.noteDoubts()
	var changed []*excerpt.File
	for _, file := range draft.Files {
		if reading.HasSteps(file) {
			changed = append(changed, file)
		} else {
			reading.KeepAsItIs(file)
		}
	}
	unread, err := readFiles(ctx, snapshot, changed, save.SavedFromDisk, w.write)
	if err != nil {
		return Saved{}, err
	}
	for _, file := range changed {
		if reason, isUnread := unread[file]; isUnread {
			w.noteRefusals(file, reading.Refuse(file, reason))
		}
	}
	slices.Sort(w.saved.Unwritten)
	w.saved.Baseline, w.saved.DeletedRows, w.saved.Unwritten = draft.Baseline(), reading.DeletedRows, slices.Compact(w.saved.Unwritten)
	return w.saved, nil
}

// AsWritten returns the excerpt with the edits that have been written back, and no others.
// Each row keeps its prefix, and has the number that its line has now. An added line has no prefix.
func (d Draft) AsWritten(ctx context.Context, snapshot workspace.Snapshot) (Excerpt, error) {
	draft, err := d.restore(ctx, snapshot)
	if err != nil {
		return Excerpt{}, err
	}
	text, rows := draft.Written()
	return Excerpt{Text: text, Rows: publicRows(rows)}, nil
}

func (d Draft) restore(ctx context.Context, snapshot workspace.Snapshot) (*excerpt.Draft, error) {
	rows := make([]excerpt.Row, len(d.Excerpt.Rows))
	for i, row := range d.Excerpt.Rows {
		rows[i] = excerpt.Row(row)
	}
	draft, err := excerpt.NewDraft(d.Excerpt.Text, rows)
	switch {
	case err != nil:
		return nil, err
	case d.Excerpt.Baseline != "" && d.Written != nil:
		return nil, fault.Invalid("written", "it takes the place of baseline; give only one of them")
	case d.Written != nil:
		reading, _ := draft.Read(excerpt.Save{Edited: *d.Written}) // only origins can be wrong
		reading.AssumeWritten()
		return draft, nil
	case d.Excerpt.Baseline == "":
		return draft, nil
	}
	if err := draft.Restore(d.Excerpt.Baseline); err != nil {
		return nil, err
	}
	isSkipped := map[string]bool{}
	for _, uri := range d.Skipped {
		isSkipped[paths.URIKey(uri)] = true
	}
	skipped := slices.DeleteFunc(slices.Clone(draft.Files), func(file *excerpt.File) bool { return !isSkipped[file.Key()] })
	unread, err := readFiles(ctx, snapshot, skipped, false, func(file *excerpt.File, _ *workspace.Part, text *workspace.Text) error {
		file.Skipped(text.Whole)
		return nil
	})
	for file := range unread {
		file.Skipped(nil)
	}
	return draft, err
}

// readFiles visits the current text of each of some files, from its open document or from disk.
// It returns the files that it could not visit, and why.
func readFiles(ctx context.Context, snapshot workspace.Snapshot, files []*excerpt.File, savedFromDisk bool,
	visit func(*excerpt.File, *workspace.Part, *workspace.Text) error,
) (map[*excerpt.File]excerpt.Reason, error) {
	unread, byKey := map[*excerpt.File]excerpt.Reason{}, map[string]*excerpt.File{}
	scope := workspace.Scope{NoOutdated: true, SavedFromDisk: savedFromDisk}
	for _, file := range files {
		unread[file] = excerpt.Twice
		if byKey[file.Key()] == nil {
			unread[file], byKey[file.Key()] = excerpt.Gone, file
			scope.URIs = append(scope.URIs, file.URI)
		}
	}
	if scope.URIs == nil {
		return unread, nil
	}
	selection, err := snapshot.Select(ctx, scope, workspace.Need{OneSpan: true})
	if err != nil {
		return nil, err
	}
	var text workspace.Text
	for parts := selection.Next(nil); len(parts) > 0; parts = selection.Next(parts[:0]) {
		for i := range parts {
			file := byKey[paths.URIKey(parts[i].URI())]
			if file == nil || parts[i].Read(&text, nil) != nil || text.Encoding == "" {
				continue
			}
			delete(unread, file)
			if err := cmp.Or(ctx.Err(), visit(file, &parts[i], &text)); err != nil {
				return nil, err
			}
		}
	}
	return unread, nil
}

// A saveWriter delivers the edits of a save, and words its notices.
type saveWriter struct {
	reading  *excerpt.Reading
	encoding rope.Encoding
	deliver  func([]File) error
	saved    Saved
}

func (w *saveWriter) write(source *excerpt.File, part *workspace.Part, text *workspace.Text) error {
	edits, refusals := w.reading.Edits(source, text.Whole)
	w.noteRefusals(source, refusals)
	if len(edits) == 0 {
		return nil
	}
	file, whole := newFile(part, text), rope.New(text.Whole)
	file.Count, file.Text = len(edits), text.Whole
	for _, edit := range edits {
		place := rope.Range{Start: whole.Position(edit.Start, w.encoding), End: whole.Position(edit.End, w.encoding)}
		file.Matches = append(file.Matches, Match{Range: place})
		file.Edits = append(file.Edits, Edit{Old: text.Whole[edit.Start:edit.End], New: edit.New})
	}
	err := w.deliver([]File{file})
	if errors.Is(err, ErrSkipFile) {
		w.noteUnwritten(w.reading.Refuse(source, excerpt.Gone)) // the caller knows the reason, and words it
		return nil
	}
	if text.Guess != "" {
		w.saved.Notices = append(w.saved.Notices, guessNotice(part, text))
	}
	w.saved.Count += file.Count
	w.saved.FileCount++
	return err
}

func (w *saveWriter) noteUnwritten(refusals []excerpt.Refusal) {
	for _, refusal := range refusals {
		if refusal.EditedLine >= 0 {
			w.saved.Unwritten = append(w.saved.Unwritten, refusal.EditedLine)
		}
	}
}

func (w *saveWriter) noteRefusals(file *excerpt.File, refusals []excerpt.Refusal) {
	w.noteUnwritten(refusals)
	byReason := map[excerpt.Reason][]int{}
	for _, refusal := range refusals {
		byReason[refusal.Reason] = append(byReason[refusal.Reason], refusal.Line)
	}
	w.noteEachReason(byReason, file.URI, paths.Display(file.URI)+", ", ": left alone: ")
}

func (w *saveWriter) noteDoubts() {
	byReason := map[excerpt.Reason][]int{}
	for _, doubt := range w.reading.Doubts {
		byReason[doubt.Reason] = append(byReason[doubt.Reason], doubt.Line)
		w.saved.Unwritten = append(w.saved.Unwritten, doubt.Line)
	}
	w.noteEachReason(byReason, "", "", " of the edited text: ")
}

// noteEachReason adds one notice for each reason. before and after stand around its list of lines.
func (w *saveWriter) noteEachReason(lines map[excerpt.Reason][]int, uri, before, after string) {
	byWords := func(a, b excerpt.Reason) int { return cmp.Compare(a.Words, b.Words) }
	for _, reason := range slices.SortedFunc(maps.Keys(lines), byWords) {
		message := before + listLines(lines[reason]) + after + reason.Words
		w.saved.Notices = append(w.saved.Notices, workspace.Notice{Kind: workspace.NoticeExcerpt, URI: uri, Message: message, Reason: reason.Code})
	}
}

// listLines names lines for a person, as in "lines 3, 7-9".
func listLines(numbers []int) string {
	slices.Sort(numbers)
	numbers = slices.Compact(numbers)
	var runs []string
	for first := 0; first < len(numbers); {
		last := first
		for last+1 < len(numbers) && numbers[last+1] == numbers[last]+1 {
			last++
		}
		run := fmt.Sprint(numbers[first] + 1)
		if last > first {
			run += fmt.Sprint("-", numbers[last]+1)
		}
		runs = append(runs, run)
		first = last + 1
	}
	if len(numbers) == 1 {
		return "line " + runs[0]
	}
	return "lines " + strings.Join(runs, ", ")
}
