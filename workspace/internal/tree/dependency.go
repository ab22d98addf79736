package tree

import (
	"time"

	"findls/workspace/internal/read"
)

// A dependency is a path that affects the tree and that no watch covers, such as a
// root, a link's target or the user's git config. It is checked before each update.
type dependency struct {
	stamp read.Stamp
	// identityOnly says that it matters only which file or folder the path leads to.
	identityOnly bool
	// unlistable marks a folder that could be neither listed nor watched.
	unlistable bool
}

// NeedsWalk reports whether the tree may be out of date in a way that no event shows.
func (t *Tree) NeedsWalk() bool {
	if t.outOfResources.Load() {
		return true
	}
	for name, d := range t.dependencies {
		if d.hasChanged(name) {
			return true
		}
	}
	return false
}

func (d dependency) hasChanged(name string) bool {
	stamp := read.StampOf(name)
	switch {
	case stamp.Identity != d.stamp.Identity:
		return true
	case !d.identityOnly && stamp != d.stamp:
		return true
	case d.unlistable:
		_, err := readFolder(name)
		return err == nil
	}
	return false
}

// dependOnIdentity asks for a walk as soon as a path leads to another file or folder.
func (t *Tree) dependOnIdentity(name string) {
	t.addDependency(name, dependency{stamp: read.StampOf(name), identityOnly: true})
}

// dependOnContent is like dependOnIdentity, but also asks for
// a walk as soon as a regular file at the path is written.
func (t *Tree) dependOnContent(name string) {
	now := time.Now()
	stamp := read.StampOf(name)
	isRegular := stamp.Kind() == read.Regular
	if isRegular && stamp.IsRacy(now) {
		stamp.Size = -1 // no file has this size, so the next check counts it as changed
	}
	t.addDependency(name, dependency{stamp: stamp, identityOnly: !isRegular})
}

// dependOnPermission asks for a walk as soon as a folder can be listed again.
func (t *Tree) dependOnPermission(f *folder) {
	t.dependOnIdentity(f.realPath)
	t.mu.Lock()
	defer t.mu.Unlock()
	d := t.dependencies[f.realPath]
	d.unlistable = true
	t.dependencies[f.realPath] = d
}

// addDependency keeps the first stamp of a path, since the tree still holds what
// was read from that version.
func (t *Tree) addDependency(name string, d dependency) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if _, known := t.dependencies[name]; !known {
		t.dependencies[name] = d
	}
}
