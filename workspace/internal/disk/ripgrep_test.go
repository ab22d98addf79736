package disk

import (
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"findls/internal/glob"
	"findls/internal/paths"
	"findls/internal/testkit"
)

// ripgrepFiles lists what ripgrep would search in a folder.
func (s *sandbox) ripgrepFiles(folder string) (files []string) {
	command := exec.Command(testkit.Tool(s.t, "rg"), "--no-config", "--files", "--hidden", "--no-require-git")
	if _, err := os.Stat(s.path("top/.git")); err == nil {
		command.Args = command.Args[:len(command.Args)-1]
	}
	command.Dir = s.path(folder)
	out, err := command.Output()
	if err != nil && command.ProcessState.ExitCode() != 1 { // it found no file
		s.t.Fatalf("rg: %v", err)
	}
	for name := range strings.FieldsSeq(string(out)) {
		if !strings.Contains(name, ".git/") {
			files = append(files, folder+name)
		}
	}
	slices.Sort(files)
	return files
}

func TestRandomRulesAgreeWithRipgrep(t *testing.T) {
	for _, inRepository := range []bool{false, true} {
		t.Run(fmt.Sprint("repository=", inRepository), func(t *testing.T) {
			s, random := newSandbox(t), rand.New(rand.NewPCG(7, 8))
			pick := func(from ...string) string { return from[random.IntN(len(from))] }
			const workspace = "top/mid/ws/"
			for _, folder := range []string{"", "a/", "b/", "a/b/", "b/nested/", "b/nested/a/"} {
				for _, name := range []string{"x", "y", "x.c", "y.c"} {
					s.write(workspace+folder+name, "")
				}
			}
			var files []string
			for _, folder := range []string{"", "top/", "top/mid/", workspace, workspace + "a/", workspace + "b/", workspace + "b/nested/"} {
				files = append(files, folder+".ignore", folder+".rgignore")
				// Outside a repository, ripgrep reads either every .gitignore or none.
				if inRepository || strings.HasPrefix(folder, workspace) {
					files = append(files, folder+".gitignore")
				}
			}
			if inRepository {
				s.git("top", "init", "-q")
				s.git(workspace+"b/nested", "init", "-q")
				files = append(files, "top/.git/info/exclude")
			}
			c := s.catalog(DefaultSettings(), workspace)
			for round := range 80 {
				var story strings.Builder
				for _, file := range files {
					var rules []string
					for range random.IntN(3) {
						// None of these ignores the workspace folder, which ripgrep treats otherwise.
						rules = append(rules, pick("", "", "!")+pick("", "", "", "/", "**/", "a/", "b/**/", "ws/", "mid/ws/a/", "/top/*/ws/")+
							pick("x", "y", "*.c", "x*", "[xy].?", "a", "b/", "nested"))
					}
					if rules == nil {
						s.must(os.RemoveAll(s.path(file)))
						continue
					}
					s.write(file, strings.Join(rules, "\n"))
					fmt.Fprintf(&story, "%s: %q\n", file, rules)
				}
				if got, want := s.names(c), s.ripgrepFiles(workspace); !slices.Equal(got, want) {
					t.Fatalf("round %d\n%s got %q\nwant %q", round, &story, got, want)
				}
			}
		})
	}
}

func TestAnIgnoredWorkspaceFolderIsSearchedWithAllInIt(t *testing.T) {
	for file, rules := range map[string]string{
		".gitignore": "*", ".git/info/exclude": "/*\n*.c", "../home/git/ignore": "*\n!.vimrc", ".ignore": "code\n*.c", "code/.rgignore": "**",
	} {
		s := newSandbox(t)
		s.git("", "init", "-q")
		for name, text := range map[string]string{"a.c": "", "src/b.c": "", "out/c": "", ".gitignore": "out"} {
			s.write("code/project/"+name, text)
		}
		c := s.catalog(DefaultSettings(), "code/project")
		s.write(file, rules)
		s.expect(c, "code/project/.gitignore code/project/a.c code/project/src/b.c")
		s.write(file, "*.c")
		s.expect(c, "code/project/.gitignore")
	}
}

func TestARepositoryInsideOneThatIgnoresItKeepsRipgrepsRules(t *testing.T) {
	s := newSandbox(t)
	for name, text := range map[string]string{".gitignore": "*", ".ignore": "*.log", "project/a": "", "project/b.log": ""} {
		s.write(name, text)
	}
	s.git("", "init", "-q")
	s.git("project", "init", "-q")
	s.expect(s.catalog(DefaultSettings(), "project"), "project/a")
}

func TestALinkedIgnoreFile(t *testing.T) {
	s := newSandbox(t)
	s.write("a", "")
	s.write("b", "")
	s.write("../rules", "a")
	s.must(os.Symlink("../rules", s.path(".rgignore")))
	c := s.catalog(DefaultSettings(), "")
	s.expect(c, "b")
	s.write("../rules", "b")
	s.expect(c, "a")
}

func TestVersionControlFoldersAreLeftOut(t *testing.T) {
	s := newSandbox(t)
	settings := DefaultSettings()
	settings.UseIgnoreFiles = false
	c := s.catalog(settings, "")
	for _, name := range []string{".svn/a", "d/.hg/a", ".bzr/a", ".jj/a", ".hgignore"} {
		s.write(name, "")
	}
	s.expect(c, ".hgignore")
}

func TestGlobsIgnoreCaseInAFolderThatDoes(t *testing.T) {
	s := newSandbox(t)
	ignoresCase = func(folder string) bool { return folder == s.path("mac") }
	t.Cleanup(func() { ignoresCase = paths.IgnoresCase })
	for _, name := range []string{"mac/Build/a", "mac/b", "linux/Build/a"} {
		s.write(name, "")
	}
	settings := DefaultSettings()
	settings.Exclude, _ = glob.CompileAll([]string{"build"})
	s.expect(s.catalog(settings, "mac", "linux"), "linux/Build/a mac/b")
}

func TestFindingAFileAgainTestsOnlyThatFile(t *testing.T) {
	s := newSandbox(t)
	for i := range 50 {
		s.write(fmt.Sprint("a/", i), "")
	}
	s.write("z", "")
	c := s.catalog(DefaultSettings(), "")
	find := func() (name string, tested int) {
		view, err := c.View(t.Context())
		s.must(err)
		name = view.FindFile("z", nil, func(name string) bool {
			tested++
			return paths.Base(name) == "z"
		})
		return name, tested
	}
	find()
	s.write("b", "")
	if name, tested := find(); name != s.path("z") || tested != 1 {
		t.Errorf("got %q after %d tests", name, tested)
	}
	s.must(os.Remove(s.path("z")))
	if name, _ := find(); name != "" {
		t.Errorf("got %q, which is gone", name)
	}
}
