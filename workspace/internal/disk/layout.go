// Package disk knows the files under a set of folders: which are searched, what
// they hold, and when they change.
//
// A Catalog keeps a tree of the files in step with the disk, and indexes them
// in the background. A search gets a View, which never changes. A file that the
// index has not caught up with is simply read, so no answer waits for it.
package disk

import (
	"cmp"
	"slices"
	"sync"

	"findls/internal/decode"
	"findls/internal/glob"
	"findls/internal/paths"
)

// Settings say which files are searched and how they are read.
type Settings struct {
	Exclude        glob.Set
	UseIgnoreFiles bool
	FollowSymlinks bool
	MaxFileSize    int64
	CacheSize      int64
	Fallback       *decode.Encoding
	Encodings      []Declared // the first that matches applies
	Poll           bool
}

// Declared is the encoding of the files that match a glob.
type Declared struct {
	Glob     glob.Glob
	Encoding *decode.Encoding
}

// DefaultSettings returns the settings of a user who has set none.
func DefaultSettings() Settings {
	return Settings{UseIgnoreFiles: true, MaxFileSize: 256 << 20, CacheSize: 256 << 20, Fallback: decode.Windows1252}
}

// readsLike reports whether what was read under one set of settings holds under another.
func (s *Settings) readsLike(t *Settings) bool {
	return s.MaxFileSize == t.MaxFileSize && s.CacheSize == t.CacheSize && s.Fallback == t.Fallback &&
		slices.EqualFunc(s.Encodings, t.Encodings, func(a, b Declared) bool {
			return a.Glob.Equal(b.Glob) && a.Encoding == b.Encoding
		})
}

// A Config is what the user asked for. It does not change once in use.
type Config struct {
	Settings
	Folders []string // URIs
}

func (c *Config) equal(d *Config) bool {
	return c.readsLike(&d.Settings) && slices.EqualFunc(c.Exclude, d.Exclude, glob.Glob.Equal) && slices.Equal(c.Folders, d.Folders) &&
		c.UseIgnoreFiles == d.UseIgnoreFiles && c.FollowSymlinks == d.FollowSymlinks && c.Poll == d.Poll
}

// A Root is a folder whose files are searched.
type Root struct {
	URI  string // as the client spells it
	Path string // its real path
}

func (r *Root) uses(g *glob.Glob) bool {
	return g.Folder == "" || g.Folder == r.URI || paths.URIKey(g.Folder) == paths.URIKey(r.URI)
}

// A Layout is a Config with its folders found on disk.
type Layout struct {
	Settings
	Roots []Root // by path, each once

	// The globs of the settings, bound to the roots when they are first needed.
	bindOnce  sync.Once
	exclude   []*Filter
	encodings []*Filter
}

// Resolve finds the folders that are on this machine.
func (c *Config) Resolve() *Layout {
	l := &Layout{Settings: c.Settings}
	for _, uri := range c.Folders {
		if name, ok := paths.FromURI(uri); ok {
			l.Roots = append(l.Roots, Root{uri, paths.Real(name)})
		}
	}
	slices.SortStableFunc(l.Roots, func(a, b Root) int { return cmp.Compare(a.Path, b.Path) })
	l.Roots = slices.CompactFunc(l.Roots, func(a, b Root) bool { return a.Path == b.Path })
	return l
}

// Holds reports whether a path lies in one of the roots.
func (l *Layout) Holds(name string) bool {
	return slices.ContainsFunc(l.Roots, func(root Root) bool { return paths.Within(root.Path, name) })
}

func (l *Layout) bindSettings() {
	l.bindOnce.Do(func() {
		l.exclude = l.Bind(l.Exclude...)
		var globs glob.Set
		for _, declared := range l.Encodings {
			globs = append(globs, declared.Glob)
		}
		l.encodings = l.Bind(globs...)
	})
}

// excludes returns the glob of the exclude setting that matches a file or
// folder itself, or nil.
func (l *Layout) excludes(name string, isFolder bool) *glob.Glob {
	l.bindSettings()
	for _, filter := range l.exclude {
		if filter.matchesEntry(name, isFolder) {
			return &filter.Glob
		}
	}
	return nil
}

// declaresLike reports whether the globs of the encodings setting, which start at
// any root that holds a file, mean the same in two layouts.
func (l *Layout) declaresLike(other *Layout) bool {
	return len(l.Encodings) == 0 || slices.EqualFunc(l.Roots, other.Roots, func(a, b Root) bool { return a.Path == b.Path })
}

func (l *Layout) declaredEncoding(name string) *decode.Encoding {
	if len(l.Encodings) == 0 {
		return nil
	}
	l.bindSettings()
	for i, filter := range l.encodings {
		if filter.Matches(name) {
			return l.Encodings[i].Encoding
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
