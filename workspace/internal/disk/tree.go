package disk

import (
	"cmp"
	"maps"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"findls/internal/paths"
	"findls/workspace/internal/ignore"
	"findls/workspace/internal/watch"
)

// A tree is the searched files and the folders that lead to them. Each real
// folder and file is in it once, however many roots and links reach it.
type tree struct {
	layout  *Layout
	refused []Problem
	roots   map[string]*folder
	links   map[string]*mount // followed links, by path
	watcher *watch.Watcher    // nil if nothing is watched
	// starved says that a read failed for want of descriptors or memory. No event
	// will say when it can succeed.
	starved atomic.Bool
	// witnesses outlive the views that share them.
	witnesses witnesses

	mu        sync.Mutex         // guards the rest while a walk runs in parallel
	folders   map[string]*folder // by real path
	guards    map[string]guard
	pass      int // counts walks of the whole tree
	count     int // of files
	exhausted error
	// What has happened since the catalog last looked.
	retired  []*File
	reshaped bool // the next View differs
	changed  bool // and not just in its bookkeeping
}

type folder struct {
	path, realPath string
	inherited      ignore.Rules
	rules          ignore.Rules
	entries        []entry // by key
	omissions      []*Omission
	problems       []Problem
	pass           int
}

// An entry is a file or a folder. Its key is its name, and for a folder a slash,
// which makes a walk in key order one in path order.
type entry struct {
	key    string
	file   *File
	folder *folder
}

func compareKeys(a, b entry) int { return cmp.Compare(a.key, b.key) }

func (f *folder) find(key string) *entry {
	if at, found := slices.BinarySearchFunc(f.entries, entry{key: key}, compareKeys); found {
		return &f.entries[at]
	}
	return nil
}

// A guard is the last stamp of a path that matters and that no watch covers: a
// root, a link's target, a rule file outside the tree.
type guard struct {
	stamp        stamp
	identityOnly bool
	unlisted     bool // a folder that could not be listed, nor watched
}

func newTree() *tree {
	return &tree{layout: &Layout{}, roots: map[string]*folder{}, folders: map[string]*folder{}, guards: map[string]guard{}}
}

func (t *tree) guard(name string, identityOnly bool) {
	now := time.Now()
	g := guard{stamp: stampOf(name), identityOnly: identityOnly}
	if g.identityOnly = identityOnly || g.stamp.kind != regular; !g.identityOnly && g.stamp.unsettled(now) {
		g.stamp.size = -1 // so that it is looked at again
	}
	t.mu.Lock()
	defer t.mu.Unlock()
	if _, known := t.guards[name]; !known { // the first reader may have seen an older version
		t.guards[name] = g
	}
}

func (t *tree) guardsHold() bool {
	for name, g := range t.guards {
		if now := stampOf(name); now.identity != g.stamp.identity || !g.identityOnly && now != g.stamp {
			return false
		}
		if g.unlisted {
			if _, err := readFolder(name); err == nil {
				return false
			}
		}
	}
	return true
}

// guardUnlisted looks out for a folder to become readable.
func (t *tree) guardUnlisted(f *folder) {
	t.guard(f.realPath, true)
	t.mu.Lock()
	defer t.mu.Unlock()
	g := t.guards[f.realPath]
	g.unlisted = true
	t.guards[f.realPath] = g
}

// isTop reports whether a folder is a root or a link's target: one whose own
// changes no folder above it in the tree deals with.
func (t *tree) isTop(f *folder) bool {
	m := t.links[f.path]
	return t.roots[f.path] == f || m != nil && m.folder == f
}

func (t *tree) newFile(name, realPath string) *File {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.count++
	t.reshaped, t.changed = true, true
	return &File{Path: name, realPath: realPath}
}

// renew returns a new version of a file.
func (t *tree) renew(old *File) *File {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.retired, t.reshaped, t.changed = append(t.retired, old), true, true
	return &File{Path: old.Path, realPath: old.realPath, linked: old.linked, rewritten: true, deferrals: old.deferrals}
}

// verify returns a file, or its new version if its stamp does not vouch for it.
func (t *tree) verify(file *File) *File {
	if file.doubted = file.taken; file.content == nil && file.announced == nil {
		return file
	}
	now := stampOf(file.realPath)
	switch {
	case file.content != nil && now != file.content.stamp:
		file = t.renew(file)
	case file.announced != nil && now != *file.announced:
		t.mu.Lock()
		t.changed = true
		t.mu.Unlock()
	default:
		return file
	}
	file.announced = new(now)
	return file
}

// drop takes an entry and all below it out of the tree.
func (t *tree) drop(e entry) {
	if e.folder != nil {
		for _, child := range e.folder.entries {
			t.drop(child)
		}
	}
	t.mu.Lock()
	defer t.mu.Unlock()
	t.reshaped = true
	if e.file != nil {
		t.count--
		t.retired, t.changed = append(t.retired, e.file), true
	} else if t.folders[e.folder.realPath] == e.folder {
		delete(t.folders, e.folder.realPath)
		if t.watcher != nil {
			t.watcher.Remove(e.folder.realPath)
		}
	}
}

func (t *tree) clear() {
	for _, root := range t.roots {
		t.drop(entry{folder: root})
	}
	for _, m := range t.links {
		t.drop(m.entry)
	}
	t.roots, t.links = map[string]*folder{}, nil
}

// files lists the files in path order.
func (t *tree) files() []*File {
	var tops []entry
	for name, root := range t.roots {
		tops = append(tops, entry{key: paths.Join(name, ""), folder: root})
	}
	for _, m := range t.links {
		tops = append(tops, m.entry)
	}
	slices.SortFunc(tops, compareKeys)
	files := make([]*File, 0, t.count)
	for _, top := range tops {
		// An inner root or a link lies among the files of an outer root.
		at, _ := findFile(files, top.key)
		after := slices.Clone(files[at:])
		files = append(top.appendFiles(files[:at]), after...)
	}
	return files
}

func (e entry) appendFiles(files []*File) []*File {
	if e.file != nil {
		return append(files, e.file)
	}
	for _, child := range e.folder.entries {
		files = child.appendFiles(files)
	}
	return files
}

func (t *tree) problems() []Problem {
	var problems []Problem
	for f := range maps.Values(t.folders) {
		problems = append(problems, f.problems...)
	}
	slices.SortFunc(problems, func(a, b Problem) int { return strings.Compare(a.Path, b.Path) })
	return append(slices.Clone(t.refused), problems...)
}

// nearest returns the innermost folder of the tree that lies above a real path,
// and the name in it that leads there.
func (t *tree) nearest(realPath string) (f *folder, name string) {
	for parent := paths.Parent(realPath); parent != realPath; realPath, parent = parent, paths.Parent(parent) {
		if f := t.folders[parent]; f != nil {
			return f, paths.Base(realPath)
		}
	}
	return nil, ""
}
