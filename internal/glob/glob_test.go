package glob

import "testing"

func TestMatchesFile(t *testing.T) {
	for _, c := range []struct {
		glob    string
		yes, no []string
	}{
		{"*.go", []string{"a.go", "x/.go", "x.go/y"}, []string{"a.got", "go"}},
		{"build", []string{"build", "x/build/y"}, []string{"builds/x"}},
		{"build/", []string{"build/y"}, []string{"build", "x/build/y"}},
		{"/a.txt", []string{"a.txt"}, []string{"x/a.txt"}},
		{"./src/*.c", []string{"src/a.c"}, []string{"src/x/a.c", "x/src/a.c"}},
		{"src/**/*.{c,h}", []string{"src/a.h", "src/x/y/a.c"}, []string{"src/a.o"}},
		{"**/gen", []string{"gen/a", "x/gen/a"}, []string{"regen/a"}},
		{"**/gen/**", []string{"gen/a", "x/gen/a/b"}, []string{"regen/a"}},
		{`\[id\]`, []string{"app/[id]/page"}, []string{"app/i/page"}},
	} {
		g, err := Compile(c.glob)
		if err != nil {
			t.Fatal(err)
		}
		for want, names := range map[bool][]string{true: c.yes, false: c.no} {
			for _, name := range names {
				if g.MatchesFile(name) != want {
					t.Errorf("%q on %q: want %v", c.glob, name, want)
				}
			}
		}
	}
	for _, bad := range []string{"", "/", "[a", "{a,b"} {
		if _, err := CompileAll([]string{"ok", bad}); err == nil {
			t.Errorf("%q was accepted", bad)
		}
	}
}
