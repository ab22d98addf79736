// Package search finds text in a snapshot of a workspace.
//
// [Find] takes a [Request], which is a [Query] and where and how to answer it. It
// works in four steps:
//
//  1. Plan. The query is checked and compiled (query.go, internal/match).
//  2. Select. The snapshot lists the texts in scope that the index cannot rule out.
//  3. Scan. On each core a worker takes a batch of those texts and finds the
//     matches. Sinks write down what the request wants to know of each: its range,
//     its preview, its replacement (worker.go, sink.go).
//  4. Deliver. The batches are put back in order, cut at the limit, and handed to
//     the caller (pipeline.go, collector.go).
//
// So results come while the search still runs, and always in the same order. In
// order of relevance they are held back until all are scored (relevance.go, ranker.go).
//
// Some terms recur. A text is an open document or a file. A part ([workspace.Part]) is
// the unit that a worker reads: a file, or a stretch of a document. Reading it gives
// spans ([rope.Span]), which are runs of whole lines.
//
// Beside Find, [Next] steps from one match to the next in one text. [Excerpts] writes
// results as a text that can be edited, and [Draft.Save] turns that text's changes into edits.
package search

import (
	"context"
	"slices"
	"time"

	"findls/search/internal/match"
	"findls/search/internal/replace"
	"findls/workspace"
	"findls/workspace/rope"
)

// A Request is one search.
type Request struct {
	Query Query
	Scope workspace.Scope
	// Limit is the most matches to deliver, or 0 for all.
	Limit int
	Order Order
	// Near is the URI of the place that the user works at, for ByRelevance.
	Near     string
	Previews PreviewMode
	// CountOnly asks for the count of each file, whatever the limit, and no matches.
	CountOnly bool
	// TotalsOnly asks for the Summary alone, whatever the limit. Nothing is delivered.
	TotalsOnly bool
	// Texts asks for each File's Name and Text.
	Texts bool
	// Replacement, if set, asks for an Edit with each match. For a regex it is a
	// template, as docs/replacing.md describes. Nothing is written.
	Replacement  *string
	PreserveCase bool
}

// An Order says how results are sorted.
type Order string

// The orders. The zero Order is ByPath.
const (
	// ByPath has files in the byte order of their paths, and each file's matches from its start to its end.
	ByPath Order = "path"
	// ByRelevance has the best matches first, and a limit keeps the best. A file may come more than once.
	ByRelevance Order = "relevance"
)

// A File is some matches of one text. A text with many matches comes
// as several Files in a row with one URI.
type File struct {
	URI      string
	Version  *int32 // that of an open document; nil if it was read from disk
	Encoding string
	LoneCR   bool // the file is not open, and some line of it ends in a CR alone
	Count    int
	Matches  []Match // empty if only counts were asked for
	Edits    []Edit  // one for each match, if a replacement was asked for

	// If Texts were asked for:
	Name string // its path from its workspace folder, if it is in one
	Text []byte // all that was searched, as UTF-8. It may be kept, but not modified
}

// A Match is one occurrence.
type Match struct {
	Range   rope.Range
	Preview Preview // empty unless previews were asked for
}

// An Edit is the text of a match, and the text to put there.
type Edit struct{ Old, New []byte }

// A Summary is what remains to say once the matches are delivered.
type Summary struct {
	Count     int  // of the matches delivered
	FileCount int  // of the files that they are in
	Truncated bool // there are more than the limit
	Notices   []workspace.Notice

	// How the search went about it, and how much work that was.
	Algorithm    string
	Reason       string
	FilesScanned int
	BytesScanned int
	Elapsed      time.Duration
}

// Find runs a request, and calls deliver with the results, in order.
//
// The results are valid only until deliver returns. Find calls deliver from one goroutine
// at a time, and often, even when nothing was found. An error from deliver ends the search.
func Find(ctx context.Context, snapshot workspace.Snapshot, request Request, deliver func([]File) error) (Summary, error) {
	started := time.Now()
	j, err := newJob(snapshot, request)
	if err != nil {
		return Summary{}, err
	}
	summary, err := j.run(ctx, deliver)
	summary.Elapsed = time.Since(started)
	return summary, err
}

// A job is a request made ready to run. Its workers share it, and do not change it.
type job struct {
	request   Request
	snapshot  workspace.Snapshot
	plan      *match.Plan
	template  *replace.Template // nil unless the request has a replacement
	relevance *relevance        // nil unless the matches are to be ranked
	selection *workspace.Selection
}

func newJob(snapshot workspace.Snapshot, request Request) (*job, error) {
	plan, err := request.Query.plan("query")
	if err != nil {
		return nil, err
	}
	template, err := parseReplacement(&request, plan)
	if err != nil {
		return nil, err
	}
	request.CountOnly = request.CountOnly || request.TotalsOnly
	if request.CountOnly {
		request.Limit = 0
	}
	relevance, err := planRelevance(&request)
	if err != nil {
		return nil, err
	}
	if relevance != nil && request.Limit > 0 {
		request.Limit = max(request.Limit, leastRanked)
	}
	return &job{request: request, snapshot: snapshot, plan: plan, template: template, relevance: relevance}, nil
}

func (j *job) run(ctx context.Context, deliver func([]File) error) (Summary, error) {
	if j.request.TotalsOnly {
		deliver = func([]File) error { return nil }
	}
	c := &collector{limit: j.request.Limit, deliver: deliver, summary: Summary{Algorithm: j.plan.Algorithm, Reason: j.plan.Reason}}
	if j.request.Query.Pattern == "" {
		return c.summary, nil
	}
	selection, err := j.snapshot.Select(ctx, j.request.Scope, j.need())
	if err != nil {
		return c.summary, err
	}
	j.selection = selection
	c.summary.Count, c.summary.FileCount = selection.Counted()
	for _, hint := range j.hints() {
		c.notices.add(workspace.Notice{Kind: workspace.NoticePattern, Message: hint})
	}
	for _, notice := range selection.Notices {
		c.notices.add(notice)
	}
	if j.relevance != nil {
		j.relevance.putNearestFirst(selection)
		c.ranker = &ranker{ctx: ctx, limit: j.relevance.limit, deliver: deliver}
	}
	err = runPipeline(ctx, j, c)
	if err == nil && c.ranker != nil {
		err = c.ranker.finish(c)
	}
	c.summary.Notices = c.notices.summarize()
	return c.summary, err
}

func (j *job) hints() []string {
	if j.template == nil {
		return j.plan.Hints
	}
	return slices.Concat(j.plan.Hints, j.template.Hints)
}

// need says what the plan and the sinks ask of the texts.
func (j *job) need() workspace.Need {
	return workspace.Need{
		Index:       j.plan.Index,
		IndexOfFile: j.plan.IndexOfFile,
		Guessed:     j.plan.BeyondASCII,
		Names:       j.request.Texts || j.relevance != nil,
		OneSpan:     j.plan.Multiline,
		Margin:      j.plan.Margin,
		Whole:       j.plan.NeedsWholeText || j.request.Texts || j.sinksNeedWholeText(),
		TotalOf:     j.totalOf(),
	}
}

// totalOf returns the word whose total is all that the request asks for, or "". The
// workspace can often give such a total from its word counts, with no scan.
func (j *job) totalOf() string {
	if !j.request.TotalsOnly {
		return ""
	}
	return j.plan.Word
}
