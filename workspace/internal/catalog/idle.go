package catalog

import "time"

const (
	// fillCacheAfter is how long after its start a search counts as over, so that the cache may be filled.
	fillCacheAfter = 150 * time.Millisecond
	// freeMemoryAfter is how long the buffers of heavy work may still be in use.
	freeMemoryAfter = workerLinger + 100*time.Millisecond
)

// emptyCacheAfter is how long a catalog goes unused before it empties its cache. Tests shorten it.
var emptyCacheAfter = 20 * time.Second

// idleTimers start the work that a catalog does once it is left alone. Each fires once, so an idle catalog sleeps.
type idleTimers struct{ fillCache, emptyCache, freeMemory *time.Timer }

func newIdleTimers() idleTimers {
	return idleTimers{fillCache: stoppedTimer(), emptyCache: stoppedTimer(), freeMemory: stoppedTimer()}
}

func stoppedTimer() *time.Timer {
	timer := time.NewTimer(time.Hour)
	timer.Stop()
	return timer
}

func (t idleTimers) afterSearch() {
	t.fillCache.Reset(fillCacheAfter)
	t.emptyCache.Reset(emptyCacheAfter)
}

func (t idleTimers) afterHeavyWork() { t.freeMemory.Reset(freeMemoryAfter) }

// cacheCapacity returns the room for cached text. Searches gain little from more than a
// tenth of a large workspace, so the configured size is only the upper bound.
func cacheCapacity(configured, textBytes int64) int64 {
	return min(configured, max(32<<20, textBytes/10))
}
