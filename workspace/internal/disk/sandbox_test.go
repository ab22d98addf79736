package disk

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"findls/index"
	"findls/internal/paths"
)

// A sandbox is a folder with a home folder beside it. It listens to its catalogs.
type sandbox struct {
	t       *testing.T
	root    string
	polling chan string
	changed chan struct{}
}

func newSandbox(t *testing.T) *sandbox {
	s := &sandbox{t, paths.Real(t.TempDir()) + "/work", make(chan string, 16), make(chan struct{}, 1)}
	s.must(os.Mkdir(s.root, 0o755))
	t.Setenv("HOME", s.path("../home"))
	t.Setenv("XDG_CONFIG_HOME", s.path("../home"))
	t.Setenv("GIT_CONFIG_NOSYSTEM", "1")
	return s
}

func (s *sandbox) Indexing(int, int)     {}
func (s *sandbox) Refused(Problem)       {}
func (s *sandbox) Polling(reason string) { offer(s.polling, reason) }
func (s *sandbox) FilesChanged()         { offer(s.changed, struct{}{}) }

func offer[T any](to chan T, value T) {
	select {
	case to <- value:
	default:
	}
}

func (s *sandbox) must(err error) {
	s.t.Helper()
	if err != nil {
		s.t.Fatal(err)
	}
}

func (s *sandbox) path(name string) string { return filepath.Join(s.root, name) }

func (s *sandbox) write(name, text string) {
	s.t.Helper()
	s.must(os.MkdirAll(filepath.Dir(s.path(name)), 0o755))
	s.must(os.WriteFile(s.path(name), []byte(text), 0o644))
}

func (s *sandbox) config(settings Settings, folders ...string) Config {
	config := Config{Settings: settings}
	for _, folder := range folders {
		config.Folders = append(config.Folders, paths.ToURI(s.path(folder)))
	}
	return config
}

func (s *sandbox) catalog(settings Settings, folders ...string) *Catalog {
	c := NewCatalog(s)
	s.t.Cleanup(c.Close)
	c.Configure(s.config(settings, folders...))
	return c
}

func (s *sandbox) untilIndexed(c *Catalog) Status {
	for deadline := time.Now().Add(time.Minute); time.Now().Before(deadline); <-time.After(2 * time.Millisecond) {
		status, err := c.Status(s.t.Context())
		if s.must(err); !status.Indexing {
			return status
		}
	}
	s.t.Fatal("it never finishes indexing")
	return Status{}
}

// each visits the candidates for a text, in order.
func (s *sandbox) each(c *Catalog, text string, visit func(view *View, name string, file *Candidate)) {
	s.t.Helper()
	view, err := c.View(s.t.Context())
	s.must(err)
	for files := view.Select(index.Contains(text), false); ; {
		file, ok := files.Next()
		if !ok {
			return
		}
		visit(view, strings.TrimPrefix(file.Path, s.root+"/"), &file)
	}
}

// names lists all files, the empty ones too.
func (s *sandbox) names(c *Catalog) (names []string) {
	s.t.Helper()
	view, err := c.View(s.t.Context())
	s.must(err)
	for _, file := range view.files {
		names = append(names, strings.TrimPrefix(file.Path, s.root+"/"))
	}
	return names
}

func (s *sandbox) expect(c *Catalog, want string) {
	s.t.Helper()
	if got := strings.Join(s.names(c), " "); got != want {
		s.t.Fatalf("got %q, want %q", got, want)
	}
}

// holders lists the files in which reading the candidates finds a text.
func (s *sandbox) holders(c *Catalog, text string) (names []string) {
	s.t.Helper()
	var reader Reader
	s.each(c, text, func(view *View, name string, file *Candidate) {
		read, err := reader.Read(view.Layout, file, Offered)
		s.must(err)
		for _, span := range read.Spans {
			if strings.Contains(string(span.Text), text) {
				names = append(names, name)
				return
			}
		}
	})
	return names
}

func (s *sandbox) expectHolders(c *Catalog, text, want string) {
	s.t.Helper()
	if got := strings.Join(s.holders(c, text), " "); got != want {
		s.t.Fatalf("%q is in %q, want %q", text, got, want)
	}
}
