package disk

import (
	"cmp"
	"context"
	"fmt"
	"io/fs"
	"slices"

	"findls/internal/glob"
	"findls/internal/paths"
	"findls/workspace/internal/ignore"
)

// A Cause is why an entry of a folder is not searched.
type Cause int

// The causes, starting with those that a user most likely wants to hear of.
const (
	Ignored Cause = iota
	Excluded
	Link // one that is not followed
	VersionControl
)

// An Omission is an entry of a searched folder that is left out, with all that is in it.
type Omission struct {
	Path     string
	IsFolder bool
	Cause    Cause
	Glob     *glob.Glob // if it is Excluded

	rule *ignore.Rule // if it is Ignored
}

func (o *Omission) Error() string {
	switch o.Cause {
	case Ignored:
		return "ignored by " + o.rule.String()
	case Excluded:
		return fmt.Sprintf("left out by %q in the exclude setting", o.Glob.Text)
	case Link:
		return o.Path + " is a symbolic link, and the followSymlinks setting is off"
	}
	return "findls leaves out " + paths.Base(o.Path)
}

func (t *tree) omissions() (all []*Omission) {
	for _, f := range t.folders {
		all = append(all, f.omissions...)
	}
	// A workspace folder is searched even if the folder around it leaves it out.
	return slices.DeleteFunc(all, func(o *Omission) bool { return t.roots[o.Path] != nil })
}

// Omissions lists what the searched folders leave out now, by cause and then by path.
func (v *View) Omissions(ctx context.Context) ([]*Omission, error) {
	all, err := v.omissions(ctx)
	slices.SortFunc(all, func(a, b *Omission) int { return cmp.Or(cmp.Compare(a.Cause, b.Cause), cmp.Compare(a.Path, b.Path)) })
	return all, err
}

// maxOmittedEntries bounds how much FindOmitted lists. A folder of dependencies
// can be far larger than the workspace, and a search waits for the answer.
const maxOmittedEntries = 10_000

// FindOmitted returns a path that the glob matches and one of the omissions hides,
// or a nil omission. In large omitted folders it sees only the upper levels, and
// those that the glob spells out.
func (f *Filter) FindOmitted(omissions []*Omission) (name string, by *Omission) {
	type place struct {
		path string
		by   *Omission
	}
	var spelledOut, others []place
	// visit reports whether an entry matches, and otherwise queues it if it is worth listing.
	visit := func(p place, isFolder, isLink bool) bool {
		if f.matchesEntry(p.path, isFolder || isLink) || f.Matches(p.path) {
			return true
		}
		if !isFolder && !isLink {
			return false
		}
		leads, _ := f.fromAnyRoot(p.path, (*glob.Matcher).LeadsInto)
		mayMatch, _ := f.fromAnyRoot(p.path, (*glob.Matcher).MayMatchBelow)
		if leads {
			spelledOut = append(spelledOut, p)
		} else if mayMatch && isFolder && !ignore.IsVersionControl(paths.Base(p.path)) {
			others = append(others, p)
		}
		return false
	}
	for _, o := range omissions {
		if visit(place{o.Path, o}, o.IsFolder, o.Cause == Link) {
			return o.Path, o
		}
	}
	for listed := 0; len(spelledOut) > 0 || len(others) > 0 && listed < maxOmittedEntries; {
		queue := &others
		if len(spelledOut) > 0 {
			queue = &spelledOut
		}
		folder := (*queue)[0]
		*queue = (*queue)[1:]
		listing, _ := readFolder(folder.path) // what cannot be listed explains nothing
		slices.SortFunc(listing, func(a, b fs.DirEntry) int { return cmp.Compare(a.Name(), b.Name()) })
		listed += 1 + len(listing)
		for _, item := range listing {
			p := place{paths.Join(folder.path, item.Name()), folder.by}
			if visit(p, item.IsDir(), item.Type()&fs.ModeSymlink != 0) {
				return p.path, p.by
			}
		}
	}
	return "", nil
}
