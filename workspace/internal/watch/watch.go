// Package watch gathers changes to the entries of folders, with fsnotify.
package watch

import (
	"errors"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"runtime"
	"sync"
	"syscall"
	"time"

	"github.com/fsnotify/fsnotify"
)

// A Change says what happened to a path. Changes combine with |.
type Change uint8

// The kinds of change.
const (
	Written    Change = 1 << iota
	Attributes        // permissions or times
	Replaced          // created, removed or renamed; an atomic save is this too
)

// A Watcher watches folders, each without its subfolders.
type Watcher struct {
	inner   *fsnotify.Watcher
	wake    func()
	stopped chan struct{}

	// barrier is a private file on the same event queue. When a write to it comes
	// out of the queue, so has every earlier change. Only inotify keeps that order.
	barrier *os.File
	passed  chan struct{}

	mu      sync.Mutex
	changes map[string]Change
	lost    bool
	folders map[string]bool // those added, and since the last Drain those removed, as false
	// Since the last Drain:
	added, moved bool
	removed      []string
}

// New starts a watcher that calls wake when there is something to Drain.
func New(wake func()) (*Watcher, error) {
	inner, err := fsnotify.NewWatcher()
	if err != nil {
		return nil, err
	}
	w := &Watcher{inner: inner, wake: wake, stopped: make(chan struct{}), passed: make(chan struct{}, 1), folders: map[string]bool{}}
	if runtime.GOOS == "linux" {
		w.barrier = newBarrier(inner)
	}
	go w.pump()
	return w, nil
}

// newBarrier returns nil if there is nowhere to make one.
func newBarrier(inner *fsnotify.Watcher) *os.File {
	for _, folder := range []string{"/dev/shm", os.TempDir()} {
		file, err := os.CreateTemp(folder, "findls-")
		if err != nil {
			continue
		}
		// The watch outlives the name, so even a killed process leaves nothing behind.
		if errors.Join(inner.Add(file.Name()), os.Remove(file.Name())) == nil {
			return file
		}
		_ = file.Close()
	}
	return nil
}

// Exact reports whether Drain returns every change that finished before it.
func (w *Watcher) Exact() bool { return w.barrier != nil }

// Add watches a folder. It fails only if the system has run out of something:
// a folder that is gone or forbidden shows that when it is listed.
func (w *Watcher) Add(folder string) error {
	// Adding a path again makes fsnotify panic later, if another watched folder has taken its name.
	if !w.set(folder, true) {
		return nil
	}
	err := w.inner.Add(filepath.FromSlash(folder))
	if err != nil {
		w.set(folder, false)
	}
	for _, own := range []error{fs.ErrNotExist, fs.ErrPermission, syscall.ENOTDIR, syscall.ENAMETOOLONG, syscall.ELOOP} {
		if errors.Is(err, own) {
			return nil
		}
	}
	return err
}

// Remove stops watching a folder.
func (w *Watcher) Remove(folder string) {
	if w.set(folder, false) {
		_ = w.inner.Remove(filepath.FromSlash(folder)) // the watch of a deleted folder is gone already
	}
}

func (w *Watcher) set(folder string, watched bool) (changed bool) {
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.folders[folder] == watched {
		return false
	}
	if w.folders[folder] = watched; watched {
		w.added = true
	} else {
		w.removed = append(w.removed, folder)
	}
	return true
}

// Confirm ends a round of Add and Remove. A watched folder that was moved meanwhile
// may have been added under its new name, which fsnotify takes for the old one and
// does not watch. The next Drain gives such folders as replaced.
func (w *Watcher) Confirm() {
	if !w.added {
		return
	}
	flushed := w.flush()
	w.mu.Lock()
	w.lost = w.lost || !flushed
	var unwatched map[string]bool
	if w.moved {
		unwatched = maps.Clone(w.folders)
	}
	w.mu.Unlock()
	if unwatched == nil {
		return
	}
	for _, name := range w.inner.WatchList() {
		delete(unwatched, filepath.ToSlash(name))
	}
	for name, wanted := range unwatched {
		if wanted {
			w.record(fsnotify.Event{Name: name, Op: fsnotify.Create})
		}
	}
}

// Close ends all watches.
func (w *Watcher) Close() {
	_ = w.inner.Close()
	<-w.stopped
	if w.barrier != nil {
		_ = w.barrier.Close()
	}
}

// barrierTimeout is a last resort, for a kernel that loses an event and does not say so.
const barrierTimeout = 5 * time.Second

// flush waits until all events so far are recorded, where there is a way to tell.
func (w *Watcher) flush() (ok bool) {
	if w.barrier == nil {
		return true
	}
	if _, err := w.barrier.WriteAt([]byte{0}, 0); err != nil {
		return false
	}
	select {
	case <-w.passed:
		return true
	case <-time.After(barrierTimeout):
		return false
	}
}

// Drain returns the changes since the last call. If some were lost, as when the
// queue overflows, it says so, and the watcher is of no further use.
func (w *Watcher) Drain() (changes map[string]Change, lost bool) {
	if !w.flush() {
		return nil, true
	}
	w.mu.Lock()
	defer w.mu.Unlock()
	for _, folder := range w.removed {
		if !w.folders[folder] {
			delete(w.folders, folder)
		}
	}
	changes, w.changes, w.added, w.moved, w.removed = w.changes, nil, false, false, nil
	return changes, w.lost
}

func (w *Watcher) pump() {
	defer close(w.stopped)
	for {
		select {
		case event, open := <-w.inner.Events:
			switch {
			case !open:
				return
			case w.barrier == nil || event.Name != w.barrier.Name():
				w.record(event)
			case event.Has(fsnotify.Write):
				w.pass()
			}
		case _, open := <-w.inner.Errors:
			if !open {
				return
			}
			w.mu.Lock()
			w.lost = true
			w.mu.Unlock()
			w.pass() // the barrier's event may be among the lost
			w.wake()
		}
	}
}

func (w *Watcher) pass() {
	select {
	case w.passed <- struct{}{}:
	default:
	}
}

func (w *Watcher) record(event fsnotify.Event) {
	change := Replaced
	switch event.Op {
	case fsnotify.Write:
		change = Written
	case fsnotify.Chmod:
		change = Attributes
	}
	w.mu.Lock()
	first := w.changes == nil
	if first {
		w.changes = map[string]Change{}
	}
	name := filepath.ToSlash(event.Name)
	w.changes[name] |= change
	if _, known := w.folders[name]; known && event.Has(fsnotify.Rename) {
		w.moved = true
	}
	w.mu.Unlock()
	if first {
		w.wake()
	}
}
