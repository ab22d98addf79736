package catalog_test

import (
	"errors"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"testing"

	"findls/internal/testkit"
	"findls/workspace/internal/catalog"
	"findls/workspace/internal/roots"
	"findls/workspace/internal/sandbox"
)

func TestEveryFinishedChangeIsSeen(t *testing.T) {
	for _, name := range []string{"watched", "stored", "polled"} {
		t.Run(name, func(t *testing.T) {
			s := sandbox.New(t)
			settings := map[string]roots.Settings{"watched": roots.DefaultSettings(), "stored": s.Storing(), "polled": sandbox.Polled()}[name]
			random := rand.New(rand.NewPCG(1, 2))
			c := s.Catalog(settings, "")
			somewhere := func() string {
				parts := make([]string, 1+random.IntN(3))
				for i := range parts {
					parts[i] = []string{"a", "b", "a.c"}[random.IntN(3)]
				}
				return s.Path(strings.Join(parts, "/"))
			}
			for round := range testkit.Rounds(400) {
				for range 1 + random.IntN(6) {
					changeSomething(s, random, somewhere(), somewhere())
				}
				expectAsOnDisk(s, c, random)
				if round%10 == 0 {
					s.WaitForIndex(c)
				}
			}
		})
	}
}

// expectAsOnDisk searches for one of the words that changeSomething writes.
func expectAsOnDisk(s *sandbox.Sandbox, c *catalog.Catalog, random *rand.Rand) {
	s.T.Helper()
	word := "word" + strconv.Itoa(random.IntN(3))
	var want []string
	s.Must(filepath.WalkDir(s.Root, func(name string, _ fs.DirEntry, err error) error {
		if text, _ := os.ReadFile(name); strings.Contains(string(text), word) {
			want = append(want, filepath.ToSlash(name[len(s.Root)+1:]))
		}
		if err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
		return nil
	}))
	slices.Sort(want)
	s.ExpectFilesWith(c, word, strings.Join(want, " "))
}

// changeSomething makes a change that may well fail, as when a file is in the way.
func changeSomething(s *sandbox.Sandbox, random *rand.Rand, name, other string) {
	text := []byte("word" + strconv.Itoa(random.IntN(3)))
	switch random.IntN(9) {
	case 0, 1:
		_ = os.MkdirAll(filepath.Dir(name), 0o755)
		_ = os.WriteFile(name, text, 0o644)
	case 2: // an atomic save
		s.Must(os.WriteFile(s.Path("../saving"), text, 0o644))
		_ = os.Rename(s.Path("../saving"), name)
	case 3: // a rewrite that keeps size and time
		if info, err := os.Stat(name); err == nil {
			_ = os.WriteFile(name, text, 0o644)
			s.Must(os.Chtimes(name, info.ModTime(), info.ModTime()))
		}
	case 4, 5:
		_ = os.Rename(name, other)
	case 6:
		_ = testkit.RemoveAll(s.Path("../away"))
		_ = os.Rename(name, s.Path("../away"))
	case 7:
		_ = os.Rename(s.Path("../away"), name)
	case 8:
		_ = testkit.RemoveAll(name)
	}
}

// block keeps the catalog's goroutine, and its watcher, from reading events.
func block(s *sandbox.Sandbox, c *catalog.Catalog, during func()) {
	s.Must(c.RunOnItsGoroutine(s.T.Context(), during))
}

// between makes one change, and another just after the catalog has heard of the first.
func between(s *sandbox.Sandbox, c *catalog.Catalog, first, second func()) {
	s.WaitForIndex(c)
	block(s, c, func() {
		first()
		c.UpdateLate(s.T.Context(), second)
	})
}

func TestAFolderMovedWhileItsNewPlaceIsListed(t *testing.T) {
	s := sandbox.New(t)
	s.Write("old/a/sub/f", "")
	c := s.Catalog(roots.DefaultSettings(), "")
	between(s, c, func() { s.Write("new/f", "") }, func() { s.Must(os.Rename(s.Path("old/a"), s.Path("new/a"))) })
	s.Expect(c, "new/a/sub/f new/f")
	s.Write("new/a/sub/g", "needle")
	s.ExpectFilesWith(c, "needle", "new/a/sub/g")
}

func TestFoldersThatSwapNamesWhileTheyAreListed(t *testing.T) {
	s := sandbox.New(t)
	s.Write("a/sub/1", "")
	s.Write("b/sub/2", "")
	c := s.Catalog(roots.DefaultSettings(), "")
	between(s, c, func() { s.Write(".gitignore", "") }, func() {
		s.Must(errors.Join(os.Rename(s.Path("a"), s.Path("../a")), os.Rename(s.Path("b"), s.Path("a")), os.Rename(s.Path("../a"), s.Path("b"))))
	})
	s.Expect(c, ".gitignore a/sub/2 b/sub/1")
	s.Write("a/sub/3", "needle")
	s.ExpectFilesWith(c, "needle", "a/sub/3")
}

func TestCheckoutOfThousandsOfFiles(t *testing.T) {
	s := sandbox.New(t)
	s.Git("", "init", "-q")
	for _, branch := range []string{"one", "two"} {
		s.Git("", "checkout", "-qb", branch)
		for i := range 1500 {
			s.Write(fmt.Sprintf("both/%d/%d", i%30, i), "on "+branch)
			s.Write(fmt.Sprintf("%s/%d/%d", branch, i%30, i), "on "+branch)
		}
		s.Git("", "add", "-A")
		s.Git("", "commit", "-qm", branch)
	}
	c := s.Catalog(roots.DefaultSettings(), "")
	for _, step := range []struct {
		branch   string
		one, two int
	}{{"one", 3000, 0}, {"two", 1500, 3000}} {
		s.WaitForIndex(c)
		s.Git("", "checkout", "-q", step.branch)
		if one, two := len(s.FilesWith(c, "on one")), len(s.FilesWith(c, "on two")); one != step.one || two != step.two {
			t.Errorf("%+v: got %d and %d", step, one, two)
		}
	}
}

func expectNoScheduledWork(t *testing.T, s *sandbox.Sandbox, c *catalog.Catalog) {
	t.Helper()
	block(s, c, func() {
		if next := c.NextScheduledWork(); !next.IsZero() {
			t.Errorf("nobody searches, and the catalog will wake at %v", next)
		}
	})
}

func TestIdleCatalogHasNoScheduledWork(t *testing.T) {
	s := sandbox.New(t)
	s.Write("a", "text")
	c := s.Catalog(roots.DefaultSettings(), "")
	s.WaitForIndex(c)
	expectNoScheduledWork(t, s, c)
}

func TestRootDeletedAndRestored(t *testing.T) {
	testkit.SkipUnderWine(t, "it does not tell a watch that its own folder is being deleted")
	s := sandbox.New(t)
	s.Write("up/root/a", "text")
	c := s.Catalog(roots.DefaultSettings(), "up/root")
	removals := []func() error{func() error { return os.RemoveAll(s.Path("up/root")) }}
	if runtime.GOOS != "windows" { // there no folder above a watched one can be renamed
		removals = append(removals, func() error { return os.Rename(s.Path("up"), s.Path("moved")) })
	}
	for _, remove := range removals {
		s.WaitForIndex(c)
		s.Must(remove())
		s.Expect(c, "")
		if view, _ := c.View(t.Context()); len(view.Problems) != 1 {
			t.Errorf("a missing root gave the problems %v", view.Problems)
		}
		<-s.Changes
		s.Write("up/root/a", "text")
		<-s.Changes // with nobody asking
		s.ExpectFilesWith(c, "text", "up/root/a")
	}
}

func TestALinksTargetIsMadeAnew(t *testing.T) {
	s := sandbox.New(t)
	s.Must(os.Mkdir(s.Path("../out"), 0o755))
	s.Symlink("../out", "link")
	c := s.Catalog(sandbox.FollowingLinks(), "")
	s.Expect(c, "")
	block(s, c, func() { // many file systems give the new folder the old one's inode
		s.Must(os.Remove(s.Path("../out")))
		s.Write("../out/a", "text")
	})
	s.Expect(c, "link/a")
}

func TestAWriteThroughAnotherHardLink(t *testing.T) {
	s := sandbox.New(t)
	s.Write("a", "before")
	s.Must(os.Link(s.Path("a"), s.Path("../elsewhere")))
	c := s.Catalog(roots.DefaultSettings(), "")
	s.WaitForIndex(c)
	s.Write("../elsewhere", "after!")
	s.ExpectFilesWith(c, "after!", "a")
}
