package disk_test

import (
	"testing"

	"findls/workspace/internal/disk"
	"findls/workspace/internal/sandbox"
)

func TestVersionControlFoldersAreLeftOut(t *testing.T) {
	s := sandbox.New(t)
	settings := disk.DefaultSettings()
	settings.UseIgnoreFiles = false
	c := s.Catalog(settings, "")
	for _, name := range []string{".svn/a", "d/.hg/a", ".bzr/a", ".jj/a", ".hgignore"} {
		s.Write(name, "")
	}
	s.Expect(c, ".hgignore")
}
