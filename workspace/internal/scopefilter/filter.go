// Package scopefilter says which paths the folders and globs of a search let through.
package scopefilter

import (
	"net/url"
	"slices"
	"strings"

	"findls/internal/paths"
	"findls/workspace/internal/roots"
)

// A Filter is the part of a search's scope that goes by paths alone.
type Filter struct {
	Layout           *roots.Layout
	Include, Exclude []*roots.Filter // the globs, bound to the layout
	Folders          []string        // if not nil, only the paths in these count
}

// HasGlobs reports whether there is any glob.
func (f *Filter) HasGlobs() bool { return len(f.Include)+len(f.Exclude) > 0 }

// InFolders reports whether a path lies in one of the folders, or there are none.
func (f *Filter) InFolders(name string) bool {
	return f.Folders == nil || slices.ContainsFunc(f.Folders, func(folder string) bool { return paths.Within(folder, name) })
}

// PassesGlobs reports whether a path is included, and not excluded.
func (f *Filter) PassesGlobs(name string) bool { return f.IsIncluded(name) && f.IsNotExcluded(name) }

// IsIncluded reports whether an include glob matches a path, or there is none.
func (f *Filter) IsIncluded(name string) bool {
	return len(f.Include) == 0 || FirstMatch(f.Include, name) != nil
}

// IsNotExcluded reports whether no exclude glob matches a path.
func (f *Filter) IsNotExcluded(name string) bool { return FirstMatch(f.Exclude, name) == nil }

// FirstMatch returns the first glob that matches a file, or nil.
func FirstMatch(globs []*roots.Filter, name string) *roots.Filter {
	for _, g := range globs {
		if g.Matches(name) {
			return g
		}
	}
	return nil
}

// A Text is a document or a file that the client has named.
type Text struct {
	Path string // under which it is searched
	URI  string // as the client gave it
}

// AnyName reports whether a text passes a test under any of its names. A text that was
// opened through a link goes by the name that the client gave. If the link leads to a
// file of the workspace, that file's name counts too, since the text must stay to hide it.
func (f *Filter) AnyName(text Text, test func(name string) bool) bool {
	given, isLocal := paths.FromURI(text.URI)
	if !isLocal || given == text.Path {
		return test(text.Path)
	}
	if folder, ok := paths.Entering(f.Layout.Holds, paths.Parent(given)); ok {
		given = paths.Join(folder, paths.Base(given))
	}
	isLinked := paths.Links{}.On(given)
	if !isLinked { // the name is just spelled in another case
		return test(text.Path)
	}
	return test(given) || f.Layout.Holds(text.Path) && test(text.Path)
}

// virtualPrefix starts a virtual path. No real path starts with it, and it sorts last.
const virtualPrefix = "\xff"

// VirtualPath stands in for the path of a document that has none. It sorts after
// all real ones, and ends in the document's name, for globs and languages.
func VirtualPath(uri string) string {
	_, name, _ := strings.Cut(uri, ":")
	name, _, _ = strings.Cut(name, "?")
	if unescaped, err := url.PathUnescape(name); err == nil {
		name = unescaped
	}
	return virtualPrefix + uri + "/" + paths.Base(name)
}

// IsVirtual reports whether a path is from VirtualPath.
func IsVirtual(name string) bool { return strings.HasPrefix(name, virtualPrefix) }
