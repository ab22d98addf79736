package e2e

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"findls/internal/testkit"
)

// A chooser makes seeded choices.
type chooser struct{ *rand.Rand }

func newChooser(seed uint64) chooser { return chooser{rand.New(rand.NewPCG(seed, 13))} }

func (c chooser) pick(from ...string) string { return from[c.IntN(len(from))] }

// sometimes returns some arguments one time in n.
func (c chooser) sometimes(n int, args ...string) []string {
	if c.IntN(n) == 0 {
		return args
	}
	return nil
}

// text returns up to 30 lines of a few words, of which the last may lack its line break.
func (c chooser) text(breaks ...string) string {
	var text strings.Builder
	for range c.IntN(30) {
		for range c.IntN(5) {
			text.WriteString(c.pick("hit", "Hit", "hi", "a.b", "é", " ", " ", " ", "x", "yy", "zzz", "--", "+"))
		}
		text.WriteString(c.pick(breaks...))
	}
	return text.String() + c.pick("", "", "hit", "x")
}

func (c chooser) outputFlags() []string {
	number := func(below int) string { return strconv.Itoa(c.IntN(below)) }
	return slices.Concat(
		c.sometimes(3, "-A", number(4)), c.sometimes(3, "--before-context", number(4)), c.sometimes(3, "-C"+number(3)),
		c.sometimes(4, "-o"), c.sometimes(4, "-M", number(14)), c.sometimes(12, "-l"), c.sometimes(20, "-q"),
	)
}

// compareWithRipgrep runs both programs with the same arguments and input. The pattern is a
// regex only with --regex, and -c counts matches.
func compareWithRipgrep(t *testing.T, root, input string, args []string, ripgrepOnly ...string) (printed bool) {
	t.Helper()
	theirArgs := slices.Concat([]string{"--no-config", "--vimgrep", "--hidden", "--sort=path", "-F"}, ripgrepOnly)
	for _, arg := range args {
		switch arg {
		case "--regex":
			arg = "--no-fixed-strings"
		case "-c":
			arg = "--count-matches"
		}
		theirArgs = append(theirArgs, arg)
	}
	ours := in(root, binary, append([]string{"find"}, args...)...)
	theirs := in(root, testkit.Tool(t, "rg"), theirArgs...)
	ours.Stdin = strings.NewReader(input)
	theirs.Stdin = strings.NewReader(input)
	got, want := run(t, ours), run(t, theirs)
	// findls prints no line's own break. Only a replacement can bring a CR into its output.
	got.stdout = strings.ReplaceAll(got.stdout, "\r\n", "\n")
	want.stdout = strings.ReplaceAll(want.stdout, "\r\n", "\n")
	if got.stdout != want.stdout || got.code != want.code {
		t.Fatalf("%q: %s", args, firstDifference(got, want))
	}
	return got.stdout != ""
}

func firstDifference(got, want outcome) string {
	ours, theirs := strings.SplitAfter(got.stdout, "\n"), strings.SplitAfter(want.stdout, "\n")
	same := 0
	for same < min(len(ours), len(theirs)) && ours[same] == theirs[same] {
		same++
	}
	near := func(lines []string) []string { return lines[max(0, same-2):min(len(lines), same+3)] }
	return fmt.Sprintf("\n got %q, exit %d, %q\nwant %q, exit %d", near(ours), got.code, got.stderr, near(theirs), want.code)
}

func randomTree(t *testing.T, c chooser) string {
	return tree(t, map[string]string{"a": c.text("\n"), "b": c.text("\r\n"), "c": c.text("\n", "\r\n"), "d/e": c.text("\n"), "empty": ""})
}

func TestFlagsAgreeWithRipgrep(t *testing.T) {
	c := newChooser(1)
	patterns := [][]string{
		{"-e", "hit"}, {"-e", "a.b"}, {"-e", "hi", "-e", "hit"}, {"-e", "a.b", "--regexp", "Hit", "-e", "é"}, {"-e", "absent"},
		{"--regex", "-e", "([hH])it?"}, {"--regex", "-e", "^(x|yy)", "-e", "(?i)HIT", "-e", "z+"},
	}
	trees, runsPerTree := testkit.Rounds(10), testkit.Rounds(40)
	printed := 0
	for range trees {
		root := randomTree(t, c)
		for range runsPerTree {
			pattern := patterns[c.IntN(len(patterns))]
			replacement := c.pick("", "R", "a longer one")
			if pattern[0] == "--regex" {
				replacement += c.pick("", "<$0>", "${1}$$")
			}
			args := slices.Concat(pattern, c.outputFlags(), c.sometimes(3, "-r", replacement), c.sometimes(3, "-m", c.pick("0", "1", "2", "5")),
				c.sometimes(4, c.pick("-i", "-S", "-w")), strings.Fields(c.pick(".", ".", "a d", "-", "b -")))
			if !slices.Contains(args, "-l") && !slices.Contains(args, "-m") {
				args = append(args, c.sometimes(8, "-c")...)
			}
			if compareWithRipgrep(t, root, c.text("\n"), args) {
				printed++
			}
		}
	}
	if printed < trees*runsPerTree/2 {
		t.Errorf("only %d runs printed something", printed)
	}
}

// Ripgrep takes matches on neighbouring lines as one text, and counts columns from its start. So these lie apart.
func TestMatchesAcrossLinesAgreeWithRipgrep(t *testing.T) {
	c := newChooser(2)
	for range testkit.Rounds(80) {
		var text strings.Builder
		for range 4 {
			text.WriteString(c.text("\n") + "\n" + c.pick("", "é ") + "begin" + c.pick("\n", "\n\n", " a\nb\n") + "end" + c.pick("", " c") + "\n\n")
		}
		root := tree(t, map[string]string{"a": text.String()})
		args := slices.Concat([]string{"--regex", "-e", c.pick(`(?s)begin.*?end`, `begin.*\n`), "a", "-"},
			c.sometimes(2, "-C", c.pick("1", "2")), c.sometimes(3, "-o"), c.sometimes(3, "-r", c.pick("R", "<$0>")),
			c.sometimes(4, "-m2"), c.sometimes(10, "-l"))
		compareWithRipgrep(t, root, text.String(), args, "-U")
	}
}

// rg --vimgrep has no headings. Without --vimgrep, ripgrep prints a line once, so here a line has one match.
func TestHeadingsAgreeWithRipgrep(t *testing.T) {
	c := newChooser(3)
	for range testkit.Rounds(40) {
		root := randomTree(t, c)
		args := slices.Concat([]string{"--heading", "-e", "^(hit|x|yy)", "."}, c.outputFlags(), c.sometimes(3, "-r", "R"), c.sometimes(3, "-m2"))
		got := run(t, in(root, binary, append([]string{"find", "--regex"}, args...)...))
		want := run(t, in(root, testkit.Tool(t, "rg"), append([]string{"--no-config", "--sort=path", "--column"}, args...)...))
		want.stdout = strings.ReplaceAll(want.stdout, "\r\n", "\n")
		if got != want {
			t.Fatalf("%q: %s", args, firstDifference(got, want))
		}
	}
}

func TestMaxCountInJSONAndCountsAgreesWithRipgrep(t *testing.T) {
	c := newChooser(4)
	for range testkit.Rounds(10) {
		root := randomTree(t, c)
		args := []string{"-e", "hit", "-e", "x", "-m", c.pick("1", "3"), "a", "b", "d"}
		got := ranges(t, in(root, binary, append([]string{"find", "--json"}, args...)...))
		want := ranges(t, in(root, testkit.Tool(t, "rg"), append([]string{"--no-config", "--json"}, args...)...))
		if !slices.Equal(got, want) {
			t.Errorf("%q:\n got %q\nwant %q", args, got, want)
		}
		compareWithRipgrep(t, root, "", append(args, "-c"))
	}
}

func TestAFileThatComesInPiecesAgreesWithRipgrep(t *testing.T) {
	root := tree(t, map[string]string{"a": strings.Repeat("hit hit hit\nx\ny\nz\n", 20_000), "b": "hit\n"})
	for _, args := range []string{"hit -C1 -r R .", "hit -m 9000 -A4 a", "hit -m 9000 -c .", "hit -M5 a"} {
		compareWithRipgrep(t, root, "", strings.Fields(args))
	}
}

func TestFileSelectionAgreesWithRipgrep(t *testing.T) {
	root := tree(t, map[string]string{
		".ignore": "skip.go", "skip.go": "hit", "a.go": "hit", "B.GO": "hit", "c.h": "hit", "d.cpp": "hit", "Makefile": "hit",
		"node.js/e.txt": "hit", "node.js/f.js": "hit", "profile/g.py": "hit", "empty.go": "", "z.bin": "\x00",
	})
	for _, flags := range []string{
		".", "-t go .", "--type js -t sh .", "-T js -Tgo .", "-tc -Tcpp .", "-Tcpp -tc .", "-t make -t py .", "-t all .", "-t rust .", "-t js a.go node.js",
		"-tgo --no-ignore .", "--iglob b.go .", "--iglob !*.go .", "--iglob *.PY -g *.h .", "-tgo -g *.h .", "-tgo -g !a.go .", "z.bin", "-q .",
	} {
		compareWithRipgrep(t, root, "", strings.Fields("--files "+flags))
		compareWithRipgrep(t, root, "", strings.Fields("-l hit "+flags))
	}
}

// The files are named after the globs of both programs, so that a glob which one of them lacks shows.
func TestTypesAgreeWithRipgrep(t *testing.T) {
	rg := testkit.Tool(t, "rg")
	ours := run(t, in("", binary, "find", "--type-list")).stdout
	class := regexp.MustCompile(`\[[^]]*]`)
	files := map[string]string{}
	for line := range strings.Lines(ours + run(t, in("", rg, "--no-config", "--type-list")).stdout) {
		_, globs, _ := strings.Cut(strings.TrimSpace(line), ": ")
		for glob := range strings.SplitSeq(globs, ", ") {
			for i := range 5 {
				member := func(class string) string { return string(class[1+i%(len(class)-2)]) }
				files[strings.ReplaceAll(class.ReplaceAllStringFunc(glob, member), "*", "x")] = ""
			}
		}
	}
	root := tree(t, files)
	for line := range strings.Lines(ours) {
		name, _, _ := strings.Cut(line, ":")
		if !compareWithRipgrep(t, root, "", []string{"--files", "-t", name, "."}) {
			t.Errorf("the type %s has no file", name)
		}
	}
}
