package catalog_test

import (
	"os"
	"strconv"
	"strings"
	"testing"

	"findls/workspace/internal/catalog"
	"findls/workspace/internal/roots"
	"findls/workspace/internal/sandbox"
	"findls/workspace/internal/watch"
)

func TestQueueOverflow(t *testing.T) {
	setting, err := os.ReadFile("/proc/sys/fs/inotify/max_queued_events")
	size, _ := strconv.Atoi(strings.TrimSpace(string(setting)))
	if err != nil || size > 1<<20 {
		t.Skip("the event queue is too long to fill")
	}
	s := sandbox.New(t)
	for _, name := range []string{"a", "b", "old/deep/c", "d"} {
		s.Write(name, "before")
	}
	c := s.Catalog(roots.DefaultSettings(), "")
	s.WaitForIndex(c)

	// A watcher whose reader is stuck in its first wake-up lets the queue fill.
	release, isReplaced := make(chan struct{}), false
	t.Cleanup(func() { *catalog.NewWatcher = watch.New })
	block(s, c, func() {
		*catalog.NewWatcher = func(func()) (watch.Watcher, error) { return watch.New(func() { <-release }) }
		c.WatchAnew(t.Context())
		*catalog.NewWatcher = func(wake func()) (watch.Watcher, error) {
			isReplaced = true
			return watch.New(wake)
		}
	})
	for i := range size + 5000 {
		s.Must(os.Chmod(s.Path("ab"[i%2:][:1]), 0o644))
	}
	s.Write("d", "after!")
	s.Must(os.Rename(s.Path("old"), s.Path("new")))
	close(release)
	s.ExpectFilesWith(c, "after!", "d")
	s.Write("new/deep/c", "after!")
	s.ExpectFilesWith(c, "after!", "d new/deep/c")
	block(s, c, func() {
		if !isReplaced {
			t.Error("the queue did not overflow, so this test shows nothing")
		}
	})
}
