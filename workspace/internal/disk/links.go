package disk

import (
	"cmp"
	"slices"

	"findls/internal/paths"
)

// Links are followed after all real folders are listed, in path order. So a file
// is searched under its own path if it has one, and otherwise under the same
// link every time.

type link struct{ path, realPath string }

// A mount is a followed link, with what it leads to.
type mount struct {
	link
	entry // its key is made from the whole path
}

type metLink struct {
	link
	parent *folder
}

func (w *walk) meet(parent *folder, name string) {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.met = append(w.met, metLink{link{path: paths.Join(parent.path, name)}, parent})
}

func (w *walk) followLinks() {
	old := w.links
	w.links = map[string]*mount{}
	reuse := func(l link, key string) entry {
		if m := old[l.path]; m != nil && m.link == l && m.key == key {
			return m.entry
		}
		return entry{key: key}
	}
	var toFiles []link
	for len(w.met) > 0 {
		round := w.met
		w.met = nil
		slices.SortFunc(round, func(a, b metLink) int { return cmp.Compare(a.path, b.path) })
		for _, l := range round {
			w.guard(l.path, true)
			l.realPath = paths.Real(l.path)
			switch kind := stampOf(l.realPath).kind; {
			case w.skips(l.parent, l.path, kind == directory) != nil:
			case kind == regular:
				toFiles = append(toFiles, l.link)
			case kind == directory && !paths.Within(l.realPath, l.parent.realPath) && !paths.Within(l.realPath, l.parent.path):
				w.mountFolder(l, reuse(l.link, l.path+"/"))
			}
		}
	}
	mounted := map[string]bool{}
	for _, l := range toFiles {
		f := w.folders[paths.Parent(l.realPath)]
		if !mounted[l.realPath] && (f == nil || f.pass != w.pass || f.find(paths.Base(l.realPath)) == nil) {
			mounted[l.realPath] = true
			w.mountFile(l, reuse(l, l.path))
		}
	}
	for name, m := range old {
		if now := w.links[name]; now == nil || now.link != m.link || now.key != m.key {
			w.drop(m.entry)
		}
	}
}

func (w *walk) mountFolder(l metLink, e entry) {
	if e.folder == nil {
		e.folder = &folder{path: l.path, realPath: l.realPath}
	}
	if e.folder.inherited = l.parent.rules; w.claim(e.folder) {
		w.links[l.path] = &mount{l.link, e}
		w.list(e.folder, nil)
		w.running.Wait()
	}
}

func (w *walk) mountFile(l link, e entry) {
	if e.file == nil {
		e.file = w.newFile(l.path, l.realPath)
		e.file.linked = true
	} else {
		e.file = w.verify(e.file)
	}
	w.links[l.path] = &mount{l, e}
}
