package roots_test

import (
	"testing"

	"findls/internal/glob"
	"findls/internal/paths"
	"findls/workspace/internal/roots"
	"findls/workspace/internal/sandbox"
)

func TestGlobsIgnoreCaseInAFolderThatDoes(t *testing.T) {
	s := sandbox.New(t)
	*roots.IgnoresCase = func(folder string) bool { return folder == s.Path("mac") }
	t.Cleanup(func() { *roots.IgnoresCase = paths.IgnoresCase })
	for _, name := range []string{"mac/Build/a", "mac/b", "linux/Build/a"} {
		s.Write(name, "")
	}
	settings := roots.DefaultSettings()
	settings.Exclude, _ = glob.CompileAll([]string{"build"})
	s.Expect(s.Catalog(settings, "mac", "linux"), "linux/Build/a mac/b")
}
