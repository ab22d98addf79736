package roots

import (
	"errors"
	"os"
	"path/filepath"
	"slices"

	"findls/internal/paths"
)

// A Refusal is a workspace folder that findls does not index, and why.
type Refusal struct {
	Path string // empty for a folder that is not on this machine
	URI  string
	Err  error
}

var (
	errTooWide = errors.New("a home folder or the root of a disk is not indexed, so only open documents are searched there: open a project folder instead")
	errRemote  = errors.New("it is not a folder on this machine, so only open documents are searched there")
)

// ResolveForIndexing is like Resolve, but it refuses the folders that are not on
// this machine, and those that would mean indexing a home folder or a whole disk.
func (c *Config) ResolveForIndexing() *Layout {
	l := c.Resolve()
	for _, uri := range c.Folders {
		if _, ok := paths.FromURI(uri); !ok {
			l.Refused = append(l.Refused, Refusal{URI: uri, Err: errRemote})
		}
	}
	home, err := os.UserHomeDir()
	if err == nil {
		home = paths.Real(filepath.ToSlash(home))
	}
	isTooWide := func(root Root) bool {
		return paths.Parent(root.Path) == root.Path || paths.Within(root.Path, home)
	}
	for _, root := range l.Roots {
		if isTooWide(root) {
			l.Refused = append(l.Refused, Refusal{Path: root.Path, URI: root.URI, Err: errTooWide})
		}
	}
	l.Roots = slices.DeleteFunc(l.Roots, isTooWide)
	return l
}
