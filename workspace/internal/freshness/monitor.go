// Package freshness tells a tree of files of changes on disk, and knows when it may have missed some.
//
// A [Monitor] gathers events from the system's watcher and from the client (monitor.go). Some
// places raise no events, or late ones: all of the tree if there is no exact watcher, and otherwise its
// silent mounts, such as network drives. Only a check finds the changes there: the tree lists the
// folders, and compares the stamp of every file. The monitor says when a check is due (polling.go).
package freshness

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync/atomic"
	"time"

	"findls/workspace/internal/roots"
	"findls/workspace/internal/tree"
	"findls/workspace/internal/watch"
)

// Tests replace these, to run out of watches and to be on other systems and disks.
var (
	NewWatcher   = watch.New
	MountsAround = (*watch.Mounts).Around
)

// A Tree is what a monitor needs of the files that it watches. A [tree.Tree] is one.
type Tree interface {
	HasRoots() bool
	Tops() []string
	Holds(realPath string) bool
	SetWatcher(tree.Watcher)
	WatchErr() error
}

// A Listener hears when events are not enough.
type Listener interface {
	// Polling says that some or all of the files are polled, and why.
	Polling(reason string)
	// WantsFileChanges says that the client's reports of changes would be of use.
	WantsFileChanges()
}

// A Monitor is the source of a tree's changes. It belongs to the goroutine that owns
// the tree, but for the methods that say otherwise.
type Monitor struct {
	// LastCheck is zero until the first walk of the tree has ended.
	LastCheck Check

	tree     Tree
	listener Listener
	wake     func()

	watcher    watch.Watcher // the system's; nil if nothing is watched
	watcherErr error         // why no watcher could be made
	// whyPolling says why there is no watcher, until the config changes. It is empty if there is one.
	whyPolling string

	mountTable watch.Mounts
	mounts     []watch.Mount // around the tree, as of its last walk
	silent     []watch.Mount // the mounts that hold a part of the tree, and raise no events

	lastSearch time.Time

	// Other goroutines use these fields too.
	reported      *watch.Reported // by the client
	clientWatches atomic.Bool
	isPolling     atomic.Bool // as of the last EndRound
	isPollWanted  atomic.Bool // an answer since the last check may have been stale
}

// New returns a monitor that watches nothing until Restart. It calls wake, on any goroutine, when there is something to Drain.
func New(t Tree, listener Listener, wake func()) *Monitor {
	return &Monitor{tree: t, listener: listener, wake: wake, reported: watch.NewReported(wake)}
}

// Close ends all watching.
func (m *Monitor) Close() {
	m.mountTable.Close()
	m.Stop()
}

// ClientWatches says that the client will Report every change. Any goroutine may call it.
func (m *Monitor) ClientWatches() { m.clientWatches.Store(true) }

// Report takes the client's word that a path has changed. Any goroutine may call it.
func (m *Monitor) Report(name string) { m.reported.Report(name) }

// Suspect has a file's stamp compared soon, if its events may be missing. Any goroutine may call it.
func (m *Monitor) Suspect(name string) {
	if m.isPolling.Load() {
		m.reported.Suspect(name)
	}
}

// Drain returns the changes that the watcher and the client have reported, by real path.
// lost says that some changes are missing from them, so that a Restart and a walk must follow.
func (m *Monitor) Drain() (changes map[string]watch.Change, lost bool) {
	if m.watcher != nil {
		changes, lost = m.watcher.Drain()
	}
	reported, _ := m.reported.Drain()
	if changes == nil {
		changes = reported
	} else {
		for name, change := range reported {
			changes[name] |= change
		}
	}
	// A mount moves with a folder above it, and the system does not count that as a change of its table.
	mayHaveMoved := false
	for _, change := range changes {
		mayHaveMoved = mayHaveMoved || change&watch.Replaced != 0
	}
	isRemounted := (m.mountTable.HaveChanged() || mayHaveMoved) && !slices.Equal(m.mountsAroundTree(), m.mounts)
	return changes, lost || isRemounted
}

// Restart makes a new watcher, since after lost events the old one may know folders by
// the wrong paths. A walk must follow, to add the folders. Once the monitor has fallen
// back on polling, only a new config makes it try watching again.
func (m *Monitor) Restart(config *roots.Config, isNewConfig bool) {
	m.Stop()
	switch {
	case config.Settings.Poll:
		m.pollEverything(`the watch setting is "poll"`)
	case len(config.Folders) > 0 && (isNewConfig || m.whyPolling == ""):
		m.whyPolling = ""
		m.watcher, m.watcherErr = NewWatcher(m.wake)
		if m.watcherErr == nil {
			m.tree.SetWatcher(m.watcher)
		}
	}
}

// Stop closes the system's watcher, until the next Restart.
func (m *Monitor) Stop() {
	if m.watcher != nil {
		m.watcher.Close()
	}
	m.watcher, m.watcherErr = nil, nil
	m.tree.SetWatcher(nil)
}

// NoteWalk must follow each walk of the whole tree, since the tree may now lie on other mounts.
func (m *Monitor) NoteWalk() { m.mounts = m.mountsAroundTree() }

// EndRound must follow each Drain, once the tree is up to date. It
// falls back on polling wherever the tree turns out not to be watched.
func (m *Monitor) EndRound() {
	err := cmp.Or(m.watcherErr, m.tree.WatchErr())
	switch {
	case errors.Is(err, watch.ErrNoWatcher): // that is how this system always works, so the user is not told
		m.Stop()
		m.whyPolling = err.Error()
		m.listener.WantsFileChanges()
	case errors.Is(err, watch.ErrOutOfWatches):
		m.pollEverything(err.Error())
	case err != nil:
		m.pollEverything(fmt.Sprintf("a folder cannot be watched (%v)", err))
	case m.watcher != nil:
		m.watcher.Confirm()
	}
	m.findSilentMounts()
	m.isPolling.Store(m.needsChecks())
}

func (m *Monitor) pollEverything(reason string) {
	m.Stop()
	m.whyPolling = reason
	m.listener.Polling(reason)
	m.listener.WantsFileChanges()
}

func (m *Monitor) findSilentMounts() {
	before := m.silent
	m.silent = nil
	for _, mount := range m.mounts {
		if !mount.IsSilent || !m.tree.Holds(mount.Path) {
			continue
		}
		m.silent = append(m.silent, mount)
		if !slices.Contains(before, mount) {
			m.listener.Polling(describeSilent(mount))
			m.listener.WantsFileChanges() // the editor may be on the side of the mount that has events
		}
	}
}

func describeSilent(mount watch.Mount) string {
	return fmt.Sprintf("%s is on a file system (%s) that may not report changes", mount.Path, mount.Type)
}

func (m *Monitor) mountsAroundTree() []watch.Mount {
	if !m.tree.HasRoots() {
		return nil
	}
	return MountsAround(&m.mountTable, m.tree.Tops())
}

// Status says how a monitor learns of changes on disk.
type Status struct {
	// FromSystem and FromClient say whose events it gets. Polled says that checks are needed too.
	FromSystem, FromClient, Polled bool
	WhyPolled                      string
	LastCheck                      time.Time // when the last check started; zero before the first walk has ended
}

// Status returns the monitor's state.
func (m *Monitor) Status() Status {
	var reasons []string
	if m.whyPolling != "" {
		reasons = append(reasons, m.whyPolling)
	} else if m.watcher != nil && !m.watcher.Exact() {
		reasons = append(reasons, "the system's events may come late")
	}
	for _, mount := range m.silent {
		reasons = append(reasons, describeSilent(mount))
	}
	return Status{
		FromSystem: m.watcher != nil,
		FromClient: m.clientWatches.Load(),
		Polled:     reasons != nil,
		WhyPolled:  strings.Join(reasons, "; "),
		LastCheck:  m.LastCheck.Started,
	}
}
