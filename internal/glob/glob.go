// Package glob matches the globs of scopes and settings. Without a slash a glob
// matches a name at any depth; with one it starts at the workspace folder. A
// glob that matches a folder matches all that is in it.
package glob

import (
	"fmt"
	"strings"

	"github.com/bmatcuk/doublestar/v4"
)

// A Glob is one prepared pattern.
type Glob struct {
	Text string // as the user wrote it
	// Folder is the URI of the one workspace folder that it is for, or empty for all.
	Folder string

	anchored   bool
	folderOnly bool
	match      func(string) bool
}

// Compile prepares a glob.
func Compile(text string) (Glob, error) {
	pattern, folderOnly := strings.CutSuffix(text, "/")
	g := Glob{Text: text, anchored: strings.Contains(text, "/"), folderOnly: folderOnly}
	if name, ok := strings.CutPrefix(pattern, "**/"); ok && !strings.Contains(name, "/") {
		pattern, g.anchored = name, false
	}
	pattern = strings.TrimPrefix(strings.TrimPrefix(pattern, "./"), "/")
	if pattern == "" || !doublestar.ValidatePattern(pattern) {
		return g, fmt.Errorf("%q is not a valid glob", text)
	}
	const special = `*?[{\`
	switch suffix, starred := strings.CutPrefix(pattern, "*"); {
	case !strings.ContainsAny(pattern, special):
		g.match = func(name string) bool { return name == pattern }
	case starred && !g.anchored && !strings.ContainsAny(suffix, special):
		g.match = func(name string) bool { return strings.HasSuffix(name, suffix) }
	default:
		g.match = func(name string) bool { return doublestar.MatchUnvalidated(pattern, name) }
	}
	return g, nil
}

// MatchesEntry reports whether the glob matches this very file or folder, given
// by its path from the workspace folder.
func (g *Glob) MatchesEntry(relative string, isFolder bool) bool {
	if !g.anchored {
		relative = relative[strings.LastIndexByte(relative, '/')+1:]
	}
	return (isFolder || !g.folderOnly) && g.match(relative)
}

// MatchesFile reports whether the glob matches a file or a folder above it.
func (g *Glob) MatchesFile(relative string) bool {
	for end := len(relative); end > 0; end = strings.LastIndexByte(relative[:end], '/') {
		if g.MatchesEntry(relative[:end], end < len(relative)) {
			return true
		}
	}
	return false
}

// A Set is a list of globs.
type Set []Glob

// CompileAll prepares a list of globs.
func CompileAll(texts []string) (set Set, err error) {
	set = make(Set, len(texts))
	for i, text := range texts {
		if set[i], err = Compile(text); err != nil {
			return nil, err
		}
	}
	return set, nil
}

// Equal reports whether two globs were written alike.
func (g Glob) Equal(other Glob) bool { return g.Text == other.Text && g.Folder == other.Folder }
