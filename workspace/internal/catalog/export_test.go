package catalog

import (
	"context"
	"time"

	"findls/workspace/internal/freshness"
)

// The tests are in a package of their own, because the sandbox imports this one.

// However busy the machine is, a check is slow only where a test pretends so.
func init() { freshness.QuickCheck = time.Hour }

// A test may replace these.
var (
	NewWatcher      = &freshness.NewWatcher
	MountsAround    = &freshness.MountsAround
	IdleAfter       = &emptyCacheAfter
	SavePauseFactor = &savePauseFactor
	KeepPollingFor  = &freshness.KeepPollingFor
)

// RunOnItsGoroutine calls a function on the catalog's goroutine. The methods below are for use there.
func (c *Catalog) RunOnItsGoroutine(ctx context.Context, f func()) error {
	_, err := ask(ctx, c, freshness.ForReport, func() (any, error) {
		f()
		return nil, nil
	})
	return err
}

// UpdateLate collects the changes, and calls a function before it applies them.
func (c *Catalog) UpdateLate(ctx context.Context, meanwhile func()) {
	changes, _ := c.monitor.Drain()
	meanwhile()
	c.tree.Update(ctx, changes)
	c.monitor.EndRound()
}

// WatchAnew replaces the watcher.
func (c *Catalog) WatchAnew(ctx context.Context) {
	c.monitor.Restart(c.Config(), true)
	c.walk(ctx, c.Config())
}

func (c *Catalog) Refresh(ctx context.Context) { c.refresh(ctx, false) }

func (c *Catalog) UnsavedCost() int64 { return c.indexer.unsavedCost }

// PretendCheck makes the last check a slow one, which ended some time ago. It holds until the next.
func (c *Catalog) PretendCheck(took, ago time.Duration) {
	ended := time.Now().Add(-ago)
	c.monitor.LastCheck = freshness.Check{Started: ended.Add(-took), Ended: ended, ProcessorTime: took, IsSlow: true}
	c.monitor.NoteSearch(time.Time{})
}

func (c *Catalog) NextScheduledWork() time.Time { return c.nextScheduledWork() }
