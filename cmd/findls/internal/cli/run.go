package cli

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"time"

	"findls/search"
	"findls/workspace"
	"findls/workspace/rope"
)

// A run is a command at work. It makes up to two searches: one of the targets, and one of
// standard input. They are apart because, as in ripgrep, globs do not apply to the input.
type run struct {
	command   *Command
	workspace *workspace.Workspace
	printer   *printer
	total     search.Summary // of the searches so far
}

func (c *Command) searchAndPrint(ctx context.Context) (Outcome, error) {
	readsStdin := slices.Contains(c.Paths, stdinArgument)
	// The input may be long in coming, so a bad pattern is reported before it is read.
	if c.Explain || readsStdin {
		if err := c.checkQuery(); err != nil {
			return Outcome{}, err
		}
	}
	targets, err := resolveTargets(c.Paths)
	if err != nil {
		return Outcome{}, err
	}
	r := &run{command: c, workspace: workspace.New(workspace.Events{}), printer: newPrinter(c, targets)}
	defer r.workspace.Stop()
	if err := r.workspace.Configure(c.Config); err != nil {
		return Outcome{}, err
	}
	if len(targets) > 0 {
		scope := workspace.Scope{URIs: targets.uris(), Include: c.Include, Exclude: c.Exclude}
		if err := r.search(ctx, scope, r.printer.add); err != nil {
			return Outcome{}, err
		}
	}
	if readsStdin {
		if err := r.searchStdin(ctx); err != nil {
			return Outcome{}, err
		}
	}
	return r.finish()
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

// request returns the search of a scope, which asks for no more than the format prints.
func (c *Command) request(scope workspace.Scope) search.Request {
	request := search.Request{Query: c.Query, Scope: scope}
	switch {
	case c.Format == Counts || c.Format == Names:
		request.CountOnly = true
	case c.Format == JSON || c.MaxColumns > 0:
		request.Previews = search.ShortPreviews
	default:
		request.Previews = search.WholeLines
	}
	return request
}

// search searches a scope, and adds its summary to the total.
func (r *run) search(ctx context.Context, scope workspace.Scope, deliver func([]search.File) error) error {
	snapshot := r.workspace.Snapshot()
	r.printer.readText = func(uri string) (rope.Rope, error) { return snapshot.Text(ctx, uri) }
	summary, err := search.Find(ctx, snapshot, r.command.request(scope), deliver)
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
	stdin := readStdin(r.command.In, r.command.Config)
	if stdin.document != nil {
		r.workspace.Open(*stdin.document)
		printAsFile := func(files []search.File) error {
			for i := range files {
				files[i].Version = nil
				files[i].LoneCR = stdin.loneCR
			}
			return r.printer.add(files)
		}
		if err := r.search(ctx, workspace.Scope{URIs: []string{stdinName}}, printAsFile); err != nil {
			return err
		}
	}
	r.total.Notices = append(r.total.Notices, stdin.notices...)
	return nil
}

// settingsAsFlags rewords a notice that names a setting of the server, to name the flag.
var settingsAsFlags = strings.NewReplacer(
	"the maxFileSize setting", "--max-filesize",
	"set encodings or fallbackEncoding", "use --encoding or --fallback-encoding",
)

// finish prints the last of the results, and then the notices.
func (r *run) finish() (Outcome, error) {
	if err := r.printer.finish(); err != nil {
		return Outcome{}, err
	}
	outcome := Outcome{Found: r.total.Count > 0}
	for _, notice := range slices.Concat(r.total.Notices, r.printer.notices) {
		r.command.printNotice("findls: " + settingsAsFlags.Replace(notice.Message))
		if notice.Kind == workspace.NoticeUnreadable {
			outcome.Incomplete = true
		}
	}
	if r.command.Explain {
		r.command.printNotice(fmt.Sprintf("work: %d matches in %d bytes of %d files, in %v",
			r.total.Count, r.total.BytesScanned, r.total.FilesScanned, r.total.Elapsed.Round(time.Microsecond)))
	}
	return outcome, nil
}
