// Package search answers queries: it plans one, scans the texts of a scope on
// all cores, and delivers the matches in order.
package search

import (
	"context"
	"slices"
	"time"

	"findls/search/internal/replace"
	"findls/workspace"
	"findls/workspace/rope"
)

// A Request is one search.
type Request struct {
	Query     Query
	Scope     workspace.Scope
	Limit     int // 0 for none
	Previews  PreviewMode
	CountOnly bool
	Replace   *Replacement // if set, each match comes with an Edit
}

// A File is the matches of one text, or the next of them: a text with many comes
// as several Files in a row with one URI.
type File struct {
	URI      string
	Version  *int32 // nil if it was read from disk
	Encoding string
	LoneCR   bool // it is closed, and some line ends in a CR alone
	Count    int
	Matches  []Match // empty if only counts were asked for
	Edits    []Edit  // one for each match, if a replacement was asked for
}

// A Match is one occurrence.
type Match struct {
	Range   rope.Range
	Preview Preview
}

// A Summary is what remains to say once the matches are delivered.
type Summary struct {
	Count     int
	Truncated bool
	Notices   []workspace.Notice

	Algorithm    string
	Reason       string
	FilesScanned int
	BytesScanned int
	Elapsed      time.Duration
}

// Deliver takes the next results, which last only until it returns. It is called
// from one goroutine at a time, and often, even when nothing was found.
type Deliver func(files []File) error

// Find runs a request.
func Find(ctx context.Context, snapshot workspace.Snapshot, request Request, deliver Deliver) (Summary, error) {
	started := time.Now()
	plan, err := newPlan(request.Query)
	if err != nil {
		return Summary{}, err
	}
	j := &job{Request: request, plan: plan}
	if j.template, err = request.Replace.parse(request.Query, plan); err != nil {
		return Summary{}, err
	}
	summary, err := execute(ctx, snapshot, j, deliver)
	summary.Elapsed = time.Since(started)
	return summary, err
}

// A job is a request made ready to run.
type job struct {
	Request
	plan      *plan
	template  *replace.Template // nil unless it replaces
	selection *workspace.Selection
	encoding  rope.Encoding
}

func execute(ctx context.Context, snapshot workspace.Snapshot, j *job, deliver Deliver) (Summary, error) {
	summary := Summary{Algorithm: j.plan.algorithm, Reason: j.plan.reason}
	if j.Query.Pattern == "" {
		return summary, nil
	}
	if j.CountOnly {
		j.Limit = 0
	}
	var err error
	if j.selection, err = workspace.Select(ctx, snapshot, j.Scope, j.need()); err != nil {
		return summary, err
	}
	j.encoding = snapshot.Encoding
	c := &collector{summary: summary, limit: j.Limit, deliver: deliver}
	for _, hint := range j.hints() {
		c.notices.add(workspace.Notice{Kind: workspace.PatternHint, Message: hint})
	}
	for _, notice := range j.selection.Notices {
		c.notices.add(notice)
	}
	err = runPipeline(ctx, j, c)
	c.summary.Notices = c.notices.summarize()
	return c.summary, err
}

func (j *job) hints() []string {
	if j.template == nil {
		return j.plan.hints
	}
	return slices.Concat(j.plan.hints, j.template.Hints)
}

func (j *job) need() workspace.Need {
	return workspace.Need{Index: j.plan.index, Guessed: j.plan.beyondASCII, Whole: j.plan.multiline || j.needsContext()}
}

// needsContext reports whether a match is judged, or replaced, by more than its own lines.
func (j *job) needsContext() bool {
	return j.Query.Within != 0 || j.template != nil && j.template.BreaksLines
}
