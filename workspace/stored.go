package workspace

import (
	"errors"
	"os"
	"path/filepath"
	"time"

	"findls/workspace/internal/store"
)

// UserCacheDir returns the usual value for Config.CacheDir: a folder in [os.UserCacheDir].
func UserCacheDir() (string, error) {
	folder, err := os.UserCacheDir()
	if err != nil {
		return "", err
	}
	return filepath.Join(folder, "findls"), nil
}

// A StoredIndex is a file in a Config.CacheDir.
type StoredIndex struct {
	Path     string
	Size     int64
	LastUsed time.Time
	Folders  []string // the paths of the workspace's folders
	Files    int
	Err      error // why the index cannot be used; Folders and Files are then unknown
}

// StoredIndexes lists the indexes in a folder, the last used first. Each may be deleted at any time.
func StoredIndexes(cacheDir string) (all []StoredIndex, err error) {
	entries, err := store.Folder(cacheDir).List()
	for _, e := range entries {
		about, err := store.Describe(e.Path)
		if e.IsUnfinished() {
			about, err = store.About{}, errors.New("it is being saved, or its saving was cut short")
		}
		all = append(all, StoredIndex{Path: e.Path, Size: e.Size, LastUsed: e.LastUsed, Folders: about.Roots, Files: about.Files, Err: err})
	}
	return all, err
}
