// Package watch gathers changes to the entries of folders, with fsnotify.
//
// A [Watcher] does not pass on single events. It merges them into one [Change] for each
// path, and its owner collects those in rounds: Drain takes the changes, Add and Remove
// adjust the watched folders to them, and Confirm ends the round.
//
// Events arrive a little after the change that raised them. So that a search misses
// none, Drain first sends a barrier through the system's event queue: it writes to a
// private file, and waits for that write's event. All earlier events have then
// arrived. A watcher that can do this is exact. Only Linux keeps events in that order.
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
	stopped chan struct{} // closed when readEvents has ended

	barrier        *os.File // nil if the watcher is not exact
	barrierArrived chan struct{}

	mu   sync.Mutex
	lost bool // some events were lost
	// folders holds true for each watched folder. A removed one stays as false until
	// the next Drain, since an event about its move may still arrive.
	folders map[string]bool
	round   round
}

// A round is what has happened since the last Drain.
type round struct {
	changes map[string]Change
	added   bool // a folder was added
	moved   bool // a folder in Watcher.folders was renamed
	removed []string
}

// New starts a watcher that calls wake when there is something to Drain.
func New(wake func()) (*Watcher, error) {
	inner, err := fsnotify.NewWatcher()
	if err != nil {
		return nil, err
	}
	w := &Watcher{
		inner:          inner,
		wake:           wake,
		stopped:        make(chan struct{}),
		barrierArrived: make(chan struct{}, 1),
		folders:        map[string]bool{},
	}
	if runtime.GOOS == "linux" {
		w.barrier = newBarrier(inner)
	}
	go w.readEvents()
	return w, nil
}

// newBarrier makes and watches the private file. It returns nil if there is nowhere to make one.
func newBarrier(inner *fsnotify.Watcher) *os.File {
	for _, folder := range []string{"/dev/shm", os.TempDir()} {
		file, err := os.CreateTemp(folder, "findls-")
		if err != nil {
			continue
		}
		// The watch outlives the name, so even a killed process leaves nothing behind.
		addErr := inner.Add(file.Name())
		removeErr := os.Remove(file.Name())
		if addErr == nil && removeErr == nil {
			return file
		}
		_ = file.Close()
	}
	return nil
}

// Exact reports whether Drain returns every change that finished before it.
func (w *Watcher) Exact() bool { return w.barrier != nil }

// Add watches a folder. It fails only if the system has run out of watches or
// descriptors. A folder that is gone or forbidden is no error here: listing it will tell.
func (w *Watcher) Add(folder string) error {
	// Adding a path again makes fsnotify panic later, if another watched folder has taken its name.
	if !w.setWatched(folder, true) {
		return nil
	}
	err := w.inner.Add(filepath.FromSlash(folder))
	if err != nil {
		w.setWatched(folder, false)
	}
	for _, aboutFolder := range []error{fs.ErrNotExist, fs.ErrPermission, syscall.ENOTDIR, syscall.ENAMETOOLONG, syscall.ELOOP} {
		if errors.Is(err, aboutFolder) {
			return nil
		}
	}
	return err
}

// Remove stops watching a folder.
func (w *Watcher) Remove(folder string) {
	if w.setWatched(folder, false) {
		_ = w.inner.Remove(filepath.FromSlash(folder)) // the watch of a deleted folder is gone already
	}
}

// setWatched notes whether a folder is watched, and reports whether that is news.
func (w *Watcher) setWatched(folder string, watched bool) (changed bool) {
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.folders[folder] == watched {
		return false
	}
	w.folders[folder] = watched
	if watched {
		w.round.added = true
	} else {
		w.round.removed = append(w.round.removed, folder)
	}
	return true
}

// Confirm ends a round of Add and Remove. If a watched folder was moved during the
// round and then added under its new name, fsnotify takes it for the old one and sets
// no watch. Confirm finds such folders, and the next Drain reports them as replaced.
func (w *Watcher) Confirm() {
	if !w.round.added {
		return
	}
	flushed := w.flush()
	w.mu.Lock()
	w.lost = w.lost || !flushed
	var unwatched map[string]bool
	if w.round.moved {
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

// flush waits until all events so far are recorded, if the watcher is exact. It
// reports false if the barrier did not arrive.
func (w *Watcher) flush() (ok bool) {
	if w.barrier == nil {
		return true
	}
	if _, err := w.barrier.WriteAt([]byte{0}, 0); err != nil {
		return false
	}
	select {
	case <-w.barrierArrived:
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
	for _, folder := range w.round.removed {
		if !w.folders[folder] {
			delete(w.folders, folder)
		}
	}
	changes = w.round.changes
	w.round = round{}
	return changes, w.lost
}

// readEvents records what fsnotify sends, until the watcher is closed.
func (w *Watcher) readEvents() {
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
				w.signalBarrier()
			}
		case _, open := <-w.inner.Errors:
			if !open {
				return
			}
			w.mu.Lock()
			w.lost = true
			w.mu.Unlock()
			w.signalBarrier() // the barrier's event may be among the lost
			w.wake()
		}
	}
}

func (w *Watcher) signalBarrier() {
	select {
	case w.barrierArrived <- struct{}{}:
	default:
	}
}

// record merges an event into the round. The first of a round wakes the owner.
func (w *Watcher) record(event fsnotify.Event) {
	change := Replaced
	switch event.Op {
	case fsnotify.Write:
		change = Written
	case fsnotify.Chmod:
		change = Attributes
	}
	w.mu.Lock()
	first := w.round.changes == nil
	if first {
		w.round.changes = map[string]Change{}
	}
	name := filepath.ToSlash(event.Name)
	w.round.changes[name] |= change
	if _, known := w.folders[name]; known && event.Has(fsnotify.Rename) {
		w.round.moved = true
	}
	w.mu.Unlock()
	if first {
		w.wake()
	}
}
