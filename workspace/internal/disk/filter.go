package disk

import (
	"context"
	"runtime"
	"slices"
	"sync"

	"findls/internal/glob"
	"findls/internal/paths"
)

// A Filter is a glob bound to the roots of a layout. It takes absolute paths.
type Filter struct {
	Glob glob.Glob

	roots   []boundRoot
	outside *glob.Matcher // nil if the glob is for one folder
}

type boundRoot struct {
	path    string
	matcher *glob.Matcher // nil if the glob is for another folder
}

// ignoresCase is replaced by tests, which may have no such disk.
var ignoresCase = paths.IgnoresCase

// Bind returns a Filter for each glob.
func (l *Layout) Bind(globs ...glob.Glob) []*Filter {
	if len(globs) == 0 {
		return nil
	}
	filters := make([]*Filter, len(globs))
	for i, g := range globs {
		filters[i] = &Filter{Glob: g}
		if g.Folder == "" { // with no folder to ask, go by the system's habit
			filters[i].outside = g.In(glob.Root{IgnoreCase: runtime.GOOS == "windows" || runtime.GOOS == "darwin"})
		}
	}
	for _, root := range l.Roots {
		start := glob.Root{Path: root.Path, IgnoreCase: ignoresCase(root.Path)}
		for _, f := range filters {
			bound := boundRoot{path: root.Path}
			if root.uses(&f.Glob) {
				bound.matcher = f.Glob.In(start)
			}
			f.roots = append(f.roots, bound)
		}
	}
	return filters
}

// fromAnyRoot tests a path as it is seen from each root that holds it, and says whether one does.
func (f *Filter) fromAnyRoot(name string, test func(m *glob.Matcher, relative string) bool) (passed, inside bool) {
	for _, root := range f.roots {
		if relative, ok := paths.Relative(root.path, name); ok {
			inside = true
			if root.matcher != nil && test(root.matcher, relative) {
				return true, true
			}
		}
	}
	return false, inside
}

// Matches reports whether the glob matches a file or a folder above it.
func (f *Filter) Matches(name string) bool {
	matches, inside := f.fromAnyRoot(name, (*glob.Matcher).MatchesFile)
	return matches || !inside && f.outside != nil && f.outside.MatchesOutside(name)
}

// matchesEntry reports whether the glob matches this very file or folder in a root.
func (f *Filter) matchesEntry(name string, isFolder bool) bool {
	matches, _ := f.fromAnyRoot(name, func(m *glob.Matcher, relative string) bool { return m.MatchesEntry(relative, isFolder) })
	return matches
}

// LikelyFolders returns folders in which the glob probably has a match, if it has any.
func (f *Filter) LikelyFolders() []string {
	folders := []string{}
	for _, root := range f.roots {
		if root.matcher == nil {
			continue
		}
		for _, lead := range root.matcher.Leads() {
			folders = append(folders, lead)
			if parent := paths.Parent(lead); parent != root.path { // the lead may be a file, or half a name
				folders = append(folders, parent)
			}
		}
	}
	slices.Sort(folders)
	return slices.Compact(folders)
}

// Exists reports whether the glob is the very path of something in a root, searched or not.
func (f *Filter) Exists() bool {
	return slices.ContainsFunc(f.roots, func(root boundRoot) bool { return root.matcher != nil && root.matcher.Exists() })
}

// PathChecker returns a test of whether a glob matches a real file or folder,
// whatever the exclude setting says. A name that may lie at any depth takes a
// listing of the workspace, which is made once.
func (c *Config) PathChecker(ctx context.Context) func(glob.Glob) bool {
	config := *c
	config.Exclude = nil
	layout := sync.OnceValue(func() *Layout {
		served, _ := servedLayout(&config)
		return served
	})
	list := sync.OnceValues(func() (*View, error) { return Walk(ctx, layout()) })
	return func(g glob.Glob) bool {
		filter := layout().Bind(g)[0]
		if filter.Exists() {
			return true
		}
		view, err := list()
		return err == nil && view.FindFile(g.Text, nil, filter.Matches) != ""
	}
}
