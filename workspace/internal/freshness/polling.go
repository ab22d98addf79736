package freshness

import (
	"time"

	"findls/internal/process"
)

// This file weighs a stale answer against a slow one, where checks are needed.
//
//   - If checks are quick, one is made before every answer, which is then exact.
//   - If they are slow, one is made first only if the caller asks for it, or the last is too old.
//   - Any other answer says that it may be stale, and a poll follows: a check in the background.

const (
	// The pause between two polls is pollPauseFactor times the processor time of one, and at least MinPollPause.
	pollPauseFactor = 25
	// A poll that mostly waits for a network puts load on a file server, so the pause is a multiple of that wait too.
	waitPauseFactor = 4
	maxWaitPause    = time.Minute
	// maxAgeWithEvents is how old the last check may be if the client reports changes. Without such
	// reports the check may be as old as two pauses, so that someone who keeps searching never waits.
	maxAgeWithEvents = 10 * time.Minute
)

// MinPollPause is the least time between two looks at the disk that nobody has asked for.
const MinPollPause = time.Second

// Tests change these.
var (
	// QuickCheck is a delay that any call can afford in order to miss no change.
	QuickCheck = 50 * time.Millisecond
	// KeepPollingFor is how long polls go on after a search.
	KeepPollingFor = 30 * time.Second
)

// A Check is when the disk was looked through, and what that cost.
type Check struct {
	Started, Ended time.Time
	ProcessorTime  time.Duration
	IsSlow         bool
}

func (c Check) took() time.Duration { return c.Ended.Sub(c.Started) }

// pause returns how long after this check the next poll may start.
func (c Check) pause() time.Duration {
	return max(MinPollPause, pollPauseFactor*c.ProcessorTime, min(waitPauseFactor*c.took(), maxWaitPause))
}

// A Purpose says how much a call depends on a tree that is up to date.
type Purpose int

// The purposes, from the least demanding to the most.
const (
	ForReport Purpose = iota // the call is not worth a slow check
	ForSearch                // the answer may miss a recent change, if it says so
	ForEdits                 // the answer must not miss a change
)

// Staleness says in what way an answer may be out of date. The zero Staleness says that it is not.
type Staleness struct {
	// Places are the real paths in which changes may have been missed. With none, that is anywhere.
	Places []string
	// Since is when the last check started. The answer has all changes before that.
	Since time.Time
}

func (m *Monitor) lacksExactWatcher() bool { return m.watcher == nil || !m.watcher.Exact() }

func (m *Monitor) needsChecks() bool {
	return m.tree.HasRoots() && (m.lacksExactWatcher() || len(m.silent) > 0)
}

// PlacesToCheck returns the real paths that need checks, or nil if the whole tree does.
func (m *Monitor) PlacesToCheck() (places []string) {
	if m.lacksExactWatcher() {
		return nil
	}
	for _, mount := range m.silent {
		places = append(places, mount.Path)
	}
	return places
}

// isLastCheckTooOld reports whether a search should wait for another check, even a slow one.
func (m *Monitor) isLastCheckTooOld() bool {
	maxAge := 2 * m.LastCheck.pause()
	if len(m.silent) == 0 && (m.watcher != nil || m.clientWatches.Load()) { // there are events everywhere, if late ones
		maxAge = max(maxAge, maxAgeWithEvents)
	}
	return time.Since(m.LastCheck.Ended.Round(0)) > maxAge // Round(0) makes the time that the machine slept count too
}

// MustCheckFor reports whether a call has to wait for a check.
func (m *Monitor) MustCheckFor(purpose Purpose) bool {
	return m.needsChecks() && (purpose == ForEdits || !m.LastCheck.IsSlow || purpose == ForSearch && m.isLastCheckTooOld())
}

// StalenessAt reports whether the answer to a call made at some time may be stale, and schedules a poll if so.
func (m *Monitor) StalenessAt(asked time.Time) Staleness {
	if !m.needsChecks() || !m.LastCheck.Started.Before(asked) {
		return Staleness{}
	}
	m.RequestPoll()
	return Staleness{Places: m.PlacesToCheck(), Since: m.LastCheck.Started}
}

// RequestPoll makes sure that one more poll comes. Any goroutine may call it.
func (m *Monitor) RequestPoll() { m.isPollWanted.Store(true) }

// NoteSearch keeps polls going for a while after a search at some time.
func (m *Monitor) NoteSearch(at time.Time) { m.lastSearch = at }

// NextPoll returns when a poll is due, or the zero time if none is.
func (m *Monitor) NextPoll() time.Time {
	due := m.LastCheck.Ended.Add(m.LastCheck.pause())
	if m.needsChecks() && (m.isPollWanted.Load() || due.Before(m.lastSearch.Add(KeepPollingFor))) {
		return due
	}
	return time.Time{}
}

// TimeCheck runs a check, and makes it the LastCheck.
func (m *Monitor) TimeCheck(check func()) {
	m.isPollWanted.Store(false)
	next, usedBefore := Check{Started: time.Now()}, process.TimeUsed()
	check()
	next.Ended = time.Now()
	// A busy machine can hold up any check. So a check counts as slow
	// only if the one before was slow too, or if it is very slow.
	next.IsSlow = min(next.took(), m.LastCheck.took()) > QuickCheck || next.took() > 10*QuickCheck
	// Searches and indexing use the processor too, but a check can use no more than all cores.
	next.ProcessorTime = min(process.TimeUsed()-usedBefore, time.Duration(process.Cores)*next.took())
	m.LastCheck = next
}
