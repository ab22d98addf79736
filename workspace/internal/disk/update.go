package disk

import (
	"context"
	"maps"
	"slices"

	"findls/internal/paths"
	"findls/workspace/internal/ignore"
	"findls/workspace/internal/watch"
)

// update applies changes to real paths. It reports false where only a walk of
// the whole tree will do.
func (t *tree) update(ctx context.Context, changes map[string]watch.Change) bool {
	toList := map[string]map[string]bool{} // by folder: the changed names, or nil for all
	for realPath, change := range changes {
		if f := t.folders[realPath]; f != nil && t.isTop(f) && change != watch.Written {
			return false
		}
		if m := t.linkToFile(realPath); m != nil {
			m.file = t.renew(m.file)
		}
		f, name := t.nearest(realPath)
		if f == nil {
			continue
		}
		if f.realPath != paths.Parent(realPath) { // it is in a folder that is ignored, or new
			if change = watch.Replaced; name == ignore.GitFolder {
				continue
			}
		}
		if change&watch.Replaced != 0 && t.links[paths.Join(f.path, name)] != nil {
			return false // its guard misses a link that its own target has replaced
		}
		names, listed := toList[f.realPath]
		below := f.find(name + "/")
		replaced := change&watch.Replaced != 0 || below != nil && change&watch.Attributes != 0
		// A watch follows its folder, and fsnotify keeps the old path for it.
		// So all the old ones go before any new one is added.
		if replaced && below != nil {
			t.unwatch(below.folder)
		}
		switch {
		case ignore.Affects(name) && (change&watch.Replaced != 0 || name != ignore.GitFolder):
			if t.layout.FollowSymlinks {
				return false // the rules decide which links are followed
			}
			toList[f.realPath] = nil
		case replaced:
			if !listed {
				toList[f.realPath] = map[string]bool{name: true}
			} else if names != nil {
				names[name] = true
			}
		default:
			if e := f.find(name); e != nil {
				e.file = t.renew(e.file)
			}
		}
	}
	w := t.newWalk(ctx)
	for _, realPath := range slices.Sorted(maps.Keys(toList)) {
		if f := t.folders[realPath]; f != nil {
			w.list(f, toList[realPath])
			w.running.Wait()
		}
	}
	return len(w.met) == 0 && w.err() == nil
}

func (t *tree) linkToFile(realPath string) *mount {
	for _, m := range t.links {
		if m.file != nil && m.realPath == realPath {
			return m
		}
	}
	return nil
}

func (t *tree) unwatch(f *folder) {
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
