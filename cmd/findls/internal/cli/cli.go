// Package cli runs one search and prints it, for findls find.
package cli

import (
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"findls/internal/paths"
	"findls/search"
	"findls/workspace"
	"findls/workspace/rope"
)

// A Format is a way of printing results.
type Format int

// The formats.
const (
	Lines Format = iota
	Counts
	Names
	JSON
)

// A Command is a search and how to print it.
type Command struct {
	Query            search.Query
	Paths            []string // none for the current folder; "-" is In
	Include, Exclude []workspace.Glob
	Config           workspace.Config // with no folders: the paths are listed for this search alone
	In               *os.File

	Format     Format
	MaxColumns int // in the format Lines, longer lines are omitted; 0 for no limit
	Explain    bool
	Color      bool
	Terminal   bool // Out is one, so control characters are escaped
	Out        io.Writer
	Notices    io.Writer
}

// An Outcome decides the exit code.
type Outcome struct {
	Found      bool
	Incomplete bool // something could not be read
}

// Run searches and prints.
func (c *Command) Run(ctx context.Context) (Outcome, error) {
	if len(c.Paths) > 0 {
		return c.run(ctx)
	}
	// Look before the search, which a closed pipe may end, and after it for data that was late.
	started := time.Now()
	if dataWaits(c.In, started) {
		c.remark(unreadStdin)
		return c.run(ctx)
	}
	outcome, err := c.run(ctx)
	if err == nil && dataWaits(c.In, started.Add(pipeGrace)) {
		c.remark(unreadStdin)
	}
	return outcome, err
}

func (c *Command) run(ctx context.Context) (Outcome, error) {
	readsStdin := slices.Contains(c.Paths, stdinArgument)
	if c.Explain || readsStdin { // a bad pattern must not wait for the end of the input
		plan, err := search.Explain(c.Query)
		if err != nil {
			return Outcome{}, err
		}
		if c.Explain {
			c.remark(strings.Split(strings.TrimSpace(plan), "\n")...)
		}
	}
	targets, err := resolve(c.Paths)
	if err != nil {
		return Outcome{}, err
	}
	w := workspace.New(workspace.Events{})
	defer w.Stop()
	if err := w.Configure(c.Config); err != nil {
		return Outcome{}, err
	}
	p := newPrinter(c, targets)
	var total search.Summary
	if len(targets) > 0 {
		if err := c.searchFiles(ctx, w.Snapshot(), p, &total); err != nil {
			return Outcome{}, err
		}
	}
	if readsStdin {
		if err := c.searchStdin(ctx, w, p, &total); err != nil {
			return Outcome{}, err
		}
	}
	if err := p.finish(); err != nil {
		return Outcome{}, err
	}

	outcome := Outcome{Found: total.Count > 0}
	for _, notice := range slices.Concat(total.Notices, p.notices) {
		c.remark("findls: " + settingsAsFlags.Replace(notice.Message))
		outcome.Incomplete = outcome.Incomplete || notice.Kind == workspace.NoticeUnreadable
	}
	if c.Explain {
		c.remark(fmt.Sprintf("work: %d matches in %d bytes of %d files, in %v",
			total.Count, total.BytesScanned, total.FilesScanned, total.Elapsed.Round(time.Microsecond)))
	}
	return outcome, nil
}

func (c *Command) searchFiles(ctx context.Context, snapshot workspace.Snapshot, p *printer, total *search.Summary) error {
	files := workspace.Scope{Include: c.Include, Exclude: c.Exclude}
	for name := range p.targets {
		files.URIs = append(files.URIs, paths.ToURI(name))
	}
	slices.Sort(files.URIs)
	p.readText = textReader(ctx, snapshot)
	summary, err := search.Find(ctx, snapshot, c.request(files), p.add)
	addSummary(total, summary)
	return err
}

// searchStdin is a search of its own because, as in ripgrep, globs do not apply to it.
func (c *Command) searchStdin(ctx context.Context, w *workspace.Workspace, p *printer, total *search.Summary) error {
	stdin := readStdin(c.In, c.Config)
	if stdin.document == nil {
		total.Notices = append(total.Notices, stdin.notices...)
		return nil
	}
	w.Open(*stdin.document)
	snapshot := w.Snapshot()
	p.readText = textReader(ctx, snapshot)
	summary, err := search.Find(ctx, snapshot, c.request(workspace.Scope{URIs: []string{stdinName}}), func(files []search.File) error {
		for i := range files { // it is searched as a document, but printed as a file
			files[i].Version = nil
			files[i].LoneCR = stdin.loneCR
		}
		return p.add(files)
	})
	addSummary(total, summary)
	total.Notices = append(total.Notices, stdin.notices...)
	return err
}

func (c *Command) request(s workspace.Scope) search.Request {
	request := search.Request{Query: c.Query, Scope: s}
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

func textReader(ctx context.Context, snapshot workspace.Snapshot) func(uri string) (rope.Rope, error) {
	return func(uri string) (rope.Rope, error) {
		return snapshot.Text(ctx, uri)
	}
}

func addSummary(total *search.Summary, summary search.Summary) {
	total.Count += summary.Count
	total.FilesScanned += summary.FilesScanned
	total.BytesScanned += summary.BytesScanned
	total.Elapsed += summary.Elapsed
	for _, notice := range summary.Notices {
		if !slices.Contains(total.Notices, notice) { // each search gives the pattern's hints
			total.Notices = append(total.Notices, notice)
		}
	}
}

var settingsAsFlags = strings.NewReplacer(
	"the maxFileSize setting", "--max-filesize",
	"set encodings or fallbackEncoding", "use --encoding or --fallback-encoding",
)

func (c *Command) remark(lines ...string) {
	for _, line := range lines {
		_, _ = c.Notices.Write(append(appendEscaped(nil, []byte(line)), '\n')) // there is nowhere left to report a failure
	}
}

// targets maps the absolute path of each file or folder argument to how it was typed.
type targets map[string]string

func resolve(arguments []string) (targets, error) {
	if len(arguments) == 0 {
		here, err := filepath.Abs(".")
		return targets{filepath.ToSlash(here): ""}, err
	}
	t := targets{}
	for _, argument := range arguments {
		if argument == stdinArgument {
			continue
		}
		name := argument
		if slices.Contains(strings.Split(filepath.ToSlash(name), "/"), "..") {
			name = parentsResolved(name)
		}
		name, err := filepath.Abs(name)
		if err != nil {
			return nil, err
		}
		name, _ = paths.FromURI(paths.ToURI(filepath.ToSlash(name))) // spelled as results will be
		t[name] = argument
	}
	return t, nil
}

// parentsResolved follows .. as the system does. Read as text, it would lead to
// the wrong folder after a link.
func parentsResolved(name string) string {
	if here, err := filepath.Abs("."); err == nil && !filepath.IsAbs(name) {
		name = here + string(filepath.Separator) + name
	}
	if resolved, err := filepath.EvalSymlinks(name); err == nil {
		return resolved
	}
	return name
}

// display spells a result's path from the argument that led to it.
func (t targets) display(uri string) string {
	if uri == stdinName {
		return stdinName
	}
	name, _ := paths.FromURI(uri)
	for above := name; ; above = paths.Parent(above) {
		typed, ok := t[above]
		relative, _ := paths.Relative(above, name)
		switch {
		case ok && (relative == "" || typed == ""):
			return typed + filepath.FromSlash(relative)
		case ok:
			return strings.TrimSuffix(typed, string(filepath.Separator)) + filepath.FromSlash("/"+relative)
		case above == paths.Parent(above):
			return filepath.FromSlash(name)
		}
	}
}
