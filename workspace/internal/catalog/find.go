package catalog

import (
	"iter"
	"slices"
	"strings"
	"sync"

	"findls/internal/paths"
	"findls/workspace/internal/tree"
)

// A findCache remembers which file FindFile last found for each key. A scope stays
// the same while its user types a query, so that file nearly always passes again.
type findCache struct {
	mu    sync.Mutex
	byKey map[string]string
}

const maxFindCacheKeys = 256

func (c *findCache) get(key string) string {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.byKey[key]
}

func (c *findCache) put(key, name string) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.byKey == nil || len(c.byKey) >= maxFindCacheKeys {
		c.byKey = map[string]string{}
	}
	c.byKey[key] = name
}

// FindFile returns the path of some file that passes a test, or "". It looks below
// the given folders, or everywhere if they are nil. The key only makes it quicker:
// the file that was last found with the same key is tested first.
func (v *View) FindFile(key string, folders []string, test func(name string) bool) string {
	last := v.lastFound.get(key)
	_, inView := tree.SearchFiles(v.files, last)
	inFolders := folders == nil || slices.ContainsFunc(folders, func(folder string) bool { return paths.Within(folder, last) })
	if inView && inFolders && test(last) {
		return last
	}
	for name := range v.Paths(folders) {
		if test(name) {
			v.lastFound.put(key, name)
			return name
		}
	}
	return ""
}

// Paths yields the paths of the files below the given folders, or of all files if they are nil.
func (v *View) Paths(folders []string) iter.Seq[string] {
	return func(yield func(string) bool) {
		var runs [][]*tree.File
		if folders == nil {
			runs = append(runs, v.files)
		}
		for _, folder := range folders {
			runs = append(runs, v.filesBelow(folder))
		}
		for _, run := range runs {
			for _, file := range run {
				if !yield(file.Path) {
					return
				}
			}
		}
	}
}

func (v *View) filesBelow(folder string) []*tree.File {
	// In byte order, the paths that start with "a/" lie between "a/" and "a0".
	const afterSlash = string('/' + 1)
	prefix := paths.Join(folder, "")
	from, _ := tree.SearchFiles(v.files, prefix)
	to, _ := tree.SearchFiles(v.files, strings.TrimSuffix(prefix, "/")+afterSlash)
	return v.files[from:to]
}
