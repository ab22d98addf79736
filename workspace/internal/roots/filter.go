package roots

import (
	"runtime"
	"slices"

	"findls/internal/glob"
	"findls/internal/paths"
)

// A Filter is a glob bound to the roots of a layout. It takes absolute paths.
type Filter struct {
	Glob glob.Glob

	roots []boundRoot
	// outside matches the paths that lie in no root. It is nil if the glob is for one folder.
	outside *glob.Matcher
}

// A boundRoot is the glob as it applies in one root.
type boundRoot struct {
	path    string
	matcher *glob.Matcher // nil if the glob is for another folder
}

// ignoresCase is replaced by tests, whose machine may have no disk that ignores case.
var ignoresCase = paths.IgnoresCase

// usuallyIgnoresCase applies to the paths in no root, for which no disk is probed.
const usuallyIgnoresCase = runtime.GOOS == "windows" || runtime.GOOS == "darwin"

// Bind returns a Filter for each glob.
func (l *Layout) Bind(globs ...glob.Glob) []*Filter {
	if len(globs) == 0 {
		return nil
	}
	filters := make([]*Filter, len(globs))
	for i, g := range globs {
		filters[i] = &Filter{Glob: g}
		if g.Folder == "" {
			filters[i].outside = g.In(glob.Root{IgnoreCase: usuallyIgnoresCase})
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

// fromAnyRoot tests a path relative to each root that holds it. It reports whether
// any of the tests passed, and whether the path is inside any root at all.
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
	if inside {
		return matches
	}
	return f.outside != nil && f.outside.MatchesOutside(name)
}

// MatchesEntry reports whether the glob matches this very file or folder in a root.
func (f *Filter) MatchesEntry(name string, isFolder bool) bool {
	matches, _ := f.fromAnyRoot(name, func(m *glob.Matcher, relative string) bool {
		return m.MatchesEntry(relative, isFolder)
	})
	return matches
}

// LeadsInto reports whether the glob spells out the way to a folder, as a/b/*.c does to a/b.
func (f *Filter) LeadsInto(folder string) bool {
	leads, _ := f.fromAnyRoot(folder, (*glob.Matcher).LeadsInto)
	return leads
}

// MayMatchBelow reports whether the glob could match something inside a folder.
func (f *Filter) MayMatchBelow(folder string) bool {
	mayMatch, _ := f.fromAnyRoot(folder, (*glob.Matcher).MayMatchBelow)
	return mayMatch
}

// LikelyFolders returns folders in which the glob probably has a match, if it has
// any: those that it spells out before its first wildcard. The list is never nil.
func (f *Filter) LikelyFolders() []string {
	folders := []string{}
	for _, root := range f.roots {
		if root.matcher == nil {
			continue
		}
		for _, prefix := range root.matcher.Leads() {
			folders = append(folders, prefix)
			// The prefix may name a file, or end in the middle of a name.
			if parent := paths.Parent(prefix); parent != root.path {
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
