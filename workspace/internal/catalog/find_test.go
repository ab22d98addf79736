package catalog_test

import (
	"fmt"
	"os"
	"testing"

	"findls/internal/paths"
	"findls/workspace/internal/roots"
	"findls/workspace/internal/sandbox"
)

func TestFindingAFileAgainTestsOnlyThatFile(t *testing.T) {
	s := sandbox.New(t)
	for i := range 50 {
		s.Write(fmt.Sprint("a/", i), "")
	}
	s.Write("z", "")
	c := s.Catalog(roots.DefaultSettings(), "")
	find := func() (name string, tested int) {
		view, err := c.View(t.Context())
		s.Must(err)
		name = view.FindFile("z", nil, func(name string) bool {
			tested++
			return paths.Base(name) == "z"
		})
		return name, tested
	}
	find()
	s.Write("b", "")
	if name, tested := find(); name != s.Path("z") || tested != 1 {
		t.Errorf("got %q after %d tests", name, tested)
	}
	s.Must(os.Remove(s.Path("z")))
	if name, _ := find(); name != "" {
		t.Errorf("got %q, which is gone", name)
	}
}
