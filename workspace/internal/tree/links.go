package tree

import (
	"cmp"
	"slices"

	"findls/internal/paths"
	"findls/workspace/internal/read"
)

// Links are followed after all real folders are listed, and in path order. So a file
// is searched under its own path if that is in the tree, and otherwise under the
// same link every time.

// A Link is a symbolic link, with the real path that it leads to.
type Link struct{ Path, RealPath string }

// A followedLink is a link whose target is in the tree under the link's path.
type followedLink struct {
	link   Link
	target entry // its key is made from the link's whole path
}

// A pendingLink is one that a listing has found, and that is still to be followed.
type pendingLink struct {
	path   string
	parent *folder
}

// Links lists the links that are followed, in no order.
func (t *Tree) Links() (links []Link) {
	for _, followed := range t.links {
		links = append(links, followed.link)
	}
	return links
}

// linkToFile returns the followed link that leads to a file, or nil.
func (t *Tree) linkToFile(realPath string) *followedLink {
	for _, followed := range t.links {
		if followed.target.file != nil && followed.link.RealPath == realPath {
			return followed
		}
	}
	return nil
}

func (w *walker) addPendingLink(parent *folder, name string) {
	w.tree.mu.Lock()
	defer w.tree.mu.Unlock()
	w.pendingLinks = append(w.pendingLinks, pendingLink{path: paths.Join(parent.path, name), parent: parent})
}

// followLinks replaces the tree's followed links by the pending ones.
func (w *walker) followLinks() {
	t := w.tree
	old := t.links
	t.links = map[string]*followedLink{}
	// Folders come first, since one of them may hold a file that another link leads to.
	fileLinks := w.followFolderLinks(old)
	followed := map[string]bool{} // by real path
	for _, link := range fileLinks {
		if !followed[link.RealPath] && !t.hasListedFile(link.RealPath) {
			followed[link.RealPath] = true
			t.followFileLink(link, reuseTarget(old, link, link.Path))
		}
	}
	for path, before := range old {
		if !t.links[path].is(before.link, before.target.key) {
			t.drop(before.target)
		}
	}
}

// followFolderLinks follows the pending links that lead to folders, then the links
// in those folders, and so on. It returns the links that lead to files.
func (w *walker) followFolderLinks(old map[string]*followedLink) (fileLinks []Link) {
	for len(w.pendingLinks) > 0 {
		round := w.pendingLinks
		w.pendingLinks = nil
		slices.SortFunc(round, func(a, b pendingLink) int { return cmp.Compare(a.path, b.path) })
		for _, pending := range round {
			w.tree.dependOnIdentity(pending.path)
			link := Link{Path: pending.path, RealPath: paths.Real(pending.path)}
			kind := read.StampOf(link.RealPath).Kind()
			if w.tree.whyOmitted(pending.parent, link.Path, kind == read.Folder) != nil {
				continue
			}
			switch {
			case kind == read.Regular:
				fileLinks = append(fileLinks, link)
			case kind == read.Folder && !leadsUpwards(link, pending.parent):
				w.followFolderLink(link, pending.parent, reuseTarget(old, link, link.Path+"/"))
			}
		}
	}
	return fileLinks
}

// leadsUpwards reports whether a link leads to its own folder or to one above, which makes a cycle.
func leadsUpwards(link Link, parent *folder) bool {
	return paths.Within(link.RealPath, parent.realPath) || paths.Within(link.RealPath, parent.path)
}

// is reports whether f, which may be nil, stands for the given link and
// has a target with the given key. The key tells a file from a folder.
func (f *followedLink) is(link Link, key string) bool {
	return f != nil && f.link == link && f.target.key == key
}

// reuseTarget returns the entry that a link had before if the link still
// leads to the same place, and otherwise an entry with only a key.
func reuseTarget(old map[string]*followedLink, link Link, key string) entry {
	if before := old[link.Path]; before.is(link, key) {
		return before.target
	}
	return entry{key: key}
}

// hasListedFile reports whether a folder of this generation has an entry for a file.
func (t *Tree) hasListedFile(realPath string) bool {
	f := t.folders[paths.Parent(realPath)]
	return f != nil && f.generation == t.generation && f.find(paths.Base(realPath)) != nil
}

func (w *walker) followFolderLink(link Link, parent *folder, target entry) {
	if target.folder == nil {
		target.folder = &folder{path: link.Path, realPath: link.RealPath}
	}
	target.folder.inherited = parent.rules
	if !w.tree.claim(target.folder) {
		return
	}
	w.tree.links[link.Path] = &followedLink{link: link, target: target}
	w.list(target.folder, nil)
	w.running.Wait()
}

func (t *Tree) followFileLink(link Link, target entry) {
	if target.file == nil {
		target.file = t.newFile(link.Path, link.RealPath)
		target.file.isLink = true
	} else {
		target.file = t.verify(target.file)
	}
	t.links[link.Path] = &followedLink{link: link, target: target}
}
