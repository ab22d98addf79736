package tree_test

import (
	"testing"

	"findls/workspace/internal/roots"
	"findls/workspace/internal/sandbox"
)

func TestVersionControlFoldersAreLeftOut(t *testing.T) {
	s := sandbox.New(t)
	settings := roots.DefaultSettings()
	settings.UseIgnoreFiles = false
	c := s.Catalog(settings, "")
	for _, name := range []string{".svn/a", "d/.hg/a", ".bzr/a", ".jj/a", ".hgignore"} {
		s.Write(name, "")
	}
	s.Expect(c, ".hgignore")
}
