package catalog

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"time"

	"findls/workspace/internal/roots"
	"findls/workspace/internal/store"
	"findls/workspace/internal/tree"
)

const (
	// unsavedShare says when a save is worth it: when the store lacks this share of the work of indexing.
	unsavedShare = 1.0 / 64
	// maxSavePause bounds the pause between saves, which doubles whenever a save is due as soon as the pause is over.
	maxSavePause = time.Hour
	// failurePause is the least time before a save that has failed is tried again.
	failurePause = 10 * time.Minute
)

// The pause after a save is at least savePauseFactor times as long as the save. Tests lower it.
var savePauseFactor time.Duration = 50

// A StoreListener hears what becomes of the stored index.
type StoreListener interface {
	// Stored tells what was done with a stored index, and StoreFailed what could not be.
	Stored(note string)
	StoreFailed(error)
}

// A storage decides when the index is loaded from a store and when it is saved to one. The catalog's goroutine owns it.
//
// A new tree is restored from a store. Once the indexer has finished, and has read enough that the store
// lacks, an update runs in the background (storeupdate.go). The update gets a newer store: that of another
// process if there is one, and otherwise by saving. The index then attaches that store, which
// replaces the signatures in this process's memory by pages that all processes share.
type storage struct {
	tree       *tree.Tree
	indexer    *indexer
	listener   StoreListener
	background *sync.WaitGroup
	wake       func() // asks the catalog for a refresh

	path           string   // of the attached store, or ""
	restored       int      // how many files were restored from that store, or from an earlier one
	used, rejected []string // the paths of all stores that were attached, and of those that were unfit
	refused        string   // the folder that the listener was last told is unfit

	unverified *store.Loaded // the store that the files were restored from, until its rows are checked
	mayBeDue   bool          // something has happened that may call for an update
	notBefore  time.Time     // the earliest time for the next update
	pause      time.Duration // the pause after the last save
	hasFailed  bool          // the last save failed

	cancel   context.CancelFunc // of the running update; nil if there is none
	outcomes chan updateOutcome // the catalog passes what arrives here to finishUpdate

	mappings store.Mappings

	mu      sync.Mutex
	damages map[string]error // by path, as searches have found them
}

func (s *storage) isUpdating() bool { return s.cancel != nil }

// noteChange says that the index or the config has changed, so that an update may be due.
func (s *storage) noteChange() { s.mayBeDue = true }

// storeFolder returns the folder for the stores of the present layout, or "" if they are not kept.
func (s *storage) storeFolder() store.Folder {
	layout := s.tree.Layout()
	folder := store.Folder(layout.Settings.CacheDir)
	if folder == "" || s.tree.Len() == 0 {
		return ""
	}
	if folder.IsIn(s.tree.Tops()) {
		if s.refused != string(folder) {
			s.refused = string(folder)
			s.listener.StoreFailed(fmt.Errorf("the index is not stored in %s: it lies in the workspace", folder))
		}
		return ""
	}
	return folder
}

// followCacheDir starts afresh when the folder for stores changes. If the tree is still being indexed and the
// new folder has a store for it, the tree is emptied, so that the next walk restores the files from that store.
func (s *storage) followCacheDir(folder store.Folder) {
	layout := s.tree.Layout()
	if folder == store.Folder(layout.Settings.CacheDir) {
		return
	}
	s.detach()
	s.notBefore, s.pause = time.Time{}, 0
	if folder != "" && s.indexer.busy() && folder.Of(layout) != nil {
		s.tree.Clear()
	}
}

func (s *storage) detach() {
	s.stopUpdate()
	s.path, s.restored, s.unverified, s.hasFailed = "", 0, nil, false
}

// restoreIfNew restores the files from a store, if none has been read yet.
func (s *storage) restoreIfNew(ctx context.Context) {
	files, layout := s.tree.Files(), s.tree.Layout()
	isTouched := func(file *tree.File) bool { return file.State() != tree.Unread }
	if s.storeFolder() == "" || slices.ContainsFunc(files, isTouched) {
		return
	}
	s.detach()
	for _, path := range storesFor(layout, len(files)) {
		if slices.Contains(s.rejected, path) {
			continue
		}
		loaded, err := s.mappings.Load(path, store.WithWords, s.onDamageOf(path))
		if err != nil {
			s.reject(path, err)
			continue
		}
		s.path, s.unverified = path, loaded
		s.used = append(s.used, path)
		s.restored = s.indexer.restore(ctx, loaded, layout, files)
		s.listener.Stored(fmt.Sprintf("took %d of %d files from the stored index %s", s.restored, len(files), path))
		return
	}
	s.listener.Stored("there is no stored index to use, so it is built")
}

// reject gives up a store for good.
func (s *storage) reject(path string, reason error) {
	s.rejected = append(s.rejected, path)
	if errors.Is(reason, os.ErrNotExist) { // another process has just replaced it
		return
	}
	store.RemoveUnlessOtherVersion(path)
	s.listener.StoreFailed(fmt.Errorf("the stored index %s cannot be used, and is rebuilt: %w", path, reason))
}

// onDamageOf returns what any goroutine calls when it finds a store damaged.
func (s *storage) onDamageOf(path string) func(error) {
	return func(reason error) {
		s.mu.Lock()
		defer s.mu.Unlock()
		if s.damages == nil {
			s.damages = map[string]error{}
			s.wake()
		}
		s.damages[path] = reason
	}
}

func (s *storage) hasNewDamage() bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.damages != nil
}

// dropDamaged empties the tree if a store that is in use has turned out damaged.
// A walk must follow. The damage has made answers slower, but not wrong.
func (s *storage) dropDamaged() (dropped bool) {
	s.mu.Lock()
	damages := s.damages
	s.damages = nil
	s.mu.Unlock()
	for path, reason := range damages {
		if !slices.Contains(s.rejected, path) {
			s.reject(path, reason)
			dropped = true
		}
	}
	if dropped {
		s.detach()
		s.tree.Clear()
		s.notBefore = time.Now().Add(time.Duration(len(s.rejected)-1) * time.Second) // for a disk that damages every store
	}
	return dropped
}

// updateIfDue starts an update, if one is due.
func (s *storage) updateIfDue(ctx context.Context) {
	if s.isUpdating() || s.hasNewDamage() {
		return
	}
	if loaded := s.unverified; loaded != nil {
		s.unverified = nil
		folder := store.Folder(s.tree.Layout().Settings.CacheDir)
		s.startUpdate(ctx, func(ctx context.Context) updateOutcome { return verify(ctx, folder, loaded) })
		return
	}
	if !s.mayBeDue || s.indexer.busy() || time.Now().Before(s.notBefore) {
		return
	}
	s.mayBeDue = false
	if folder := s.storeFolder(); folder != "" && s.needsUpdate(folder, s.tree.Layout()) {
		s.startUpdate(ctx, s.newUpdate(folder).run)
	}
}

func (s *storage) needsUpdate(folder store.Folder, layout *roots.Layout) bool {
	if !folder.IsOf(layout, s.path) {
		return true
	}
	x := s.indexer
	return s.isOutdated(folder.Of(layout)) ||
		float64(x.unsavedCost) > unsavedShare*float64(costOfIndexing(s.tree.Len(), x.textBytes))
}

// isOutdated reports whether the attached store is missing from those of its roots, or one of them is
// newer. Whoever saves a store removes the older ones, but Windows keeps those that are in use.
func (s *storage) isOutdated(newestFirst []string) bool {
	at := slices.Index(newestFirst, s.path)
	return at < 0 || slices.ContainsFunc(newestFirst[:at], func(path string) bool {
		if slices.Contains(s.rejected, path) || slices.Contains(s.used, path) {
			return false
		}
		_, err := store.Describe(path) // a store of another version does not count
		return err == nil
	})
}

// close ends the use of all stores, and removes those that could not be removed before.
func (s *storage) close() {
	s.mappings.Close()
	if s.path != "" {
		store.Folder(filepath.Dir(s.path)).Trim(s.path)
	}
}

// nextUpdate returns when an update that had to wait is due, or the zero time. After a failure, an
// update is due only once files have changed too, so that a full disk leaves an idle server idle.
func (s *storage) nextUpdate() time.Time {
	if s.mayBeDue && !s.hasFailed && s.notBefore.After(time.Now()) {
		return s.notBefore
	}
	return time.Time{}
}

func (s *storage) startUpdate(ctx context.Context, run func(context.Context) updateOutcome) {
	ctx, s.cancel = context.WithCancel(ctx)
	outcomes := make(chan updateOutcome, 1)
	s.outcomes = outcomes
	s.background.Go(func() { outcomes <- run(ctx) })
}

// stopUpdate makes a running update give up, and ignores its outcome.
func (s *storage) stopUpdate() {
	if s.cancel != nil {
		s.cancel()
	}
	s.cancel, s.outcomes = nil, nil
}

func (s *storage) finishUpdate(o updateOutcome) {
	s.stopUpdate()
	for path, reason := range o.rejected {
		s.reject(path, reason)
	}
	switch {
	case o.err != nil && s.hasNewDamage(): // the damage was the cause, and the next refresh deals with it
		s.mayBeDue = true
	case o.err != nil:
		s.hasFailed, s.notBefore = true, time.Now().Add(failurePause)
		s.listener.StoreFailed(fmt.Errorf("the index could not be stored, so the next start will build it again: %w", o.err))
	case o.loaded != nil:
		s.indexer.attach(o.loaded, o.files, o.numbers)
		s.path, s.hasFailed = o.loaded.Path, false
		s.used = append(s.used, s.path)
		if o.saveTime == 0 {
			s.mayBeDue = true // the store of another process may lack much
		} else {
			s.pauseAfterSave(o.saveTime)
		}
		s.listener.Stored("now shares the stored index " + s.path)
	}
}

func (s *storage) pauseAfterSave(took time.Duration) {
	if time.Since(s.notBefore) > s.pause {
		s.pause = 0
	}
	s.pause = min(max(2*s.pause, savePauseFactor*took), maxSavePause)
	s.notBefore = time.Now().Add(s.pause)
}
