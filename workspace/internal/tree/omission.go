package tree

import (
	"cmp"
	"fmt"
	"io/fs"
	"slices"

	"findls/internal/glob"
	"findls/internal/paths"
	"findls/workspace/internal/ignore"
	"findls/workspace/internal/roots"
)

// A Cause is why an entry of a folder is not searched.
type Cause int

// The causes, starting with those that a user most likely wants to hear of.
const (
	Ignored        Cause = iota // by an ignore file
	Excluded                    // by the exclude setting
	UnfollowedLink              // the followSymlinks setting is off
	VersionControl              // such as .git
)

// An Omission is an entry of a searched folder that is left out, with all that is in it.
type Omission struct {
	Path     string
	IsFolder bool
	Cause    Cause
	Glob     *glob.Glob // if the cause is Excluded

	rule *ignore.Rule // if the cause is Ignored
}

func (o *Omission) Error() string {
	switch o.Cause {
	case Ignored:
		return "ignored by " + o.rule.String()
	case Excluded:
		return fmt.Sprintf("left out by %q in the exclude setting", o.Glob.Text)
	case UnfollowedLink:
		return o.Path + " is a symbolic link, and the followSymlinks setting is off"
	}
	return "findls leaves out " + paths.Base(o.Path)
}

// Omissions lists what the folders of the tree leave out, sorted by cause and then by path.
func (t *Tree) Omissions() (all []*Omission) {
	for _, f := range t.folders {
		all = append(all, f.omissions...)
	}
	// A workspace folder is searched even if the folder around it leaves it out.
	all = slices.DeleteFunc(all, func(o *Omission) bool { return t.roots[o.Path] != nil })
	slices.SortFunc(all, func(a, b *Omission) int { return cmp.Or(cmp.Compare(a.Cause, b.Cause), cmp.Compare(a.Path, b.Path)) })
	return all
}

// maxOmittedEntries bounds how much FindOmitted lists. A folder such as node_modules
// can be far larger than the workspace, and a search waits for the answer.
const maxOmittedEntries = 10_000

// FindOmitted returns a path that a glob matches, and the omission that hides it. The
// omission is nil if it finds none. It searches breadth first, and in a large omitted
// folder it sees only the upper levels and the subfolders that the glob spells out.
func FindOmitted(filter *roots.Filter, omissions []*Omission) (name string, by *Omission) {
	s := omittedSearch{filter: filter}
	for _, o := range omissions {
		if s.visit(omittedPath{path: o.Path, by: o}, o.IsFolder, o.Cause == UnfollowedLink) {
			return o.Path, o
		}
	}
	for parent, ok := s.nextFolder(); ok; parent, ok = s.nextFolder() {
		listing, _ := readFolder(parent.path) // what cannot be listed explains nothing
		slices.SortFunc(listing, func(a, b fs.DirEntry) int { return cmp.Compare(a.Name(), b.Name()) })
		s.listed += 1 + len(listing)
		for _, item := range listing {
			child := omittedPath{path: paths.Join(parent.path, item.Name()), by: parent.by}
			if s.visit(child, item.IsDir(), paths.TypeOf(item)&fs.ModeSymlink != 0) {
				return child.path, child.by
			}
		}
	}
	return "", nil
}

// An omittedPath is an omission's own path, or one below it.
type omittedPath struct {
	path string
	by   *Omission
}

// An omittedSearch holds the folders that FindOmitted has yet to list.
type omittedSearch struct {
	filter     *roots.Filter
	spelledOut []omittedPath // those that the glob names; they come first, and have no bound
	others     []omittedPath
	listed     int // how many entries the search has seen
}

// visit reports whether the glob matches an entry. An entry that
// does not match is queued if there may be a match below it.
func (s *omittedSearch) visit(p omittedPath, isFolder, isLink bool) bool {
	mayBeFolder := isFolder || isLink
	if s.filter.MatchesEntry(p.path, mayBeFolder) || s.filter.Matches(p.path) {
		return true
	}
	switch {
	case mayBeFolder && s.filter.LeadsInto(p.path):
		s.spelledOut = append(s.spelledOut, p)
	case isFolder && s.filter.MayMatchBelow(p.path) && !ignore.IsVersionControl(paths.Base(p.path)):
		s.others = append(s.others, p)
	}
	return false
}

func (s *omittedSearch) nextFolder() (next omittedPath, ok bool) {
	switch {
	case len(s.spelledOut) > 0:
		next = s.spelledOut[0]
		s.spelledOut = s.spelledOut[1:]
	case len(s.others) > 0 && s.listed < maxOmittedEntries:
		next = s.others[0]
		s.others = s.others[1:]
	default:
		return omittedPath{}, false
	}
	return next, true
}
