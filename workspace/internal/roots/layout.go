package roots

import (
	"cmp"
	"slices"
	"sync"

	"findls/internal/decode"
	"findls/internal/glob"
	"findls/internal/paths"
)

// A Root is a folder whose files are searched.
type Root struct {
	URI  string // as the client spells it
	Path string // its real path
}

// uses reports whether a glob is meant for this root: it is for all folders, or for this one.
func (r *Root) uses(g *glob.Glob) bool {
	return g.Folder == "" || g.Folder == r.URI || paths.URIKey(g.Folder) == paths.URIKey(r.URI)
}

// A Layout is a Config with its folders found on disk.
type Layout struct {
	Settings Settings
	Folders  []string  // the URIs of the config
	Roots    []Root    // sorted by path, each once
	Refused  []Refusal // set by ResolveForIndexing

	// The globs of the settings are bound to the roots when they are first needed.
	bindOnce  sync.Once
	exclude   []*Filter
	encodings []*Filter // one for each of Settings.Encodings
}

// Resolve finds the folders that are on this machine.
func (c *Config) Resolve() *Layout {
	l := &Layout{Settings: c.Settings, Folders: c.Folders}
	for _, uri := range c.Folders {
		if name, ok := paths.FromURI(uri); ok {
			l.Roots = append(l.Roots, Root{URI: uri, Path: paths.Real(name)})
		}
	}
	slices.SortStableFunc(l.Roots, func(a, b Root) int { return cmp.Compare(a.Path, b.Path) })
	l.Roots = slices.CompactFunc(l.Roots, samePath)
	return l
}

func samePath(a, b Root) bool { return a.Path == b.Path }

// Holds reports whether a path lies in one of the roots.
func (l *Layout) Holds(name string) bool {
	return slices.ContainsFunc(l.Roots, func(root Root) bool { return paths.Within(root.Path, name) })
}

func (l *Layout) bindSettings() {
	l.bindOnce.Do(func() {
		l.exclude = l.Bind(l.Settings.Exclude...)
		var globs glob.Set
		for _, rule := range l.Settings.Encodings {
			globs = append(globs, rule.Glob)
		}
		l.encodings = l.Bind(globs...)
	})
}

// ExcludedBy returns the glob of the exclude setting that matches this very file
// or folder, or nil. It does not look at the folders above it.
func (l *Layout) ExcludedBy(name string, isFolder bool) *glob.Glob {
	l.bindSettings()
	for _, filter := range l.exclude {
		if filter.MatchesEntry(name, isFolder) {
			return &filter.Glob
		}
	}
	return nil
}

// ReadsLike reports whether what was read under another layout is still valid under this one.
func (l *Layout) ReadsLike(other *Layout) bool {
	if !l.Settings.readsLike(&other.Settings) {
		return false
	}
	// The globs of the encodings setting start at the roots, so other roots change what they match.
	return len(l.Settings.Encodings) == 0 || slices.EqualFunc(l.Roots, other.Roots, samePath)
}

// DeclaredEncoding returns the encoding that the settings give a file, or nil.
func (l *Layout) DeclaredEncoding(name string) *decode.Encoding {
	if len(l.Settings.Encodings) == 0 {
		return nil
	}
	l.bindSettings()
	for i, filter := range l.encodings {
		if filter.Matches(name) {
			return l.Settings.Encodings[i].Encoding
		}
	}
	return nil
}

// URI returns the URI of a path, spelled from the innermost root that holds it.
func (l *Layout) URI(name string) string {
	for _, root := range slices.Backward(l.Roots) {
		if relative, ok := paths.Relative(root.Path, name); ok {
			return paths.JoinURI(root.URI, relative)
		}
		if name == root.Path {
			return root.URI
		}
	}
	return paths.ToURI(name)
}
