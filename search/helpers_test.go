package search

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"testing"
	"time"

	"findls/workspace"
	"findls/workspace/rope"
)

// A project is a workspace over a folder of its own.
type project struct {
	*workspace.Workspace
	t      *testing.T
	folder string
}

func newProject(t *testing.T, files map[string]string) *project {
	p := &project{Workspace: workspace.New(workspace.Events{}), t: t, folder: t.TempDir()}
	t.Cleanup(p.Stop)
	for name, text := range files {
		p.write(name, text)
	}
	config := workspace.DefaultConfig()
	config.Folders = []string{workspace.FileURI(p.folder)}
	p.must(p.Configure(config))
	return p
}

func (p *project) must(err error) {
	p.t.Helper()
	if err != nil {
		p.t.Fatal(err)
	}
}

func (p *project) uri(name string) string { return workspace.FileURI(filepath.Join(p.folder, name)) }

func (p *project) write(name, text string) {
	p.must(os.MkdirAll(filepath.Dir(filepath.Join(p.folder, name)), 0o755))
	p.must(os.WriteFile(filepath.Join(p.folder, name), []byte(text), 0o644))
}

func (p *project) open(name, text string) {
	p.Open(workspace.Document{URI: p.uri(name), Text: rope.New([]byte(text))})
}

// untilIndexed asks for the status until it says that all files are indexed.
func (p *project) untilIndexed() {
	for range time.Tick(2 * time.Millisecond) {
		status, err := p.Snapshot().Status(p.t.Context())
		p.must(err)
		if !status.Indexing {
			return
		}
	}
}

// find returns each match as "name:line:column", with the last part of its name.
func (p *project) find(request Request) (found []string, summary Summary) {
	p.t.Helper()
	summary, err := Find(p.t.Context(), p.Snapshot(), request, func(files []File) error {
		for _, file := range files {
			for _, match := range file.Matches {
				found = append(found, fmt.Sprintf("%s:%d:%d", filepath.Base(file.URI), match.Range.Start.Line, match.Range.Start.Column))
			}
		}
		return nil
	})
	p.must(err)
	return found, summary
}

func pick[T any](random *rand.Rand, from ...T) T { return from[random.IntN(len(from))] }
