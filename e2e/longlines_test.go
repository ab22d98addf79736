package e2e

import (
	"fmt"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"findls/internal/testkit"
)

func TestMaxColumnsAgreesWithRipgrep(t *testing.T) {
	rg := testkit.Tool(t, "rg")
	random := rand.New(rand.NewPCG(1, 2))
	files := map[string]string{"minified": strings.Repeat("hit;", 20_000)}
	for i := range 12 {
		var text strings.Builder
		for range 40 {
			text.WriteString([]string{"\n", "\r\n"}[random.IntN(2)])
			end := text.Len() + []int{7, 196, 296}[random.IntN(3)] + random.IntN(5) // around the limits below
			for text.Len() < end {
				text.WriteString([]string{"hit", "é", " ", "x", "y", "z"}[random.IntN(6)])
			}
		}
		files[fmt.Sprintf("%02d", i)] = text.String()
	}
	root := tree(t, files)
	for _, columns := range []int{1, 10, 11, 199, 200, 201, 300, 1000} {
		limit := strconv.Itoa(columns)
		got := run(t, in(root, binary, "find", "-M", limit, "hit", "."))
		want := run(t, in(root, rg, "--no-config", "--vimgrep", "--sort", "path", "-M", limit, "hit", "."))
		want.stdout = strings.ReplaceAll(want.stdout, "\r", "") // findls prints no line's own break
		if got != want || !strings.Contains(want.stdout, "Omitted") {
			t.Errorf("-M %d: %d bytes and %q, and ripgrep has %d", columns, len(got.stdout), got.stderr, len(want.stdout))
		}
	}
}

func TestMaxColumns(t *testing.T) {
	pad := strings.Repeat("-", 300)
	root := tree(t, map[string]string{"a": pad + "hit" + pad + "\nend\n", "cr": "hit\rhit, hit\r"})
	for args, want := range map[string]outcome{
		"hit a -M 0":                   {"a:1:301:" + pad + "hit" + pad + "\n", "", 0},
		"hit a -M 1 -c":                {"a:1\n", "", 0},
		"hit cr --max-columns 4":       {"cr:1:1:hit\ncr:2:1:[Omitted long line with 2 matches]\ncr:2:6:[Omitted long line with 2 matches]\n", "", 0},
		"hit a -M 999 --color always":  {"\x1b[35ma\x1b[0m:\x1b[32m1\x1b[0m:301:" + pad + "\x1b[1;31mhit\x1b[0m" + pad + "\n", "", 0},
		`--regex t-+\nend a -M 999`:    {"a:1:303:" + pad + "hit" + pad + "\n", "", 0},
		"--regex $ a -M 10":            {"a:1:604:[Omitted long line with 1 matches]\na:2:4:end\n", "", 0},
		"hit a --max-columns=-1":       {"", "must be a number of bytes", 2},
		"hit a --max-columns=infinite": {"", "must be a number of bytes", 2},
	} {
		got := run(t, in(root, binary, strings.Fields("find "+args)...))
		if !got.fits(want) {
			t.Errorf("find %s:\n got %#v\nwant %#v", args, got, want)
		}
	}
}

// To copy this line for each of its matches would be to copy two terabytes.
func TestAHugeLineIsNotCopiedForEachMatch(t *testing.T) {
	root := tree(t, map[string]string{"a": strings.Repeat("hit"+strings.Repeat(" ", 197), 100_000)})
	got := run(t, in(root, binary, "find", "-M", "200", "hit"))
	if count := strings.Count(got.stdout, ":[Omitted long line with 100000 matches]\n"); count != 100_000 || got.stderr != "" {
		t.Errorf("got %d lines and %q", count, got.stderr)
	}
}
