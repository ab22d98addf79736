package e2e

import (
	"strings"
	"testing"
)

func TestFindWithGlobs(t *testing.T) {
	root := tree(t, map[string]string{".ignore": "*.log", "app/[id]/a[1": "hit", "lib/b.js": "hit", "logs/c.log": "hit"})
	for args, want := range map[string]outcome{
		"-g app/[id]":              {"app/[id]/a[1\n", "", 0},
		"-g a[1":                   {"app/[id]/a[1\n", "", 0},
		"-g !a[1":                  {"lib/b.js\n", "", 0},
		"-g ./ -g !" + root + "/*": {"", `excluded by the glob`, 1},
		"-g " + root + "/lib":      {"lib/b.js\n", "", 0},
		"-g !a[2":                  {"", "not a valid glob", 2},
		"-g lbi":                   {"", `did you mean "lib"?`, 1},
		"-g *.js -g *.log":         {"lib/b.js\n", "--no-ignore", 0},
		"lib -g lib/b.js":          {"", `did you mean "./b.js"?`, 1},
		"logs":                     {"", ".ignore:1", 1},
		"lbi":                      {"", "did you mean " + root + "/lib?", 2},
	} {
		got := run(t, in(root, binary, strings.Fields("find -l hit "+args)...))
		if !got.fits(want) {
			t.Errorf("find %s:\n got %#v\nwant %#v", args, got, want)
		}
	}
}
