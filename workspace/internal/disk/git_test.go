package disk

import (
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"findls/internal/testkit"
)

func (s *sandbox) git(folder string, args ...string) string {
	s.t.Helper()
	command := exec.Command(testkit.Tool(s.t, "git"), append([]string{"-c", "user.name=t", "-c", "user.email=t@t", "-c", "protocol.file.allow=always"}, args...)...)
	command.Dir = s.path(folder)
	out, err := command.Output()
	if err != nil {
		s.t.Fatalf("git %v: %v", args, err)
	}
	return string(out)
}

// gitFiles lists what git would add, going into nested repositories.
func (s *sandbox) gitFiles(folder string) (files []string) {
	for name := range strings.SplitSeq(s.git(folder, "ls-files", "-z", "--cached", "--others", "--exclude-standard"), "\x00") {
		if info, _ := os.Stat(s.path(folder + name)); name != "" && info.IsDir() {
			files = append(files, s.gitFiles(folder+strings.TrimSuffix(name, "/")+"/")...)
		} else if name != "" {
			files = append(files, folder+name)
		}
	}
	slices.Sort(files)
	return files
}

func (s *sandbox) expectAsGit(c *Catalog, folder, context string) {
	s.t.Helper()
	if got, want := s.names(c), s.gitFiles(folder); !slices.Equal(got, want) {
		s.t.Fatalf("%s\n got %q\nwant %q", context, got, want)
	}
}

func TestRandomRulesAgreeWithGit(t *testing.T) {
	s, random := newSandbox(t), rand.New(rand.NewPCG(1, 2))
	pick := func(from ...string) string { return from[random.IntN(len(from))] }
	folders := []string{"", "a/", "b/", "a/a/", "a/b/", "a/b/ab/", "b/a.c/", "b/nested/", "b/nested/a/"}
	for _, folder := range folders {
		for _, name := range []string{"aa", "ba", "A", "b.c", "-", "]", "a ", "#a", "!a", "*", "é", "{a,b}", `\`} {
			s.write(folder+name, "")
		}
	}
	s.git("", "init", "-q")
	s.git("b/nested", "init", "-q")
	rule := func() string {
		text := pick("", "", "", "!", "!", "/", "**/", "!/")
		for range 1 + random.IntN(3) {
			text += pick("a", "a", "b", "ab", ".c", "*", "*", "**", "?", "/", "/", "/**/", "[ab]", "[!a]", "[^a-b]", "[]-]", "[a-]", "[b-a]",
				"[[:upper:]]", "[[:punct:]a]", "[[:no:]]", "[[:a]", "[", `\*`, `\ `, `\#`, `\!`, `\`, `\\`, `\/`, "#", "é", "{a,b}", " ", "nested")
		}
		return text + pick("", "", "", "/", "/**", " ", "\r")
	}
	whole, inner := s.catalog(DefaultSettings(), ""), s.catalog(DefaultSettings(), "a")
	for round := range 150 {
		var story strings.Builder
		for _, file := range []string{".gitignore", "a/.gitignore", "a/b/.gitignore", "b/.gitignore", "b/nested/.gitignore", ".git/info/exclude", "../home/git/ignore"} {
			var rules []string
			for range random.IntN(4) {
				rules = append(rules, rule())
			}
			s.write(file, strings.Join(rules, "\n"))
			fmt.Fprintf(&story, "round %d: %s: %q\n", round, file, rules)
		}
		s.expectAsGit(whole, "", story.String())
		// A folder that the user opens is searched even if it is ignored.
		if slices.ContainsFunc(s.names(whole), func(name string) bool { return strings.HasPrefix(name, "a/") }) {
			s.expectAsGit(inner, "a/", story.String())
		}
	}
}

func TestWorktreesSubmodulesAndConfig(t *testing.T) {
	s := newSandbox(t)
	for _, repository := range []string{"main", "../library"} {
		s.write(repository+"/kept", "")
		s.git(repository, "init", "-q")
		s.git(repository, "add", ".")
		s.git(repository, "commit", "-qm", "first")
	}
	s.git("main", "worktree", "add", "-q", "../tree")
	s.git("main", "submodule", "add", "-q", s.path("../library"), "sub")
	for _, folder := range []string{"main/", "tree/", "main/sub/"} {
		for _, name := range []string{"common", "module", "outer", "global", "included", "UPPER"} {
			s.write(folder+name, "")
		}
	}
	main, tree := s.catalog(DefaultSettings(), "main"), s.catalog(DefaultSettings(), "tree")
	s.write("../home/my \"rules\"", "global\nupper")
	s.write("../home/other", "included")
	s.write("../home/more", "[core]excludesfile=~/other")
	for _, step := range [][2]string{
		{"main/.git/info/exclude", "common"},
		{"main/.git/modules/sub/info/exclude", "module"},
		{"main/.gitignore", "outer"},
		{"../home/.gitconfig", "; mine\n[Core]\n\texcludesFile = \"~/my \\\"rules\\\"\" # why\n"},
		{"../home/git/config", "[includeIf \"gitdir:modules/\"]\npath = ../more\n"},
		{"../home/.gitconfig", "[alias]\nx = \"!a; b\" \\\n c\n"},
		{"../home/.gitconfig", "[include]\npath = more\n"},
	} {
		s.write(step[0], step[1])
		s.expectAsGit(main, "main/", step[1])
		s.expectAsGit(tree, "tree/", step[1])
	}
	s.git("main", "config", "core.excludesFile", "~/my \"rules\"")
	s.git("main", "config", "core.ignoreCase", "true")
	s.expectAsGit(main, "main/", "ignoreCase")
	s.write("main/.gitignore", "[[:upper:]]uter\n")
	s.expectAsGit(main, "main/", "a class of capitals")
}

func TestRulesOutsideARepository(t *testing.T) {
	s := newSandbox(t)
	for name, text := range map[string]string{
		"../.gitignore": "above", "../home/git/ignore": "global", ".gitignore": "*.log\n.*", ".ignore": "!b.log\nc",
		"above": "", "global": "", "a.log": "", "b.log": "", "c": "",
	} {
		s.write(name, text)
	}
	c := s.catalog(DefaultSettings(), "")
	s.expect(c, "above b.log global")
	s.git("..", "init", "-q")
	s.expect(c, "b.log")
}
