package catalog

import (
	"cmp"
	"context"
	"slices"
	"time"

	"findls/workspace/internal/freshness"
	"findls/workspace/internal/roots"
	"findls/workspace/internal/store"
)

// debounce gathers a burst of events, as from git checkout, into few updates.
// A search does not wait for it.
const debounce = 40 * time.Millisecond

// run is the catalog's goroutine.
func (c *Catalog) run(ctx context.Context) {
	defer close(c.done)
	if ctx.Err() != nil {
		return
	}
	defer c.storage.close()
	defer c.monitor.Close()
	waitForWorkers := c.indexer.startWorkers(ctx)
	defer waitForWorkers()
	defer c.background.Wait()
	defer c.stop() // otherwise a panic would wait for the workers, and hang every search

	var next deadline
	next.advanceTo(time.Now())
	for ctx.Err() == nil {
		jobs, job := c.indexer.nextJob(c.tree.Layout())
		select {
		case <-ctx.Done():
		case first := <-c.calls:
			c.answer(ctx, first)
		case <-c.wakeUps:
			next.advanceTo(time.Now().Add(debounce))
		case <-next.timer.C:
			next.at = time.Time{}
			c.refreshOrPoll(ctx)
			c.indexer.retryDeferred(c.tree)
		case jobs <- job:
			c.indexer.jobTaken(job)
		case results := <-c.indexer.results:
			c.install(results)
		case outcome := <-c.storage.outcomes:
			c.storage.finishUpdate(outcome)
			c.view = nil
			c.idle.afterHeavyWork()
			c.refresh(ctx, false) // the update may have found damage
			c.currentView()
		case <-c.idle.fillCache.C:
			layout := c.tree.Layout()
			c.background.Go(func() { c.indexer.cache.Fill(ctx, layout) })
		case <-c.idle.emptyCache.C:
			c.indexer.cache.Clear()
			c.listener.Idle()
		case <-c.idle.freeMemory.C:
			c.listener.Idle()
		}
		c.storage.updateIfDue(ctx)
		next.advanceTo(c.nextScheduledWork())
	}
}

// install takes the results of a job.
func (c *Catalog) install(results []result) {
	isLargeBatch := c.indexer.total >= minReportedFiles
	c.indexer.install(results)
	c.view = nil
	c.storage.noteChange()
	if c.indexer.busy() {
		return
	}
	c.currentView() // build the view now, rather than while a search waits
	if isLargeBatch {
		c.listener.Idle() // now, so that the pages of the store do not come on top of the garbage
		c.idle.afterHeavyWork()
	}
}

func (c *Catalog) currentView() *View {
	if c.view == nil {
		c.view = newView(c.tree, c.indexer.index.Snapshot())
		c.view.lastFound = &c.lastFound
		c.view.lastUnindexedRead = &c.indexer.lastUnindexedRead
		c.view.cache = &c.indexer.cache
		c.view.cache.SetCapacity(cacheCapacity(c.view.Layout.Settings.CacheSize, c.indexer.textBytes))
	}
	return c.view
}

// A deadline is a timer that can only be brought forward.
type deadline struct {
	at    time.Time // zero for never
	timer *time.Timer
}

// advanceTo makes the timer fire at the given time, unless it is to fire earlier.
func (d *deadline) advanceTo(at time.Time) {
	at = earliest(d.at, at)
	if !at.Equal(d.at) {
		d.at = at
		d.timer = time.NewTimer(time.Until(at))
	}
}

// earliest returns the earlier of two times. The zero time stands for never.
func earliest(a, b time.Time) time.Time {
	if a.IsZero() || !b.IsZero() && b.Before(a) {
		return b
	}
	return a
}

// nextScheduledWork returns when there is work that no event will announce. With
// working watches that is never, so an idle server sleeps.
func (c *Catalog) nextScheduledWork() time.Time {
	next := earliest(c.indexer.retryAt, c.storage.nextUpdate())
	next = earliest(next, c.monitor.NextPoll())
	if c.tree.HasUnreadableRoot() { // no watch will say when the root comes back
		next = earliest(next, time.Now().Add(freshness.MinPollPause))
	}
	return next
}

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
	why := slices.MaxFunc(calls, func(a, b call) int { return cmp.Compare(a.purpose, b.purpose) }).purpose
	lastCheck := c.monitor.LastCheck.Started
	c.refresh(ctx, c.monitor.MustCheckFor(why))
	if c.monitor.LastCheck.Started.Equal(lastCheck) && c.monitor.MustCheckFor(why) { // polling has only just begun
		c.refresh(ctx, true)
	}
	c.storage.updateIfDue(ctx) // first, so that a status tells of the update
	if why != freshness.ForReport {
		c.monitor.NoteSearch(time.Now())
		c.idle.afterSearch()
	}
	for _, call := range calls {
		if ctx.Err() == nil { // otherwise the tree may be half listed
			call.run()
		}
	}
}

// refreshOrPoll is a refresh that nobody waits for. If a poll is due, it checks the disk too.
func (c *Catalog) refreshOrPoll(ctx context.Context) {
	due := c.monitor.NextPoll()
	isPollDue := !due.IsZero() && !time.Now().Before(due)
	if isPollDue && !c.monitor.MustCheckFor(freshness.ForSearch) { // searches need not wait for this poll
		c.refresh(ctx, false)
		c.duringPoll.Store(&interimAnswer{view: c.currentView(), status: c.currentStatus(), since: c.monitor.LastCheck.Started})
	}
	c.refresh(ctx, isPollDue)
}

// refresh brings the tree up to date with the config and with all known changes.
// With alsoCheck it looks for changes that nothing has reported, too.
func (c *Catalog) refresh(ctx context.Context, alsoCheck bool) {
	config := c.Config()
	applied := c.applied.Load()
	isFirst := applied == nil
	reconfigured := config != applied
	reported, lost := c.monitor.Drain()
	c.indexer.addAliasedChanges(reported)
	isDamaged := c.storage.dropDamaged()
	if reconfigured {
		c.storage.followCacheDir(store.Folder(config.Settings.CacheDir))
	}
	if c.failure == nil || reconfigured {
		upToDate := false
		if !reconfigured && !lost && !isDamaged && !c.tree.NeedsWalk() {
			upToDate = c.tree.Update(ctx, reported)
		}
		if !upToDate {
			c.monitor.Restart(config, reconfigured)
		}
		if !upToDate || alsoCheck {
			c.monitor.TimeCheck(func() {
				places := c.monitor.PlacesToCheck()
				if !upToDate || places == nil || !c.tree.Check(ctx, places) {
					c.walk(ctx, config)
				}
			})
		}
	}
	c.duringPoll.Store(nil) // before the listener hears of a change, and searches again
	c.monitor.EndRound()

	changes := c.tree.TakeChanges()
	c.indexer.forget(changes.Retired)
	if reconfigured || isDamaged {
		c.storage.restoreIfNew(ctx)
		c.storage.noteChange()
		c.monitor.NoteSearch(time.Now()) // a search is likely to come
	}
	c.indexer.apply(c.tree, changes, isFirst)
	if changes.ListsChanged {
		c.view = nil
	}
	if changes.FilesChanged && !isFirst {
		c.listener.FilesChanged()
	}
	c.applied.Store(config)
}

// walk lists the whole tree. If that fails, it leaves the tree empty.
func (c *Catalog) walk(ctx context.Context, config *roots.Config) {
	layout := config.ResolveForIndexing()
	for _, refusal := range layout.Refused {
		if !slices.Contains(c.tree.Layout().Refused, refusal) {
			c.listener.Refused(refusal)
		}
	}
	c.failure = c.tree.Walk(ctx, layout)
	if c.failure != nil {
		c.monitor.Stop()
		c.tree.Clear()
	}
	c.monitor.NoteWalk()
}
