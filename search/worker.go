package search

import (
	"cmp"
	"context"
	"fmt"
	"sync"

	"findls/internal/lines"
	"findls/internal/paths"
	"findls/search/internal/lexical"
	"findls/search/internal/match"
	"findls/workspace"
	"findls/workspace/rope"
)

// A worker scans batches on one core. It reads each part, runs the matcher over
// its spans, and passes the matches to the sinks.
type worker struct {
	ctx     context.Context
	job     *job
	matcher *match.Matcher
	sinks   []sink
	scores  *scoreSink // one of the sinks, or nil
	// flush delivers what a batch holds so far, and empties it.
	flush func(*batch)

	// Methods that are passed on for every span, bound once so that this allocates nothing.
	visit    func(start, end int) bool
	mayMatch func(rope.Span) bool

	// What the worker is scanning now.
	batch      *batch
	part       *workspace.Part
	text       *workspace.Text
	matchText  match.Text
	span       *rope.Span
	rangeEnd   int       // of the scope's range, as an offset in the span
	file       *File     // the part's entry in the batch, once it has one
	textCopy   []byte    // the whole text, for File.Text
	testedSpan rope.Span // the argument of hasPattern, here so that it needs no allocation
	failure    error     // of a sink
}

// texts keeps the workers' read buffers from one search to the next.
var texts = sync.Pool{New: func() any { return new(workspace.Text) }}

func newWorker(ctx context.Context, j *job, flush func(*batch)) *worker {
	w := &worker{ctx: ctx, job: j, flush: flush, matcher: j.plan.NewMatcher(ctx), text: texts.Get().(*workspace.Text)}
	w.sinks = j.newSinks(w.matcher)
	if j.relevance != nil {
		w.scores = j.newScoreSink(ctx)
		w.sinks = append(w.sinks, w.scores)
	}
	w.visit, w.mayMatch, w.matchText.Language = w.onMatch, w.hasPattern, w.language
	return w
}

func (w *worker) release() {
	w.text.Spans, w.text.Whole = nil, nil // they would keep an old document alive
	texts.Put(w.text)
}

func (w *worker) scan(b *batch) error {
	w.batch = b
	for i := 0; i < len(b.parts) && w.wantsMore(); i++ {
		if err := w.scanPart(&b.parts[i]); err != nil {
			return fmt.Errorf("in %s: %w", paths.Display(w.part.URI()), err)
		}
	}
	return nil
}

// wantsMore reports whether more matches can be of use. One past the limit shows
// that the answer is truncated.
func (w *worker) wantsMore() bool {
	limit := w.job.request.Limit
	return (limit == 0 || w.batch.count <= limit) && w.ctx.Err() == nil
}

func (w *worker) scanPart(part *workspace.Part) error {
	w.part, w.file, w.textCopy = part, nil, nil
	if skipped := part.Read(w.text, w.mayMatch); skipped != nil {
		w.batch.note(*skipped)
	}
	if part.First() && w.text.Encoding != "" {
		w.batch.filesScanned++
	}
	if w.guessMayHideMatch() {
		w.noteGuess()
	}
	w.matchText.Whole = w.text.Whole
	w.matcher.StartText(&w.matchText)
	if w.scores != nil {
		w.scores.startPart(w.part)
	}
	for i := 0; i < len(w.text.Spans) && w.wantsMore(); i++ {
		if err := w.scanSpan(&w.text.Spans[i]); err != nil {
			return err
		}
	}
	return nil
}

func (w *worker) scanSpan(span *rope.Span) error {
	start, end := w.job.selection.Bounds()
	w.span, w.rangeEnd = span, end-span.Offset
	from, to := max(0, start-span.Offset), len(span.Text)
	if w.job.request.Scope.Clip {
		to = min(to, w.rangeEnd)
	}
	if from > to || len(span.Text) == 0 && !w.job.plan.MatchesEmptyText {
		return nil
	}
	w.batch.bytesScanned += len(span.Text) - from
	for _, s := range w.sinks {
		s.startSpan(w.text, span)
	}
	err := w.matcher.Find(span, from, to, w.visit)
	return cmp.Or(err, w.failure)
}

// hasPattern lets Part.Read drop the spans that lack the pattern, before scanSpan runs. After
// an error it keeps the span, so that scanSpan meets the error again and reports it.
func (w *worker) hasPattern(span rope.Span) bool {
	if len(span.Text) == 0 || w.ctx.Err() != nil {
		return false
	}
	w.testedSpan = span
	found, err := w.matcher.HasPattern(&w.testedSpan)
	if !found {
		w.batch.bytesScanned += len(span.Text)
	}
	return found || err != nil
}

// onMatch takes a match, and reports whether the scan is to go on.
func (w *worker) onMatch(start, end int) bool {
	if end > w.rangeEnd || w.isOnUnselectedLine(start) {
		return false
	}
	if w.file == nil {
		w.startFile()
	}
	w.file.Count++
	w.batch.count++
	for _, s := range w.sinks {
		if err := s.add(w.batch, start, end); err != nil {
			w.failure = err
			return false
		}
	}
	if w.batch.full() {
		w.flush(w.batch)
		w.file = nil
	}
	return w.wantsMore()
}

// isOnUnselectedLine reports whether a match starts where a selection of whole
// lines ends: at the start of a line of which nothing is selected.
func (w *worker) isOnUnselectedLine(start int) bool {
	if start != w.rangeEnd || !w.job.request.Scope.Clip {
		return false
	}
	first, last := w.job.selection.Bounds()
	return first < last && lines.StartsAt(w.span.Text, start)
}

func (w *worker) startFile() {
	file := newFile(w.part, w.text)
	if w.job.request.Texts {
		if w.textCopy == nil {
			w.textCopy = append([]byte{}, w.text.Whole...) // the worker reads the next file into the same memory
			w.batch.textsSize += len(w.textCopy)
		}
		file.Name, file.Text = w.part.Name(), w.textCopy
	}
	w.noteGuess()
	w.batch.files = append(w.batch.files, file)
	w.file = &w.batch.files[len(w.batch.files)-1]
}

func newFile(part *workspace.Part, text *workspace.Text) File {
	file := File{URI: part.URI(), Encoding: text.Encoding, LoneCR: text.LoneCR}
	if document := part.Document(); document != nil {
		file.Version = &document.Version
	}
	return file
}

// language returns the text's language, or nil with a notice if it is unknown.
func (w *worker) language() *lexical.Language {
	language := languageOf(w.part)
	if language == nil {
		w.batch.note(noticeAbout(workspace.NoticeLanguage, w.part, "is in no language that findls knows, so all of it counts as code"))
	}
	return language
}

func languageOf(part *workspace.Part) *lexical.Language {
	for _, name := range part.FileNames() {
		if language := lexical.For(name, ""); language != nil {
			return language
		}
	}
	if document := part.Document(); document != nil {
		return lexical.For("", document.LanguageID)
	}
	return nil
}

// noticeAbout returns a notice whose message is a text's name and then a statement.
func noticeAbout(kind string, part *workspace.Part, statement string) workspace.Notice {
	uri := part.URI()
	return workspace.Notice{Kind: kind, URI: uri, Message: paths.Display(uri) + " " + statement}
}
