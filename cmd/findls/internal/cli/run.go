package cli

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"findls/search"
	"findls/workspace"
)

// A run is the state of a command while it runs. It makes up to two searches: one of the targets, and one of
// standard input. They are separate because, as in ripgrep, globs do not apply to the input.
type run struct {
	command   *Command
	workspace *workspace.Workspace
	out       *output
	printer   printer
	request   search.Request // what the printer needs
	total     search.Summary // of the searches so far
}

// errEnough ends a search whose outcome is known, and of which nothing is printed.
var errEnough = errors.New("a match was found")

func (c *Command) searchAndPrint(ctx context.Context) (Outcome, error) {
	readsStdin := slices.Contains(c.Paths, stdinArgument)
	// The input may be long in coming, so a bad pattern is reported before it is read.
	if (c.Explain || readsStdin) && c.Format != Files {
		if err := c.checkQuery(); err != nil {
			return Outcome{}, err
		}
	}
	targets, err := resolveTargets(c.Paths)
	if err != nil {
		return Outcome{}, err
	}
	if c.MaxCount != nil && *c.MaxCount == 0 && c.Format != Files {
		return Outcome{}, c.checkQuery()
	}
	r := newRun(c, targets)
	defer r.workspace.Stop()
	if err := r.workspace.Configure(c.Config); err != nil {
		return Outcome{}, err
	}
	if len(targets) > 0 {
		if err := r.searchTargets(ctx, targets); err != nil {
			return Outcome{}, err
		}
	}
	isDecided := c.Quiet && r.total.Count > 0
	if readsStdin && !isDecided {
		if err := r.searchStdin(ctx); err != nil {
			return Outcome{}, err
		}
	}
	return r.finish()
}

func newRun(c *Command, t targets) *run {
	r := &run{command: c, workspace: workspace.New(workspace.Events{}), out: &output{command: c, targets: t}}
	r.printer, r.request = newPrinter(c, r.out)
	r.request.Query = c.Query
	if c.MaxCount != nil && !r.request.CountOnly {
		r.printer = newLineLimiter(c, r.printer)
	}
	return r
}

// checkQuery returns the error in the query, if it has one. With Explain it also prints the plan.
func (c *Command) checkQuery() error {
	plan, err := search.Explain(c.Query)
	if err != nil {
		return err
	}
	if c.Explain {
		for line := range strings.SplitSeq(strings.TrimSpace(plan), "\n") {
			c.printNotice(line)
		}
	}
	return nil
}

func (r *run) searchTargets(ctx context.Context, t targets) error {
	c := r.command
	scope := workspace.Scope{URIs: t.uris(), Include: c.Include, Exclude: c.Exclude, KeepName: c.KeepName}
	if c.Format == Files {
		return r.list(ctx, scope)
	}
	return r.search(ctx, scope, r.print)
}

// print takes the next results of a search.
func (r *run) print(files []search.File) error {
	for i := range files {
		if err := r.printer.add(&files[i]); err != nil {
			return err
		}
	}
	if r.command.Terminal {
		return r.out.flush()
	}
	return r.out.flushIfFull()
}

// search searches a scope, and adds its summary to the total.
func (r *run) search(ctx context.Context, scope workspace.Scope, deliver func([]search.File) error) error {
	request := r.request
	request.Scope = scope
	summary, err := search.Find(ctx, r.workspace.Snapshot(), request, deliver)
	if errors.Is(err, errEnough) {
		err = nil
	}
	r.total.Truncated = r.total.Truncated || summary.Truncated
	r.total.Count += summary.Count
	r.total.FilesScanned += summary.FilesScanned
	r.total.BytesScanned += summary.BytesScanned
	r.total.Elapsed += summary.Elapsed
	for _, notice := range summary.Notices {
		if !slices.Contains(r.total.Notices, notice) { // both searches give the hints about the pattern
			r.total.Notices = append(r.total.Notices, notice)
		}
	}
	return err
}

// searchStdin searches standard input as an open document, but prints it as a file.
func (r *run) searchStdin(ctx context.Context) error {
	if r.command.Format == Files {
		r.addName(stdinName)
		return nil
	}
	stdin := readStdin(r.command.In, r.command.Config)
	if stdin.document != nil {
		r.workspace.Open(*stdin.document)
		printAsFile := func(files []search.File) error {
			for i := range files {
				files[i].Version = nil
				files[i].LoneCR = stdin.loneCR
			}
			return r.print(files)
		}
		if err := r.search(ctx, workspace.Scope{URIs: []string{stdinName}}, printAsFile); err != nil {
			return err
		}
	}
	r.total.Notices = append(r.total.Notices, stdin.notices...)
	return nil
}

// finish prints the last of the results, and then the notices.
func (r *run) finish() (Outcome, error) {
	if err := r.printer.finish(); err != nil {
		return Outcome{}, err
	}
	if err := r.out.flush(); err != nil {
		return Outcome{}, err
	}
	outcome := Outcome{Found: r.total.Count > 0}
	for _, notice := range slices.Concat(mergeHints(r.total.Notices), r.out.notices) {
		r.command.printNotice("findls: " + settingsAsFlags.Replace(notice.Message))
		if notice.Kind == workspace.NoticeUnreadable {
			outcome.Incomplete = true
		}
	}
	if r.total.Truncated && !r.command.Quiet {
		r.command.printNotice("findls: there are more matches than can be ranked; --sort path prints them all")
	}
	if r.command.Quiet && outcome.Found { // as in ripgrep and grep
		outcome.Incomplete = false
	}
	if r.command.Explain {
		r.command.printNotice(fmt.Sprintf("work: %d matches in %d bytes of %d files, in %v",
			r.total.Count, r.total.BytesScanned, r.total.FilesScanned, r.total.Elapsed.Round(time.Microsecond)))
	}
	return outcome, nil
}
