package disk

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"time"

	"findls/internal/paths"
	"findls/workspace/internal/watch"
)

const (
	// debounce gathers a burst of events, as from git checkout, into few updates.
	// A search does not wait for it.
	debounce = 40 * time.Millisecond
	// Polling pauses for pollShare times as long as a walk takes, and at least minPoll.
	pollShare = 20
	minPoll   = time.Second
	// quickWalk is a delay that a search can afford in order to be sure.
	quickWalk = 50 * time.Millisecond
)

func (c *Catalog) run(ctx context.Context) {
	defer close(c.done)
	if ctx.Err() != nil {
		return
	}
	defer c.stopWatching()
	defer c.indexer.startWorkers(ctx)()
	defer c.stop() // or a panic would wait for the workers, and hang every search
	var alarm alarm
	for alarm.setBy(time.Now()); ctx.Err() == nil; alarm.setBy(c.nextChore()) {
		jobs, job := c.indexer.offer(c.tree.layout)
		select {
		case <-ctx.Done():
		case first := <-c.calls:
			c.answer(ctx, first)
		case <-c.wake:
			alarm.setBy(time.Now().Add(debounce))
		case <-alarm.rings():
			alarm.at = time.Time{}
			c.refresh(ctx, c.polling && !time.Now().Before(c.nextPoll()))
			c.indexer.retryDeferred(c.tree)
		case jobs <- job:
			c.indexer.handedOut(job)
		case results := <-c.indexer.results:
			c.indexer.install(results)
			if c.view = nil; !c.indexer.busy() {
				c.currentView() // now, rather than while a search waits
			}
		}
	}
}

func (c *Catalog) currentView() *View {
	if c.view == nil {
		c.view = newView(c.tree, c.indexer.index.Snapshot())
		c.view.omissions = c.omissions
	}
	return c.view
}

// An alarm is a timer that keeps the earliest time it is set to.
type alarm struct {
	at    time.Time
	timer *time.Timer
}

func (a *alarm) setBy(at time.Time) {
	if at = earliest(a.at, at); !at.Equal(a.at) {
		a.at, a.timer = at, time.NewTimer(time.Until(at))
	}
}

func (a *alarm) rings() <-chan time.Time { return a.timer.C }

// earliest takes the zero time for never.
func earliest(a, b time.Time) time.Time {
	if a.IsZero() || !b.IsZero() && b.Before(a) {
		return b
	}
	return a
}

// nextChore returns when there is work that no event will announce. With working
// watches that is never, so an idle server sleeps.
func (c *Catalog) nextChore() time.Time {
	next := c.indexer.retryAt
	if c.polling && c.failure == nil && len(c.tree.roots) > 0 {
		next = earliest(next, c.nextPoll())
	}
	for _, root := range c.tree.roots {
		if len(root.problems) > 0 && len(root.entries) == 0 { // deleted, and it may come back
			next = earliest(next, time.Now().Add(minPoll))
		}
	}
	return next
}

func (c *Catalog) nextPoll() time.Time { return c.walkedAt.Add(max(minPoll, pollShare*c.walkTime)) }

// answer serves all waiting calls with one refresh.
func (c *Catalog) answer(ctx context.Context, first call) {
	calls := []call{first}
	for waiting := true; waiting; {
		select {
		case next := <-c.calls:
			calls = append(calls, next)
		default:
			waiting = false
		}
	}
	// Without exact events only a walk is sure. A slow one is left out if there
	// are events of some kind to go by.
	w := c.tree.watcher
	searching := slices.ContainsFunc(calls, func(c call) bool { return c.searching })
	blind := w == nil && !c.clientWatches.Load()
	c.refresh(ctx, (w == nil || !w.Exact()) && (c.walkTime <= quickWalk || searching && blind))
	for _, call := range calls {
		if ctx.Err() == nil { // otherwise the tree may be half listed
			call.run()
		}
	}
}

// refresh brings the tree up to date with the config and with all known changes.
// With verify it also looks for changes that nothing has reported.
func (c *Catalog) refresh(ctx context.Context, verify bool) {
	t, config := c.tree, c.Config()
	changes, lost := c.collectChanges()
	first, reconfigured := c.applied.Load() == nil, config != c.applied.Load()
	switch {
	case c.failure != nil && !reconfigured:
	case reconfigured || lost || t.starved.Load() || !t.guardsHold() || !t.update(ctx, changes):
		c.startWatching(config, reconfigured)
		c.walk(ctx, config)
	case verify:
		c.walk(ctx, config)
	}
	if t.exhausted != nil {
		c.fallBack(t.exhausted)
	} else if t.watcher != nil {
		t.watcher.Confirm()
	}
	c.indexer.follow(t, first)
	if t.reshaped {
		c.view = nil
	}
	if t.changed && !first {
		c.listener.FilesChanged()
	}
	t.reshaped, t.changed = false, false
	c.applied.Store(config)
}

func (c *Catalog) collectChanges() (changes map[string]watch.Change, lost bool) {
	if c.tree.watcher != nil {
		changes, lost = c.tree.watcher.Drain()
	}
	c.mu.Lock()
	reported := c.reported
	c.reported = nil
	c.mu.Unlock()
	if changes == nil {
		changes = map[string]watch.Change{}
	}
	maps.Copy(changes, reported)
	for file := range c.indexer.aliased {
		if stampOf(file.realPath) != file.content.stamp {
			changes[file.realPath] |= watch.Written
		}
	}
	return changes, lost
}

func (c *Catalog) walk(ctx context.Context, config *Config) {
	t, started := c.tree, time.Now()
	layout, refused := servedLayout(config)
	if !layout.readsLike(&t.layout.Settings) || !layout.declaresLike(t.layout) {
		t.clear()
	}
	for _, p := range refused {
		if !slices.Contains(t.refused, p) {
			c.listener.Refused(p)
		}
	}
	t.refused, t.reshaped = refused, true
	// A folder's own name may be a link, or may not exist yet.
	t.guards = map[string]guard{}
	for _, uri := range config.Folders {
		if name, ok := paths.FromURI(uri); ok {
			t.guard(name, true)
		}
	}
	if c.failure = t.walkAll(ctx, layout); c.failure != nil {
		c.stopWatching()
		t.clear()
	}
	c.walkedAt = time.Now()
	c.walkTime = c.walkedAt.Sub(started)
}

// startWatching makes a new watcher, since after lost events the old one may
// know folders by the wrong paths. Once it has fallen back, only a new config
// makes it try again.
func (c *Catalog) startWatching(config *Config, reconfigured bool) {
	c.stopWatching()
	switch {
	case config.Poll:
		c.fallBack(nil)
	case len(config.Folders) > 0 && (reconfigured || !c.polling):
		c.tree.watcher, c.tree.exhausted = newWatcher(c.nudge)
		c.polling = false
	}
}

// newWatcher is replaced by tests, to run out of watches.
var newWatcher = watch.New

func (c *Catalog) stopWatching() {
	if c.tree.watcher != nil {
		c.tree.watcher.Close()
	}
	c.tree.watcher, c.tree.exhausted = nil, nil
}

// fallBack gives up all watches, which also frees the descriptors that they
// hold on macOS.
func (c *Catalog) fallBack(cause error) {
	c.stopWatching()
	reason := `the watch setting is "poll"`
	if cause != nil {
		reason = fmt.Sprintf("the system has run out of file watches or descriptors (%v)", cause)
	}
	c.polling = true
	c.listener.Polling(reason)
}
