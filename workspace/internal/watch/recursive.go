package watch

import (
	"maps"
	"sync"

	"findls/internal/paths"
)

// A subtree is the system's watch of one folder and all below it. It sends its events to a collector.
type subtree interface {
	// flush returns once all changes that finished before it are recorded.
	flush()
	close()
}

// recursive is a Watcher that has a watch only on the outermost of its folders, the tops. On
// Windows a watch is an open handle, and no folder can be renamed while one is open below it.
type recursive struct {
	events collector
	// start returns nil and no error for a folder that is gone or forbidden.
	start func(folder string, events *collector) (subtree, error)
	// onNewFolder, if set, is called for a folder below a top, before its first listing.
	onNewFolder func(folder string)

	mu         sync.Mutex
	folders    map[string]bool
	tops       map[string]subtree
	hasLostTop bool // since the last Confirm
}

func newRecursive(wake func(), start func(string, *collector) (subtree, error)) *recursive {
	return &recursive{events: collector{wake: wake}, start: start, folders: map[string]bool{}, tops: map[string]subtree{}}
}

func (r *recursive) Add(folder string) error {
	r.mu.Lock()
	defer r.mu.Unlock()
	if !r.isCovered(folder) {
		started, err := r.start(folder, &r.events)
		if started == nil {
			return err
		}
		for name, inner := range r.tops {
			if paths.Within(folder, name) {
				inner.flush()
				inner.close()
				delete(r.tops, name)
			}
		}
		r.tops[folder] = started
	} else if !r.folders[folder] && r.onNewFolder != nil {
		r.onNewFolder(folder)
	}
	r.folders[folder] = true
	return nil
}

func (r *recursive) isCovered(folder string) bool {
	for top := range r.tops {
		if paths.Within(top, folder) {
			return true
		}
	}
	return false
}

func (r *recursive) Remove(folder string) {
	r.mu.Lock()
	defer r.mu.Unlock()
	delete(r.folders, folder)
	if top := r.tops[folder]; top != nil {
		top.close()
		delete(r.tops, folder)
		r.hasLostTop = true
	}
}

// Confirm reports a loss if a folder has stayed while the top that covered it has gone.
func (r *recursive) Confirm() {
	r.mu.Lock()
	defer r.mu.Unlock()
	if !r.hasLostTop {
		return
	}
	r.hasLostTop = false
	for folder := range r.folders {
		if !r.isCovered(folder) {
			r.events.recordLoss()
			return
		}
	}
}

func (r *recursive) Drain() (changes map[string]Change, lost bool) {
	r.mu.Lock()
	defer r.mu.Unlock()
	for top := range maps.Values(r.tops) {
		top.flush()
	}
	return r.events.take()
}

func (*recursive) Exact() bool { return true }

func (r *recursive) Close() {
	r.mu.Lock()
	defer r.mu.Unlock()
	for top := range maps.Values(r.tops) {
		top.close()
	}
	clear(r.tops)
}
