//go:build linux

package disk

import (
	"errors"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"testing"

	"findls/index"
	"findls/workspace/internal/watch"
)

func withSettings(change func(*Settings)) Settings {
	settings := DefaultSettings()
	change(&settings)
	return settings
}

var (
	following = withSettings(func(s *Settings) { s.FollowSymlinks = true })
	uncached  = withSettings(func(s *Settings) { s.CacheSize = 0 })
	polled    = withSettings(func(s *Settings) { s.Poll = true })
)

func TestEveryFinishedChangeIsSeen(t *testing.T) {
	for name, settings := range map[string]Settings{"cached": DefaultSettings(), "uncached": uncached, "polled": polled} {
		t.Run(name, func(t *testing.T) {
			s, random := newSandbox(t), rand.New(rand.NewPCG(1, 2))
			c := s.catalog(settings, "")
			somewhere := func() string {
				parts := make([]string, 1+random.IntN(3))
				for i := range parts {
					parts[i] = []string{"a", "b", "a.c"}[random.IntN(3)]
				}
				return s.path(strings.Join(parts, "/"))
			}
			for round := range 400 {
				for range 1 + random.IntN(6) {
					changeSomething(s, random, somewhere(), somewhere())
				}
				word := "word" + strconv.Itoa(random.IntN(3))
				var want []string
				s.must(filepath.WalkDir(s.root, func(name string, _ fs.DirEntry, err error) error {
					if text, _ := os.ReadFile(name); strings.Contains(string(text), word) {
						want = append(want, name[len(s.root)+1:])
					}
					return err
				}))
				slices.Sort(want)
				if s.expectHolders(c, word, strings.Join(want, " ")); round%10 == 0 {
					s.untilIndexed(c)
				}
			}
		})
	}
}

// changeSomething makes a change that may well fail, as when a file is in the way.
func changeSomething(s *sandbox, random *rand.Rand, name, other string) {
	text := []byte("word" + strconv.Itoa(random.IntN(3)))
	switch random.IntN(9) {
	case 0, 1:
		_ = os.MkdirAll(filepath.Dir(name), 0o755)
		_ = os.WriteFile(name, text, 0o644)
	case 2: // an atomic save
		s.must(os.WriteFile(s.path("../saving"), text, 0o644))
		_ = os.Rename(s.path("../saving"), name)
	case 3: // a rewrite that keeps size and time
		if info, err := os.Stat(name); err == nil {
			_ = os.WriteFile(name, text, 0o644)
			s.must(os.Chtimes(name, info.ModTime(), info.ModTime()))
		}
	case 4, 5:
		_ = os.Rename(name, other)
	case 6:
		_ = os.RemoveAll(s.path("../away"))
		_ = os.Rename(name, s.path("../away"))
	case 7:
		_ = os.Rename(s.path("../away"), name)
	case 8:
		_ = os.RemoveAll(name)
	}
}

// block keeps the catalog's goroutine, and its watcher, from reading events.
func block(s *sandbox, c *Catalog, during func()) {
	_, err := ask(s.t.Context(), c, false, func() (any, error) {
		during()
		return nil, nil
	})
	s.must(err)
}

// between makes one change, and another just after the catalog has heard of the first.
func between(s *sandbox, c *Catalog, first, second func()) {
	s.untilIndexed(c)
	block(s, c, func() {
		first()
		changes, _ := c.collectChanges()
		second()
		c.tree.update(s.t.Context(), changes)
		c.tree.watcher.Confirm()
	})
}

func TestAFolderMovedWhileItsNewPlaceIsListed(t *testing.T) {
	s := newSandbox(t)
	s.write("old/a/sub/f", "")
	c := s.catalog(DefaultSettings(), "")
	between(s, c, func() { s.write("new/f", "") }, func() { s.must(os.Rename(s.path("old/a"), s.path("new/a"))) })
	s.expect(c, "new/a/sub/f new/f")
	s.write("new/a/sub/g", "needle")
	s.expectHolders(c, "needle", "new/a/sub/g")
}

func TestFoldersThatSwapNamesWhileTheyAreListed(t *testing.T) {
	s := newSandbox(t)
	s.write("a/sub/1", "")
	s.write("b/sub/2", "")
	c := s.catalog(DefaultSettings(), "")
	between(s, c, func() { s.write(".gitignore", "") }, func() {
		s.must(errors.Join(os.Rename(s.path("a"), s.path("../a")), os.Rename(s.path("b"), s.path("a")), os.Rename(s.path("../a"), s.path("b"))))
	})
	s.expect(c, ".gitignore a/sub/2 b/sub/1")
	s.write("a/sub/3", "needle")
	s.expectHolders(c, "needle", "a/sub/3")
}

func TestALinkReplacedByItsTarget(t *testing.T) {
	s := newSandbox(t)
	s.write("../target", "text")
	s.must(os.Symlink("../target", s.path("link")))
	c := s.catalog(following, "")
	s.untilIndexed(c)
	s.must(os.Rename(s.path("../target"), s.path("link")))
	s.expect(c, "link")
}

// Polls come again and again while a large file is indexed, or waits to be.
func TestAWalkKeepsAFileThatIsNotIndexedYet(t *testing.T) {
	s, tree, x := newSandbox(t), newTree(), newIndexer(nil)
	s.write("a", "one")
	file := &File{Path: s.path("a"), realPath: s.path("a"), taken: true}
	read := &content{stamp: stampOf(file.realPath)}
	s.write("a", "other")
	if tree.verify(file) != file {
		t.Fatal("the worker's work is thrown away")
	}
	if x.install([]result{{file: file, content: read}}); file.content != nil {
		t.Fatal("an old text was indexed")
	}
	for _, text := range []string{"longer", "longer still"} {
		if tree.verify(file); tree.changed {
			t.Fatal("a change is announced that did not happen")
		}
		s.write("a", text)
		if tree.verify(file); !tree.changed {
			t.Fatalf("%q is not announced", text)
		}
		tree.changed = false
	}
}

func TestQueueOverflow(t *testing.T) {
	setting, err := os.ReadFile("/proc/sys/fs/inotify/max_queued_events")
	size, _ := strconv.Atoi(strings.TrimSpace(string(setting)))
	if err != nil || size > 1<<20 {
		t.Skip("the event queue is too long to fill")
	}
	s := newSandbox(t)
	for _, name := range []string{"a", "b", "old/deep/c", "d"} {
		s.write(name, "before")
	}
	c := s.catalog(DefaultSettings(), "")
	s.untilIndexed(c)

	// A watcher whose reader is stuck in its first wake-up lets the queue fill.
	release := make(chan struct{})
	block(s, c, func() {
		newWatcher = func(func()) (*watch.Watcher, error) { return watch.New(func() { <-release }) }
		c.startWatching(c.Config(), true)
		c.walk(t.Context(), c.Config())
		newWatcher = watch.New
	})
	stuck := c.tree.watcher
	for i := range size + 5000 {
		s.must(os.Chmod(s.path("ab"[i%2:][:1]), 0o644))
	}
	s.write("d", "after!")
	s.must(os.Rename(s.path("old"), s.path("new")))
	close(release)
	s.expectHolders(c, "after!", "d")
	s.write("new/deep/c", "after!")
	s.expectHolders(c, "after!", "d new/deep/c")
	block(s, c, func() {
		if c.tree.watcher == stuck {
			t.Error("the queue did not overflow, so this test shows nothing")
		}
	})
}

func TestCheckoutOfThousandsOfFiles(t *testing.T) {
	s := newSandbox(t)
	s.git("", "init", "-q")
	for _, branch := range []string{"one", "two"} {
		s.git("", "checkout", "-qb", branch)
		for i := range 1500 {
			s.write(fmt.Sprintf("both/%d/%d", i%30, i), "on "+branch)
			s.write(fmt.Sprintf("%s/%d/%d", branch, i%30, i), "on "+branch)
		}
		s.git("", "add", "-A")
		s.git("", "commit", "-qm", branch)
	}
	c := s.catalog(DefaultSettings(), "")
	for _, step := range []struct {
		branch   string
		one, two int
	}{{"one", 3000, 0}, {"two", 1500, 3000}} {
		s.untilIndexed(c)
		s.git("", "checkout", "-q", step.branch)
		if one, two := len(s.holders(c, "on one")), len(s.holders(c, "on two")); one != step.one || two != step.two {
			t.Errorf("%+v: got %d and %d", step, one, two)
		}
	}
}

func TestRunningOutOfWatches(t *testing.T) {
	newWatcher = func(func()) (*watch.Watcher, error) { return nil, syscall.EMFILE }
	s := newSandbox(t)
	s.write("a", "before")
	c := s.catalog(DefaultSettings(), "")
	status := s.untilIndexed(c)
	newWatcher = watch.New
	if reason := <-s.polling; !status.Polling || !strings.Contains(reason, "too many open files") {
		t.Fatalf("got %+v, %q", status, reason)
	}
	s.write("a", "after!")
	<-s.changed // polling finds it with nobody asking
	s.write("b/c", "after!")
	s.expectHolders(c, "after!", "a b/c")
}

func TestASlowTreeGoesByTheClientsEvents(t *testing.T) {
	s := newSandbox(t)
	s.write("a", "before")
	c := s.catalog(polled, "")
	s.untilIndexed(c)
	c.ClientWatches()
	block(s, c, func() { c.walkTime = 100 * quickWalk })
	s.write("a", "after!")
	s.write("new/deep/b", "after!")
	s.expectHolders(c, "after!", "")
	c.Changed(s.path("a"))
	c.Changed(s.path("new/deep/b"))
	s.expectHolders(c, "after!", "a new/deep/b")
}

func TestIdleCatalogHasNoChores(t *testing.T) {
	s := newSandbox(t)
	s.write("a", "text")
	c := s.catalog(DefaultSettings(), "")
	s.untilIndexed(c)
	block(s, c, func() {
		if next := c.nextChore(); !next.IsZero() {
			t.Errorf("it will wake at %v", next)
		}
	})
}

func TestRootDeletedAndRestored(t *testing.T) {
	s := newSandbox(t)
	s.write("up/root/a", "text")
	c := s.catalog(DefaultSettings(), "up/root")
	for _, remove := range []func() error{
		func() error { return os.RemoveAll(s.path("up/root")) },
		func() error { return os.Rename(s.path("up"), s.path("moved")) },
	} {
		s.untilIndexed(c)
		s.must(remove())
		s.expect(c, "")
		if view, _ := c.View(t.Context()); len(view.Problems) != 1 {
			t.Errorf("a missing root gave the problems %v", view.Problems)
		}
		<-s.changed
		s.write("up/root/a", "text")
		<-s.changed // with nobody asking
		s.expectHolders(c, "text", "up/root/a")
	}
}

func TestALinksTargetIsMadeAnew(t *testing.T) {
	s := newSandbox(t)
	s.must(os.Mkdir(s.path("../out"), 0o755))
	s.must(os.Symlink("../out", s.path("link")))
	c := s.catalog(following, "")
	s.expect(c, "")
	block(s, c, func() { // many file systems give the new folder the old one's inode
		s.must(os.Remove(s.path("../out")))
		s.write("../out/a", "text")
	})
	s.expect(c, "link/a")
}

func TestAForbiddenFolderIsOpenedUp(t *testing.T) {
	t.Setenv("TMPDIR", "/tmp") // which another user can reach
	s := newSandbox(t)
	s.write("a", "text")
	s.write("../out/b", "text")
	s.must(os.Symlink("../out", s.path("link")))
	if os.Geteuid() == 0 { // nothing is forbidden to root
		s.must(os.Chmod(s.path("../.."), 0o755))
		s.must(os.Chmod(s.path(".."), 0o755))
		const nobody = 65534
		if errors.Join(os.Chown(s.root, nobody, -1), os.Chown(s.path("../out"), nobody, -1)) != nil || syscall.Seteuid(nobody) != nil {
			t.Skip("there is no other user to be")
		}
		defer func() { s.must(syscall.Seteuid(0)) }()
	}
	c := s.catalog(following, "")
	for folder, left := range map[string]string{"": "", "../out": "a"} {
		s.expect(c, "a link/b")
		s.must(os.Chmod(s.path(folder), 0))
		s.expect(c, left)
		s.must(os.Chmod(s.path(folder), 0o755))
	}
	s.expect(c, "a link/b")
}

func TestEachFileOnce(t *testing.T) {
	s := newSandbox(t)
	for _, name := range []string{"a", "in/b", "in.c", "z", "../out/d", "../out/sub/e", "../single", "skipped/f", "\xff"} {
		s.write(name, "text")
	}
	s.write(".ignore", "skipped\n.*")
	for name, target := range map[string]string{
		"0-file": "z", "0-folder": "in", "in/loop": "..", "in/up": "../..", "self": "self", "dangling": "../later", "in/pipe-link": "../pipe",
		"out1": "../out/sub", "out2": "../out", "../out/back": "../work", "single1": "../single", "single2": "../single", "../alias": "work",
	} {
		s.must(os.Symlink(target, s.path(name)))
	}
	s.must(syscall.Mkfifo(s.path("pipe"), 0o644))
	s.must(syscall.Mkfifo(s.path("in/.gitignore"), 0o644))

	c := s.catalog(DefaultSettings(), "in", "", "../alias", "")
	s.expect(c, "a in.c in/b z \xff")
	c.Configure(s.config(following, "", "skipped"))
	s.expectHolders(c, "text", "a in.c in/b out1/e out2/d single1 skipped/f z \xff")

	s.untilIndexed(c)
	for _, name := range []string{"../out/sub/e", "../single", "../later/g", "../out/new"} {
		s.write(name, "fresh")
	}
	s.expectHolders(c, "fresh", "dangling/g out1/e out2/new single1")
	s.untilIndexed(c)
	s.write("../single", "again")
	s.write("../out/d", "again")
	s.expectHolders(c, "again", "out2/d single1")
	s.must(os.Remove(s.path("out1")))
	s.must(os.Remove(s.path("dangling")))
	s.expectHolders(c, "fresh", "out2/new out2/sub/e")
}

func TestAWriteThroughAnotherHardLink(t *testing.T) {
	s := newSandbox(t)
	s.write("a", "before")
	s.must(os.Link(s.path("a"), s.path("../elsewhere")))
	c := s.catalog(DefaultSettings(), "")
	s.untilIndexed(c)
	s.write("../elsewhere", "after!")
	s.expectHolders(c, "after!", "a")
}

func TestOnlyOfferedBlocksAreRead(t *testing.T) {
	s := newSandbox(t)
	filler := strings.Repeat("nothing here\r\n", 20_000)
	s.write("a", "\ufeff"+filler+"the needle\n"+filler)
	for _, settings := range []Settings{DefaultSettings(), uncached} {
		c := s.catalog(settings, "")
		if status := s.untilIndexed(c); (status.CacheBytes > 0) != (settings.CacheSize > 0) {
			t.Errorf("got %+v", status)
		}
		view, _ := c.View(t.Context())
		file, _ := view.Select(index.Contains("the needle"), false).Next()
		read, err := new(Reader).Read(view.Layout, &file, Offered)
		spans := read.Spans
		s.must(err)
		before, _, found := strings.Cut(string(spans[0].Text), "the needle")
		if len(spans) != 1 || !found || spans[0].Offset+len(before) != len(filler) || spans[0].Line+strings.Count(before, "\n") != 20_000 {
			t.Fatalf("got %d spans, the first at line %d", len(spans), spans[0].Line)
		}
		if settings.CacheSize == 0 { // the blocks' places are of no use once the file has changed
			s.write("a", "the needle\n"+filler+filler)
			if read, _ = new(Reader).Read(view.Layout, &file, Offered); !strings.HasPrefix(string(read.Spans[0].Text), "the needle") {
				t.Errorf("got %d spans of a changed file", len(read.Spans))
			}
		}
	}
}

func TestCacheStaysWithinItsSize(t *testing.T) {
	s := newSandbox(t)
	for i := range 100 {
		s.write(strconv.Itoa(i), strings.Repeat("x", 1000))
	}
	c := s.catalog(withSettings(func(s *Settings) { s.CacheSize = 10_500 }), "")
	if status := s.untilIndexed(c); status.CacheBytes < 5000 || status.CacheBytes > 10_500 || status.Bytes != 100_000 || status.Files != 100 {
		t.Errorf("got %+v", status)
	}
	for i := range 100 {
		s.must(os.Remove(s.path(strconv.Itoa(i))))
	}
	if status := s.untilIndexed(c); status != (Status{}) {
		t.Errorf("emptied: got %+v", status)
	}
}
