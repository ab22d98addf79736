package store

import (
	"cmp"
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"
	"time"

	"findls/internal/paths"
	"findls/workspace/internal/roots"
)

const (
	// maxTotalSize bounds the stores of a folder. Those that were used longest ago go first.
	maxTotalSize = 2 << 30
	maxUnused    = 30 * 24 * time.Hour
	// maxUnfinished is how long after its last write a temporary file counts as that of a killed process.
	maxUnfinished = 10 * time.Minute

	unfinishedSuffix = ".tmp"
)

// A Folder is the path of a folder that holds stores. It may hold other files too, which are left alone.
type Folder string

// storeName matches the hash of the roots, the time of the save, and a random number.
var storeName = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^[0-9a-f]+-[0-9a-f]+-[0-9a-f]+\.findls-index(\.tmp)?$`)
})

func rootPaths(layout *roots.Layout) (all []string) {
	for _, root := range layout.Roots {
		all = append(all, root.Path)
	}
	return all
}

func (f Folder) prefixOf(layout *roots.Layout) string {
	hash := sha256.Sum256([]byte(strings.Join(rootPaths(layout), "\x00")))
	return filepath.Join(string(f), fmt.Sprintf("%x-", hash[:8]))
}

func (f Folder) newPath(layout *roots.Layout) string {
	return fmt.Sprintf("%s%016x-%08x.findls-index", f.prefixOf(layout), time.Now().UnixNano(), rand.Uint32())
}

// IsIn reports whether the folder lies in one of some real paths.
func (f Folder) IsIn(folders []string) bool {
	realPath := paths.Real(filepath.ToSlash(string(f)))
	return slices.ContainsFunc(folders, func(folder string) bool { return paths.Within(folder, realPath) })
}

// An Entry is a store, or the temporary file of one.
type Entry struct {
	Path     string
	Size     int64
	LastUsed time.Time
}

// IsUnfinished reports whether the entry is a temporary file.
func (e Entry) IsUnfinished() bool { return strings.HasSuffix(e.Path, unfinishedSuffix) }

// List returns the user's own entries, the last used first. A folder that does not exist has none.
func (f Folder) List() (entries []Entry, err error) {
	listing, err := os.ReadDir(string(f))
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	for _, item := range listing {
		if !item.Type().IsRegular() || !storeName().MatchString(item.Name()) {
			continue
		}
		// Another user's store could hide matches.
		if info, err := item.Info(); err == nil && isOwn(info) {
			entries = append(entries, Entry{Path: filepath.Join(string(f), item.Name()), Size: info.Size(), LastUsed: info.ModTime()})
		}
	}
	slices.SortFunc(entries, func(a, b Entry) int { return b.LastUsed.Compare(a.LastUsed) })
	return entries, err
}

// IsOf reports whether a path is that of a store in this folder, for exactly a layout's roots.
func (f Folder) IsOf(layout *roots.Layout, path string) bool {
	return strings.HasPrefix(path, f.prefixOf(layout)) && !strings.HasSuffix(path, unfinishedSuffix)
}

// Of returns the paths of the stores for exactly a layout's roots, the last saved first.
func (f Folder) Of(layout *roots.Layout) (found []string) {
	entries, _ := f.List() // a folder that cannot be read has no store to use
	for _, e := range entries {
		if f.IsOf(layout, e.Path) {
			found = append(found, e.Path)
		}
	}
	slices.Sort(found)
	slices.Reverse(found)
	return found
}

// Overlapping returns the paths of the other stores that have a root above or below one of a layout's,
// and at most so many files. The largest comes first.
func (f Folder) Overlapping(layout *roots.Layout, maxFiles int) (found []string) {
	overlaps := func(stored string) bool {
		isBelow := func(root roots.Root) bool { return paths.Within(stored, root.Path) }
		return layout.Holds(stored) || slices.ContainsFunc(layout.Roots, isBelow)
	}
	entries, _ := f.List()
	slices.SortStableFunc(entries, func(a, b Entry) int { return cmp.Compare(b.Size, a.Size) })
	for _, e := range entries {
		if e.IsUnfinished() || f.IsOf(layout, e.Path) {
			continue
		}
		if about, err := Describe(e.Path); err == nil && about.Files <= maxFiles && slices.ContainsFunc(about.Roots, overlaps) {
			found = append(found, e.Path)
		}
	}
	return found
}

// RemoveUnlessOtherVersion removes a store, if it can. It spares a store that
// another version of findls wrote, since that version may be installed too.
func RemoveUnlessOtherVersion(path string) {
	if _, err := Describe(path); !errors.Is(err, ErrOtherVersion) {
		_ = os.Remove(path)
	}
}

// Trim removes the stores that are unused, past the total size, or replaced by the one in use.
// What cannot be removed stays for the next time.
func (f Folder) Trim(inUse string) {
	entries, _ := f.List()
	var total int64
	if at := slices.IndexFunc(entries, func(e Entry) bool { return e.Path == inUse }); at >= 0 {
		total = entries[at].Size
		entries = slices.Delete(entries, at, at+1)
	}
	for _, e := range entries {
		age := time.Since(e.LastUsed)
		switch {
		case e.IsUnfinished() && age <= maxUnfinished:
		case hashOf(e.Path) == hashOf(inUse) && e.Path < inUse && !e.IsUnfinished() && age <= maxUnused:
			RemoveUnlessOtherVersion(e.Path)
		case e.IsUnfinished() || age > maxUnused || total+e.Size > maxTotalSize:
			_ = os.Remove(e.Path)
		default:
			total += e.Size
		}
	}
}

// hashOf returns the part of a store's name that stands for its roots.
func hashOf(path string) string {
	hash, _, _ := strings.Cut(filepath.Base(path), "-")
	return hash
}
