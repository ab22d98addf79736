package disk

import (
	"context"
	"errors"
	"io/fs"
	"os"
	"slices"
	"sync"
	"syscall"

	"findls/index"
	"findls/internal/fault"
	"findls/internal/paths"
	"findls/internal/process"
	"findls/workspace/internal/ignore"
)

// Walk lists the files of a layout once, with no index and no watches.
func Walk(ctx context.Context, layout *Layout) (*View, error) {
	t := newTree()
	if err := t.walkAll(ctx, layout); err != nil {
		return nil, err
	}
	view := newView(t, new(index.Index).Snapshot())
	view.omissions = func(context.Context) ([]*Omission, error) { return t.omissions(), nil }
	return view, nil
}

// A walk brings folders of a tree up to date, several at a time.
type walk struct {
	*tree
	ctx     context.Context
	helpers chan struct{}
	running sync.WaitGroup
	met     []metLink // guarded by the tree's mutex
}

func (t *tree) newWalk(ctx context.Context) *walk {
	return &walk{tree: t, ctx: ctx, helpers: make(chan struct{}, 2*process.Cores)}
}

// walkAll lists every folder, and keeps the files whose stamps still hold.
func (t *tree) walkAll(ctx context.Context, layout *Layout) error {
	t.layout = layout
	t.pass++
	t.starved.Store(false)
	old := t.roots
	t.roots = map[string]*folder{}
	for _, root := range layout.Roots {
		f := old[root.Path]
		if delete(old, root.Path); f == nil {
			f = &folder{path: root.Path, realPath: root.Path}
		}
		t.claim(f) // before any walk, so that an outer root leaves it alone
		t.roots[root.Path] = f
	}
	for _, f := range old {
		t.drop(entry{folder: f})
	}
	w := t.newWalk(ctx)
	for _, root := range t.roots {
		w.descend(root)
	}
	w.running.Wait()
	w.followLinks()
	return w.err()
}

// claim gives a folder its real path, unless another has taken it in this pass.
func (t *tree) claim(f *folder) bool {
	t.mu.Lock()
	defer t.mu.Unlock()
	if other := t.folders[f.realPath]; other != nil && other != f && other.pass == t.pass {
		return false
	}
	t.folders[f.realPath], f.pass = f, t.pass
	return true
}

func (w *walk) err() error {
	w.mu.Lock()
	defer w.mu.Unlock()
	return errors.Join(w.ctx.Err(), fault.FilesLimit.Check(w.count))
}

// descend lists a folder and all below it, on another goroutine if one is free.
func (w *walk) descend(f *folder) {
	select {
	case w.helpers <- struct{}{}:
		w.running.Go(func() {
			w.list(f, nil)
			<-w.helpers
		})
	default:
		w.list(f, nil)
	}
}

// list reads a folder. Given the names that changed, it trusts the other entries.
// Given nil it trusts nothing, at any depth.
func (w *walk) list(f *folder, changed map[string]bool) {
	if w.err() != nil {
		return
	}
	w.watch(f) // first, so that nothing falls between the listing and the watch
	listing, err := readFolder(f.realPath)
	if changed == nil || err != nil {
		w.loadRules(f, listing, err)
	}
	entries := make([]entry, 0, len(listing))
	var below []*folder
	f.omissions = nil
	for _, item := range listing {
		e, enter := w.entryFor(f, item, changed)
		if e.key != "" {
			entries = append(entries, e)
		}
		if enter {
			below = append(below, e.folder)
		}
	}
	slices.SortFunc(entries, compareKeys)
	old := f.entries
	f.entries = entries
	for _, e := range old {
		if f.find(e.key) == nil {
			w.drop(e)
		}
	}
	for _, child := range below {
		w.descend(child)
	}
}

func readFolder(name string) ([]fs.DirEntry, error) {
	// The final dot makes opening fail, and not hang, if a pipe has taken its place.
	file, err := os.Open(paths.Join(name, "."))
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return file.ReadDir(-1)
}

func (w *walk) watch(f *folder) {
	if w.watcher == nil {
		return
	}
	if err := w.watcher.Add(f.realPath); err != nil {
		w.mu.Lock()
		defer w.mu.Unlock()
		w.exhausted = err
	}
}

func (w *walk) loadRules(f *folder, listing []fs.DirEntry, listErr error) {
	isRoot, hadProblems := w.roots[f.path] == f, len(f.problems)
	f.problems, f.rules = nil, ignore.Rules{}
	loader := ignore.Loader{
		Consult: func(name string) { w.guard(name, false) },
		Failed: func(name string, err error) {
			if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
				err = pathErr.Err
			}
			if errors.Is(err, syscall.EMFILE) || errors.Is(err, syscall.ENFILE) || errors.Is(err, syscall.ENOMEM) {
				w.starved.Store(true)
			}
			f.problems = append(f.problems, Problem{Path: name, URI: w.layout.URI(name), Err: err})
		},
	}
	if listErr != nil && (isRoot || !IsGone(listErr)) {
		if loader.Failed(f.path, listErr); w.isTop(f) {
			w.guardUnlisted(f)
		}
	}
	if w.layout.UseIgnoreFiles {
		if isRoot {
			f.inherited = loader.Above(f.path)
		}
		f.rules = loader.Enter(f.inherited, f.path, func(name string) (fs.FileMode, bool) {
			if at := slices.IndexFunc(listing, func(e fs.DirEntry) bool { return e.Name() == name }); at >= 0 {
				return listing[at].Type(), true
			}
			return 0, false
		})
	}
	if hadProblems+len(f.problems) > 0 {
		w.mu.Lock()
		defer w.mu.Unlock()
		w.reshaped = true
	}
}

// entryFor returns the entry for an item of a listing, with no key if it is not
// searched, and whether it is a folder that is still to be listed.
func (w *walk) entryFor(f *folder, item fs.DirEntry, changed map[string]bool) (e entry, enter bool) {
	name := item.Name()
	key, trusted := name, changed != nil && !changed[name]
	switch {
	case item.IsDir():
		key += "/"
	case item.Type()&fs.ModeSymlink != 0 && w.layout.FollowSymlinks && !trusted:
		w.meet(f, name)
		return entry{}, false
	case item.Type()&fs.ModeSymlink != 0 && !w.layout.FollowSymlinks:
		f.omissions = append(f.omissions, &Omission{Path: paths.Join(f.path, name), Cause: Link})
		return entry{}, false
	case !item.Type().IsRegular():
		return entry{}, false
	}
	if old := f.find(key); old != nil {
		if e = *old; trusted {
			return e, false
		}
	}
	path := paths.Join(f.path, name)
	if omission := w.skips(f, path, item.IsDir()); omission != nil {
		f.omissions = append(f.omissions, omission)
		return entry{}, false
	}
	realPath := path
	if f.realPath != f.path {
		realPath = paths.Join(f.realPath, name)
	}
	switch {
	case item.IsDir():
		if e.folder == nil {
			e = entry{key: key, folder: &folder{path: path, realPath: realPath}}
		}
		if e.folder.inherited = f.rules; !w.claim(e.folder) {
			return entry{}, false
		}
	case e.file == nil:
		e = entry{key: paths.Base(path), file: w.newFile(path, realPath)}
	case changed != nil:
		e.file = w.renew(e.file)
	default:
		e.file = w.verify(e.file)
	}
	return e, item.IsDir()
}
