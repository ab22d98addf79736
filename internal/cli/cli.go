// Package cli runs one search and prints it, for findls find.
package cli

import (
	"context"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"findls/internal/disk"
	"findls/internal/fileuri"
	"findls/internal/glob"
	"findls/internal/paths"
	"findls/internal/scope"
	"findls/internal/search"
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
	Paths            []string // none for the current folder
	Include, Exclude glob.Set
	Settings         disk.Settings

	Format   Format
	Explain  bool
	Color    bool
	Terminal bool // Out is one, so control characters are escaped
	Out      io.Writer
	Notices  io.Writer
}

// An Outcome decides the exit code.
type Outcome struct {
	Found      bool
	Incomplete bool // something could not be read
}

// Run searches and prints.
func (c *Command) Run(ctx context.Context) (Outcome, error) {
	if c.Explain {
		plan, err := search.Explain(c.Query)
		if err != nil {
			return Outcome{}, err
		}
		c.remark(strings.Split(strings.TrimSpace(plan), "\n")...)
	}
	targets, err := resolve(c.Paths)
	if err != nil {
		return Outcome{}, err
	}
	request := search.Request{
		Query: c.Query, Scope: scope.Scope{Include: c.Include, Exclude: c.Exclude},
		CountOnly: c.Format == Counts || c.Format == Names,
		Previews:  map[Format]search.PreviewMode{Lines: search.WholeLines, JSON: search.ShortPreviews}[c.Format],
	}
	for name := range targets {
		request.Scope.URIs = append(request.Scope.URIs, fileuri.FromPath(name))
	}
	slices.Sort(request.Scope.URIs)

	p := newPrinter(c, targets)
	summary, err := search.Find(ctx, scope.Snapshot{Config: &disk.Config{Settings: c.Settings}}, request, p.add)
	if err == nil {
		err = p.finish()
	}
	if err != nil {
		return Outcome{}, err
	}
	outcome := Outcome{Found: summary.Count > 0}
	for _, notice := range summary.Notices {
		c.remark("findls: " + settingsAsFlags.Replace(notice.Message))
		outcome.Incomplete = outcome.Incomplete || notice.Kind == scope.Unreadable
	}
	if c.Explain {
		c.remark(fmt.Sprintf("work: %d matches in %d bytes of %d files, in %v",
			summary.Count, summary.BytesScanned, summary.FilesScanned, summary.Elapsed.Round(time.Microsecond)))
	}
	return outcome, nil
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

// targets maps the absolute path of each argument to how it was typed.
type targets map[string]string

func resolve(arguments []string) (targets, error) {
	if len(arguments) == 0 {
		here, err := filepath.Abs(".")
		return targets{filepath.ToSlash(here): ""}, err
	}
	t := targets{}
	for _, argument := range arguments {
		name := argument
		if slices.Contains(strings.Split(filepath.ToSlash(name), "/"), "..") {
			name = parentsResolved(name)
		}
		name, err := filepath.Abs(name)
		if err != nil {
			return nil, err
		}
		name, _ = fileuri.ToPath(fileuri.FromPath(filepath.ToSlash(name))) // spelled as results will be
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
	name, _ := fileuri.ToPath(uri)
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
