package tree

import (
	"context"
	"maps"
	"slices"

	"findls/internal/paths"
	"findls/workspace/internal/ignore"
	"findls/workspace/internal/watch"
)

// Update applies changes, which are keyed by real path. It reports false if that is
// not enough, and the caller must then walk the whole tree.
func (t *Tree) Update(ctx context.Context, changes map[string]watch.Change) bool {
	stale := staleFolders{}
	for realPath, change := range changes {
		if !t.applyChange(realPath, change, stale) {
			return false
		}
	}
	w := t.newWalker(ctx)
	// Parents come first, since listing one may drop a folder below it.
	for _, realPath := range slices.Sorted(maps.Keys(stale)) {
		if f := t.folders[realPath]; f != nil {
			w.list(f, stale[realPath])
			w.running.Wait()
		}
	}
	// Whether a new link is followed depends on all the other links, so that takes a walk.
	return len(w.pendingLinks) == 0 && w.err() == nil
}

// staleFolders are the folders to list again, by real path. Each has the names that
// changed in it, or nil if everything below it must be checked.
type staleFolders map[string]map[string]bool

func (s staleFolders) addAll(f *folder) { s[f.realPath] = nil }

func (s staleFolders) addName(f *folder, name string) {
	names, isStale := s[f.realPath]
	if !isStale {
		s[f.realPath] = map[string]bool{name: true}
	} else if names != nil {
		names[name] = true
	}
}

// applyChange renews a file that was written, or marks a folder as stale. It reports
// false if the change needs a walk.
func (t *Tree) applyChange(realPath string, change watch.Change, stale staleFolders) bool {
	if f := t.folders[realPath]; f != nil && t.isTop(f) && change != watch.Written {
		return false
	}
	if followed := t.linkToFile(realPath); followed != nil {
		followed.target.file = t.renew(followed.target.file)
	}
	f, name := t.nearest(realPath)
	if f == nil {
		return true
	}
	if f.realPath != paths.Parent(realPath) {
		// The path is in a folder that is left out or is new. Look at that folder again.
		if name == ignore.GitFolder {
			return true
		}
		change = watch.Replaced
	}
	replaced := change&watch.Replaced != 0
	if replaced && t.links[paths.Join(f.path, name)] != nil {
		// If the link was replaced by its own target, its dependency shows no change.
		return false
	}
	subfolder := f.find(name + "/")
	// New permissions may make a subfolder readable or unreadable.
	needsListing := replaced || subfolder != nil && change&watch.Attributes != 0
	if needsListing && subfolder != nil {
		// A watch moves with its folder, but fsnotify keeps the old path for it. So
		// all the old watches must go before any new one is added.
		t.unwatch(subfolder.folder)
	}
	// Git writes in its folder all the time. Only its coming and going changes the rules.
	changesRules := ignore.Affects(name) && (replaced || name != ignore.GitFolder)
	switch {
	case changesRules && t.layout.Settings.FollowSymlinks:
		return false // the rules decide which links are followed
	case changesRules:
		stale.addAll(f)
	case needsListing:
		stale.addName(f, name)
	default:
		if e := f.find(name); e != nil {
			e.file = t.renew(e.file)
		}
	}
	return true
}

// unwatch removes the watches of a folder and of all below it.
func (t *Tree) unwatch(f *folder) {
	if t.watcher == nil {
		return
	}
	t.watcher.Remove(f.realPath)
	for _, e := range f.entries {
		if e.folder != nil {
			t.unwatch(e.folder)
		}
	}
}
