// Package tree knows which files under a set of roots are searched, and why the
// others are not.
//
// A [Tree] mirrors the searched files and the folders that lead to them. Each real
// file and folder is in it once, however many roots and links reach it. So each has
// two paths: the one under which it is searched, which may lead through symbolic
// links, and its real path, by which it is read and watched.
//
// There are two ways to bring a tree up to date. A walk ([Tree.Walk]) lists every
// folder and checks the stamp of every file. An update ([Tree.Update]) takes the
// changes that a watcher saw, and lists only the folders that they touch. Afterwards
// [Tree.TakeChanges] tells the owner what came of it.
//
// These terms are used throughout:
//
//   - A [File] is one version of a file. Its [State] says how far it has come on its
//     way into the index (file.go).
//   - An [Omission] is an entry of a folder that is left out on purpose (explain.go).
//   - A [Problem] is a folder or an ignore file that could not be read.
//   - A top is where a branch of the tree starts: a root, or a followed link (links.go).
//   - A dependency is a path that affects the tree and that no watch covers (dependency.go).
//
// One goroutine owns a tree. A walk uses more, but waits for them before it returns.
package tree

import (
	"cmp"
	"slices"
	"sync"
	"sync/atomic"

	"findls/internal/paths"
	"findls/workspace/internal/ignore"
	"findls/workspace/internal/roots"
)

// A Tree is the searched files and the folders that lead to them.
type Tree struct {
	layout  *roots.Layout
	roots   map[string]*folder       // by path
	links   map[string]*followedLink // by path
	watcher Watcher                  // nil if nothing is watched
	// confinedTo, if not nil, are the only folders whose files are wanted.
	confinedTo []string
	// outOfResources says that a read failed for want of descriptors or memory. No
	// event will say when it can succeed, so the next refresh must be a walk.
	outOfResources atomic.Bool

	mu           sync.Mutex            // protects the rest while a walk runs in parallel
	folders      map[string]*folder    // by real path
	dependencies map[string]dependency // by path
	generation   int                   // counts the walks of the whole tree
	fileCount    int
	watchErr     error
	changes      Changes
}

// A Watcher is told which folders the tree holds, by their real paths. A walk calls
// it from several goroutines.
type Watcher interface {
	// Add is called before each listing of a folder. An error means that it is not watched.
	Add(folder string) error
	// Remove is called when a folder has left the tree, or may have been replaced.
	Remove(folder string)
}

// Changes are what has happened to a tree since its owner last asked.
type Changes struct {
	// Retired are the files that have left the tree or were replaced.
	Retired []*File
	// ListsChanged says that Files, Links or Problems may now return something else.
	ListsChanged bool
	// FilesChanged says that a searched file was added, removed or written.
	FilesChanged bool
}

// A Problem is a folder or an ignore file that could not be read.
type Problem struct {
	Path string
	URI  string
	Err  error
}

type folder struct {
	path, realPath string
	inherited      ignore.Rules // from the folders above
	rules          ignore.Rules // the inherited rules, and those of its own ignore files
	entries        []entry      // sorted by key
	omissions      []*Omission
	problems       []Problem
	generation     int // of the walk that last claimed it
}

// An entry is a file or a folder. Its key is its name, with a slash added for a
// folder. Visiting entries in the order of their keys then gives paths in byte order.
type entry struct {
	key    string
	file   *File
	folder *folder
}

func compareKeys(a, b entry) int { return cmp.Compare(a.key, b.key) }

// find returns the entry with a key, or nil.
func (f *folder) find(key string) *entry {
	if at, found := slices.BinarySearchFunc(f.entries, entry{key: key}, compareKeys); found {
		return &f.entries[at]
	}
	return nil
}

// New returns an empty tree.
func New() *Tree {
	return &Tree{
		layout:       &roots.Layout{},
		roots:        map[string]*folder{},
		folders:      map[string]*folder{},
		dependencies: map[string]dependency{},
	}
}

// Confine makes walks list only these folders, those in them, and those on the way to them.
// With nil they list all.
func (t *Tree) Confine(folders []string) { t.confinedTo = folders }

func (t *Tree) wants(f *folder) bool {
	return t.confinedTo == nil || slices.ContainsFunc(t.confinedTo, func(wanted string) bool {
		return paths.Within(wanted, f.path) || paths.Within(f.path, wanted)
	})
}

// Layout returns the layout of the last walk.
func (t *Tree) Layout() *roots.Layout { return t.layout }

// Len returns the number of files.
func (t *Tree) Len() int { return t.fileCount }

// HasRoots reports whether the tree has any root.
func (t *Tree) HasRoots() bool { return len(t.roots) > 0 }

// Tops returns the real paths of the roots and of the folders that followed links lead to, in order.
func (t *Tree) Tops() (tops []string) {
	for _, root := range t.roots {
		tops = append(tops, root.realPath)
	}
	for _, followed := range t.links {
		if followed.target.folder != nil {
			tops = append(tops, followed.link.RealPath)
		}
	}
	slices.Sort(tops)
	return tops
}

// Holds reports whether the tree has a file or folder at a real path.
func (t *Tree) Holds(realPath string) bool {
	return t.folders[realPath] != nil || t.hasListedFile(realPath)
}

// HasUnreadableRoot reports whether some root could not be listed, as when it was deleted.
func (t *Tree) HasUnreadableRoot() bool {
	for _, root := range t.roots {
		if len(root.problems) > 0 && len(root.entries) == 0 {
			return true
		}
	}
	return false
}

// SetWatcher sets the watcher, or with nil removes it. A new watcher learns of the
// folders at the next walk.
func (t *Tree) SetWatcher(watcher Watcher) {
	t.watcher = watcher
	t.watchErr = nil
}

// WatchErr returns the last error from the present watcher's Add, or nil.
func (t *Tree) WatchErr() error { return t.watchErr }

// TakeChanges returns what has happened since the last call.
func (t *Tree) TakeChanges() Changes {
	changes := t.changes
	t.changes = Changes{}
	return changes
}

// isTop reports whether a folder is a root or a link's target. No folder above it
// in the tree hears when such a folder is itself moved or removed.
func (t *Tree) isTop(f *folder) bool {
	if t.roots[f.path] == f {
		return true
	}
	followed := t.links[f.path]
	return followed != nil && followed.target.folder == f
}

// newFile returns a file that the caller must put in an entry.
func (t *Tree) newFile(path, realPath string) *File {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.fileCount++
	t.changes.ListsChanged = true
	t.changes.FilesChanged = true
	return &File{Path: path, RealPath: realPath}
}

// renew retires a file that has changed, and returns its next version.
func (t *Tree) renew(old *File) *File {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.retire(old)
	return old.nextVersion()
}

// verify returns a file, or its next version if its record is out of date.
func (t *Tree) verify(file *File) *File {
	changed, next := file.verify()
	if !changed {
		return file
	}
	t.mu.Lock()
	defer t.mu.Unlock()
	t.changes.FilesChanged = true
	if next == nil {
		return file
	}
	t.retire(file)
	return next
}

// retire marks a file as Retired, and adds it to the changes. The caller must hold the mutex.
func (t *Tree) retire(file *File) {
	file.retire()
	t.changes.Retired = append(t.changes.Retired, file)
	t.changes.ListsChanged = true
	t.changes.FilesChanged = true
}

// drop takes an entry and all below it out of the tree.
func (t *Tree) drop(e entry) {
	if e.folder != nil {
		for _, child := range e.folder.entries {
			t.drop(child)
		}
	}
	t.mu.Lock()
	defer t.mu.Unlock()
	t.changes.ListsChanged = true
	if e.file != nil {
		t.fileCount--
		t.retire(e.file)
		return
	}
	// Another folder may have claimed the real path, and then the watch belongs to that folder.
	if t.folders[e.folder.realPath] == e.folder {
		delete(t.folders, e.folder.realPath)
		if t.watcher != nil {
			t.watcher.Remove(e.folder.realPath)
		}
	}
}

// Clear drops all files and folders.
func (t *Tree) Clear() {
	for _, root := range t.roots {
		t.drop(entry{folder: root})
	}
	for _, followed := range t.links {
		t.drop(followed.target)
	}
	t.roots = map[string]*folder{}
	t.links = nil
}

// Files lists the files in the byte order of their paths.
func (t *Tree) Files() []*File {
	var tops []entry
	for name, root := range t.roots {
		tops = append(tops, entry{key: paths.Join(name, ""), folder: root})
	}
	for _, followed := range t.links {
		tops = append(tops, followed.target)
	}
	slices.SortFunc(tops, compareKeys)
	files := make([]*File, 0, t.fileCount)
	for _, top := range tops {
		// The files of an inner root or of a link go in among those of the outer root.
		at, _ := SearchFiles(files, top.key)
		after := slices.Clone(files[at:])
		files = top.appendFiles(files[:at])
		files = append(files, after...)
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

// SearchFiles returns where a path is in a list from Files, or where it would be.
func SearchFiles(files []*File, path string) (at int, found bool) {
	return slices.BinarySearchFunc(files, path, func(f *File, path string) int { return cmp.Compare(f.Path, path) })
}

// Problems lists what could not be read, sorted by path.
func (t *Tree) Problems() []Problem {
	var problems []Problem
	for _, f := range t.folders {
		problems = append(problems, f.problems...)
	}
	slices.SortFunc(problems, func(a, b Problem) int { return cmp.Compare(a.Path, b.Path) })
	return problems
}

// nearest returns the innermost folder of the tree that lies above a real path, and
// the name in that folder which leads towards the path. It returns nil if there is none.
func (t *Tree) nearest(realPath string) (f *folder, name string) {
	for below := realPath; paths.Parent(below) != below; below = paths.Parent(below) {
		if f := t.folders[paths.Parent(below)]; f != nil {
			return f, paths.Base(below)
		}
	}
	return nil, ""
}
