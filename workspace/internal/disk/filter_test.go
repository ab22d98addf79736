package disk_test

import (
	"testing"

	"findls/internal/glob"
	"findls/internal/paths"
	"findls/workspace/internal/disk"
	"findls/workspace/internal/sandbox"
)

func TestGlobsIgnoreCaseInAFolderThatDoes(t *testing.T) {
	s := sandbox.New(t)
	*disk.IgnoresCase = func(folder string) bool { return folder == s.Path("mac") }
	t.Cleanup(func() { *disk.IgnoresCase = paths.IgnoresCase })
	for _, name := range []string{"mac/Build/a", "mac/b", "linux/Build/a"} {
		s.Write(name, "")
	}
	settings := disk.DefaultSettings()
	settings.Exclude, _ = glob.CompileAll([]string{"build"})
	s.Expect(s.Catalog(settings, "mac", "linux"), "linux/Build/a mac/b")
}
