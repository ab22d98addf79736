package disk

import (
	"errors"
	"os"
	"path/filepath"
	"slices"

	"findls/internal/paths"
)

var (
	errTooWide = errors.New("a home folder or the root of a disk is not indexed, so only open documents are searched there: open a project folder instead")
	errRemote  = errors.New("it is not a folder on this machine, so only open documents are searched there")
)

// servedLayout resolves a config, and sets aside the folders that would mean
// indexing a whole disk, or that are not on one.
func servedLayout(config *Config) (layout *Layout, refused []Problem) {
	for _, uri := range config.Folders {
		if _, ok := paths.FromURI(uri); !ok {
			refused = append(refused, Problem{URI: uri, Err: errRemote, Refused: true})
		}
	}
	home, err := os.UserHomeDir()
	if err == nil {
		home = paths.Real(filepath.ToSlash(home))
	}
	layout = config.Resolve()
	layout.Roots = slices.DeleteFunc(layout.Roots, func(root Root) bool {
		tooWide := paths.Parent(root.Path) == root.Path || paths.Within(root.Path, home)
		if tooWide {
			refused = append(refused, Problem{Path: root.Path, URI: root.URI, Err: errTooWide, Refused: true})
		}
		return tooWide
	})
	return layout, refused
}
