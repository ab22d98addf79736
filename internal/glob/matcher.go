package glob

import (
	"os"
	"slices"
	"strings"

	"findls/internal/paths"
)

// A Root is a folder that globs start at.
type Root struct {
	Path       string // its real path, or empty for the files that lie in no folder
	IgnoreCase bool   // the file names in it ignore case
}

// A Matcher is a glob as it applies in one Root. Its methods take paths that are
// relative to that root, unless they say otherwise.
type Matcher struct {
	root     Root
	patterns []pattern
	folded   []pattern // the patterns in lower case, if case is ignored
}

// In returns the glob as it applies in a folder.
func (g *Glob) In(root Root) *Matcher {
	m := &Matcher{root: root}
	for _, alternative := range g.alternatives {
		m.add(g, alternative)
		if !g.isAbsolute(alternative) {
			continue
		}
		if relative, ok := root.relative(alternative); ok {
			m.add(g, relative)
		}
	}
	return m
}

func (m *Matcher) add(g *Glob, alternative string) {
	absolute := g.isAbsolute(alternative)
	m.patterns = append(m.patterns, newPattern(alternative, absolute))
	if g.IgnoreCase || m.root.IgnoreCase {
		m.folded = append(m.folded, newPattern(paths.Fold(alternative), absolute))
	}
}

// anyPattern reports whether a path passes a test with one of the patterns.
func (m *Matcher) anyPattern(relative string, test func(p *pattern, relative string) bool) bool {
	for i := range m.patterns {
		if test(&m.patterns[i], relative) {
			return true
		}
	}
	if m.folded == nil {
		return false
	}
	relative = paths.Fold(relative)
	for i := range m.folded {
		if test(&m.folded[i], relative) {
			return true
		}
	}
	return false
}

// MatchesEntry reports whether the glob matches a file or folder itself, leaving aside
// the folders above it.
func (m *Matcher) MatchesEntry(relative string, isFolder bool) bool {
	return m.anyPattern(relative, func(p *pattern, relative string) bool { return p.matchesEntry(relative, isFolder) })
}

// MatchesFile reports whether the glob matches a file or a folder above it.
func (m *Matcher) MatchesFile(relative string) bool {
	return m.anyPattern(relative, (*pattern).matchesFile)
}

// MatchesOutside reports whether the glob matches a file that lies in no folder,
// given by its absolute path. Only the file's name counts, unless the glob spells
// out the start of that path.
func (m *Matcher) MatchesOutside(name string) bool {
	return m.anyPattern(name, func(p *pattern, name string) bool {
		if p.absolute && strings.Contains(p.lead, "/") && p.matchesFile(strings.TrimLeft(name, "/")) {
			return true
		}
		slashAndName := name[max(0, strings.LastIndexByte(name, '/')):]
		return !p.isRoot && p.matchesEntry(slashAndName, false)
	})
}

// LeadsInto reports whether one of the glob's leads is the given folder or lies below it.
func (m *Matcher) LeadsInto(folder string) bool { return m.anyPattern(folder, (*pattern).leadsInto) }

// MayMatchBelow reports whether the glob could match something inside a folder.
func (m *Matcher) MayMatchBelow(folder string) bool {
	return m.anyPattern(folder, (*pattern).mayMatchBelow)
}

// Leads returns the leads of the anchored patterns, as absolute paths.
func (m *Matcher) Leads() (leads []string) {
	for _, p := range m.patterns {
		if p.anchored && p.lead != "" {
			leads = append(leads, paths.Join(m.root.Path, p.lead))
		}
	}
	return leads
}

// Exists reports whether the glob, read as a path with no wildcard, names something on
// disk.
func (m *Matcher) Exists() bool {
	return slices.ContainsFunc(m.patterns, func(p pattern) bool { return p.exact && exists(paths.Join(m.root.Path, p.lead)) })
}

func exists(name string) bool {
	_, err := os.Lstat(name)
	return err == nil
}
