package catalog

import (
	"cmp"
	"fmt"
	"time"

	"findls/workspace/internal/roots"
	"findls/workspace/internal/watch"
)

// This file decides how the catalog learns of changes: by watching or by polling.

const (
	// Between two polls, the catalog pauses pollPauseFactor times as long as a walk
	// takes, and at least minPollPause.
	pollPauseFactor = 20
	minPollPause    = time.Second
	// quickWalk is a delay that any call can afford in order to miss no change.
	quickWalk = 50 * time.Millisecond
)

// newWatcher is replaced by tests, to run out of watches.
var newWatcher = watch.New

// restartWatching makes a new watcher, since after lost events the old one may know
// folders by the wrong paths. A walk must follow, to add the folders. Once the catalog
// polls, only a new config makes it try watching again.
func (c *Catalog) restartWatching(config *roots.Config, reconfigured bool) {
	c.stopWatching()
	switch {
	case config.Settings.Poll:
		c.startPolling(`the watch setting is "poll"`)
	case len(config.Folders) > 0 && (reconfigured || !c.polling):
		c.polling = false
		c.watcher, c.watchErr = newWatcher(c.wakeUp)
		if c.watchErr == nil {
			c.tree.SetWatcher(c.watcher)
		}
	}
}

func (c *Catalog) stopWatching() {
	if c.watcher != nil {
		c.watcher.Close()
	}
	c.watcher = nil
	c.watchErr = nil
	c.tree.SetWatcher(nil)
}

// checkWatches follows each walk or update. It changes to polling if any folder
// could not be watched.
func (c *Catalog) checkWatches() {
	if err := cmp.Or(c.watchErr, c.tree.WatchErr()); err != nil {
		c.startPolling(fmt.Sprintf("the system has run out of file watches or descriptors (%v)", err))
	} else if c.watcher != nil {
		c.watcher.Confirm()
	}
}

// startPolling gives up all watches, which also frees the descriptors that they hold on macOS.
func (c *Catalog) startPolling(reason string) {
	c.stopWatching()
	c.polling = true
	c.listener.Polling(reason)
}

func (c *Catalog) nextPoll() time.Time {
	return c.walkedAt.Add(max(minPollPause, pollPauseFactor*c.walkTime))
}

func (c *Catalog) pollIsDue() bool { return c.polling && !time.Now().Before(c.nextPoll()) }

// mustWalkBeforeAnswer weighs a stale answer against a slow one. Unless the watcher is
// exact, only a walk finds every change. A quick walk is always made. A slow one is
// made only for a search, and only if there are no events of any kind to go by.
func (c *Catalog) mustWalkBeforeAnswer(searching bool) bool {
	if c.watcher != nil && c.watcher.Exact() {
		return false
	}
	hasEvents := c.watcher != nil || c.clientWatches.Load()
	return c.walkTime <= quickWalk || searching && !hasEvents
}
