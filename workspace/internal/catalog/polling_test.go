package catalog_test

import (
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"golang.org/x/text/unicode/norm"

	"findls/internal/testkit"
	"findls/workspace/internal/catalog"
	"findls/workspace/internal/freshness"
	"findls/workspace/internal/roots"
	"findls/workspace/internal/sandbox"
	"findls/workspace/internal/watch"
)

// replace sets a variable until the test's catalogs are closed.
func replace[T any](t *testing.T, variable *T, value T) {
	old := *variable
	t.Cleanup(func() { *variable = old })
	*variable = value
}

func failToWatch(t *testing.T, err error) {
	replace(t, catalog.NewWatcher, func(func()) (watch.Watcher, error) { return nil, err })
}

// slowly makes a catalog take its tree for a large one, which it last checked some time ago.
func slowly(s *sandbox.Sandbox, c *catalog.Catalog, took, ago time.Duration) {
	block(s, c, func() { c.PretendCheck(took, ago) })
}

func stalenessOf(s *sandbox.Sandbox, c *catalog.Catalog, q catalog.Question) freshness.Staleness {
	answer, err := c.Ask(s.T.Context(), q)
	s.Must(err)
	return answer.Staleness
}

func forgetChanges(s *sandbox.Sandbox) {
	select {
	case <-s.Changes:
	default:
	}
}

func TestRunningOutOfWatches(t *testing.T) {
	failToWatch(t, watch.ErrOutOfWatches)
	s := sandbox.New(t)
	s.Write("a", "before")
	c := s.Catalog(roots.DefaultSettings(), "")
	status := s.WaitForIndex(c)
	if reason := <-s.PollingReasons; !status.Changes.Polled || status.Changes.WhyPolled != reason || !strings.Contains(reason, "run out") {
		t.Fatalf("got %+v, %q", status, reason)
	}
	s.Write("a", "after!")
	<-s.Changes // polling finds it with nobody asking
	s.Write("b/c", "after!")
	s.ExpectFilesWith(c, "after!", "a b/c")
}

func TestAStaleAnswerSaysSoAndIsPutRight(t *testing.T) {
	replace(t, catalog.KeepPollingFor, 0)
	s := sandbox.New(t)
	s.Write("a", "before")
	c := s.Catalog(sandbox.Polled(), "")
	s.WaitForIndex(c)
	expectNoScheduledWork(t, s, c)

	slowly(s, c, 60*time.Millisecond, 0)
	forgetChanges(s)
	s.Write("b", "after!")
	answer, err := c.Ask(t.Context(), catalog.Question{})
	s.Must(err)
	if answer.View.Len() != 1 || answer.Staleness.Since.IsZero() {
		t.Fatalf("got %d files, and %+v", answer.View.Len(), answer.Staleness)
	}
	<-s.Changes
	s.ExpectFilesWith(c, "after!", "b")
}

func TestWhenASearchWaitsForASlowCheck(t *testing.T) {
	const took = time.Second
	for name, test := range map[string]struct {
		ago                  time.Duration
		hasEvents, checkDisk bool
		waits                bool
	}{
		"soon after the last":     {ago: time.Second},
		"after a pause":           {ago: 2 * time.Minute, waits: true},
		"after a pause, reported": {ago: 2 * time.Minute, hasEvents: true},
		"after a long pause":      {ago: time.Hour, hasEvents: true, waits: true},
		"for edits":               {ago: time.Second, hasEvents: true, checkDisk: true, waits: true},
	} {
		t.Run(name, func(t *testing.T) {
			replace(t, catalog.KeepPollingFor, 0)
			s := sandbox.New(t)
			c := s.Catalog(sandbox.Polled(), "")
			s.WaitForIndex(c)
			if test.hasEvents {
				c.ClientWatches()
			}
			slowly(s, c, took, test.ago)
			s.Write("new", "")
			answer, err := c.Ask(t.Context(), catalog.Question{CheckDisk: test.checkDisk})
			s.Must(err)
			if (answer.View.Len() == 1) != test.waits || answer.Staleness.Since.IsZero() != test.waits {
				t.Errorf("got %d files, and %+v", answer.View.Len(), answer.Staleness)
			}
		})
	}
}

func TestPollsTakeASmallShareOfTheTime(t *testing.T) {
	s := sandbox.New(t)
	c := s.Catalog(sandbox.Polled(), "")
	s.WaitForIndex(c)
	slowly(s, c, time.Minute, 0)
	stalenessOf(s, c, catalog.Question{})
	block(s, c, func() {
		if pause := time.Until(c.NextScheduledWork()); pause < 20*time.Minute || pause > time.Hour {
			t.Errorf("a check of a minute is followed by a pause of %v", pause)
		}
	})
}

// A gatedWatcher hears nothing, and holds up the check that finds one folder.
type gatedWatcher struct {
	watch.Watcher
	folder          string
	reached, opened chan struct{}
}

func (w gatedWatcher) Add(folder string) error {
	if folder == w.folder {
		select {
		case w.reached <- struct{}{}:
			<-w.opened
		case <-w.opened:
		}
	}
	return nil
}

func TestASearchDoesNotWaitForAPoll(t *testing.T) {
	s := sandbox.New(t)
	gate := gatedWatcher{watch.NewReported(func() {}), s.Path("new"), make(chan struct{}), make(chan struct{})}
	replace(t, catalog.NewWatcher, func(func()) (watch.Watcher, error) { return gate, nil })
	s.Write("old", "text")
	c := s.Catalog(roots.DefaultSettings(), "")
	s.WaitForIndex(c)
	slowly(s, c, 60*time.Millisecond, 0)
	s.Write("new/a", "text")
	stalenessOf(s, c, catalog.Question{})

	<-gate.reached
	answer, err := c.Ask(t.Context(), catalog.Question{})
	forgetChanges(s)
	close(gate.opened)
	if err != nil || answer.View.Len() != 1 || answer.Staleness.Since.IsZero() {
		t.Fatalf("got %+v, %v", answer, err)
	}
	<-s.Changes
	s.ExpectFilesWith(c, "text", "new/a old")
}

// A deafWatcher hears nothing in one folder, as on a mount that another machine writes to.
type deafWatcher struct {
	watch.Watcher
	folder string
}

func (w deafWatcher) Drain() (map[string]watch.Change, bool) {
	changes, lost := w.Watcher.Drain()
	for name := range changes {
		if strings.HasPrefix(name, w.folder) {
			delete(changes, name)
		}
	}
	return changes, lost
}

func TestOnlyASilentMountIsPolled(t *testing.T) {
	s := sandbox.New(t)
	replace(t, catalog.NewWatcher, func(wake func()) (watch.Watcher, error) {
		w, err := watch.New(wake)
		return deafWatcher{w, s.Path("remote")}, err
	})
	replace(t, catalog.MountsAround, func(*watch.Mounts, []string) []watch.Mount {
		return []watch.Mount{{Path: s.Root, Type: "ext4"}, {Path: s.Path("remote"), Type: "nfs", IsSilent: true}, {Path: s.Path("ignored"), Type: "cifs", IsSilent: true}}
	})
	for _, name := range []string{"local/a", "remote/a", "ignored/a"} {
		s.Write(name, "before")
	}
	s.Write(".ignore", "ignored")
	c := s.Catalog(roots.DefaultSettings(), "")
	changes := s.WaitForIndex(c).Changes
	if !changes.FromSystem || !changes.Polled || !strings.Contains(changes.WhyPolled, "nfs") || strings.Contains(changes.WhyPolled, "cifs") {
		t.Errorf("got %+v", changes)
	}
	slowly(s, c, time.Minute, 0)
	for _, name := range []string{"local/a", "remote/a", "remote/deep/b"} {
		s.Write(name, "after!")
	}
	s.ExpectFilesWith(c, "after!", "local/a")
	if doubt := stalenessOf(s, c, catalog.Question{}); !slices.Equal(doubt.Places, []string{s.Path("remote")}) {
		t.Errorf("got %+v", doubt)
	}
	stalenessOf(s, c, catalog.Question{CheckDisk: true})
	s.ExpectFilesWith(c, "after!", "local/a remote/a remote/deep/b")
}

func TestAMountMovesWithAFolderAboveIt(t *testing.T) {
	s := sandbox.New(t)
	replace(t, catalog.MountsAround, func(*watch.Mounts, []string) []watch.Mount {
		found, _ := filepath.Glob(s.Path("*/remote"))
		return []watch.Mount{{Path: filepath.ToSlash(strings.Join(found, "")), Type: "nfs", IsSilent: true}}
	})
	s.Write("old/remote/a", "")
	c := s.Catalog(roots.DefaultSettings(), "")
	s.WaitForIndex(c)
	block(s, c, func() { s.Must(os.Rename(s.Path("old"), s.Path("new"))) })
	if changes := s.WaitForIndex(c).Changes; !strings.HasPrefix(changes.WhyPolled, s.Path("new/remote")) {
		t.Errorf("got %+v", changes)
	}
}

func TestClosingAnUntouchedDocumentIsNoChange(t *testing.T) {
	s := sandbox.New(t)
	s.Write("a", "before")
	c := s.Catalog(sandbox.Polled(), "")
	s.WaitForIndex(c)
	slowly(s, c, time.Minute, 0)
	forgetChanges(s)
	c.Uncovered(s.Path("a"))
	s.ExpectFilesWith(c, "before", "a")
	if len(s.Changes) > 0 {
		t.Error("a change was reported")
	}
	s.Write("a", "after!")
	c.Uncovered(s.Path("a"))
	s.ExpectFilesWith(c, "after!", "a")
}

// On macOS, events come from the editor. They behave as FSEvents does: several merge into one, a
// folder that is moved has none for what is in it, and a name is spelled as the program that made
// the change spelled it. No check runs in this test, so the events alone must do.
func TestEventsAsMacOSGivesThem(t *testing.T) {
	failToWatch(t, watch.ErrNoWatcher)
	s := sandbox.New(t)
	random := rand.New(rand.NewPCG(18, 1))
	c := s.Catalog(roots.DefaultSettings(), "")
	c.ClientWatches()
	if changes := s.WaitForIndex(c).Changes; changes.FromSystem || !changes.FromClient || len(s.PollingReasons) > 0 {
		t.Errorf("got %+v, and %d messages for the user", changes, len(s.PollingReasons))
	}
	slowly(s, c, time.Minute, 0)
	somewhere := func() string {
		parts := make([]string, 1+random.IntN(3))
		for i := range parts {
			parts[i] = []string{"src", "Cafe\u0301", "né.c"}[random.IntN(3)]
		}
		return strings.Join(parts, "/")
	}
	spellings := []func(string) string{strings.Clone, strings.ToUpper, strings.ToLower, norm.NFC.String, norm.NFD.String}
	for round := range 300 {
		changed := map[string]bool{}
		for range 1 + random.IntN(4) {
			name, other := somewhere(), somewhere()
			changeSomething(s, random, s.Path(name), s.Path(other))
			changed[name], changed[other] = true, true
		}
		for _, name := range slices.Sorted(maps.Keys(changed)) {
			c.Changed(s.Path(spellings[random.IntN(len(spellings))](name)))
		}
		expectAsOnDisk(s, c, random)
		if round%10 == 0 {
			s.WaitForIndex(c)
		}
	}
}

func TestReportedChangesOfFoldersAndLinks(t *testing.T) {
	failToWatch(t, watch.ErrNoWatcher)
	s := sandbox.New(t)
	s.Write("src/deep/a", "before")
	s.Write("A long name.txt", "before")
	c := s.Catalog(roots.DefaultSettings(), "")
	s.WaitForIndex(c)
	slowly(s, c, time.Minute, 0)

	// A copy takes the place of a folder, and the editor reports only that the folder has changed.
	s.Must(os.Rename(s.Path("src"), s.Path("old")))
	s.Write("src/deep/a", "after!")
	c.Changed(s.Path("src"))
	c.Changed(s.Path("old"))
	s.ExpectFilesWith(c, "after!", "src/deep/a")

	s.Write("A long name.txt", "after!")
	c.Changed(s.Path("ALONGN~1.TXT"))
	s.ExpectFilesWith(c, "after!", "A long name.txt src/deep/a")

	s.Write("saved", "after!")
	c.Uncovered(s.Path("saved"))
	s.Expect(c, "A long name.txt old/deep/a saved src/deep/a")

	t.Run("after a dangling link", func(t *testing.T) {
		testkit.Symlink(t, "nowhere", s.Path("src/dangling"))
		s.Write("src/z", "after!")
		c.Changed(s.Path("src/dangling"))
		c.Changed(s.Path("src/z"))
		s.Expect(c, "A long name.txt old/deep/a saved src/deep/a src/z")
	})
	t.Run("renamed only in case", func(t *testing.T) {
		testkit.SkipUnderWine(t, "a rename that changes only case does nothing")
		s.Must(os.Rename(s.Path("old"), s.Path("Old")))
		c.Changed(s.Path("old"))
		s.ExpectFilesWith(c, "before", "Old/deep/a")
	})
}
