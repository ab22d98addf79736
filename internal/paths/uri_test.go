package paths

import "testing"

func TestFromURI(t *testing.T) {
	for _, c := range []struct{ uri, unix, windows string }{
		{"file:///a/b%20c/%C3%A9+%2B", "/a/b c/é++", ""},
		{"FILE://localhost/a/./b/../c/", "/a/c", ""},
		{"file:/a", "/a", ""},
		{"file:///", "/", ""},
		{"file:///100%", "/100%", ""},
		{"file:///%FF#1", "/\xff#1", ""},
		{"file:///c%3A/Dir/x", "/c:/Dir/x", "C:/Dir/x"},
		{"file:///C:/Dir/../..", "/", "C:/"},
		{"file:///c:", "/c:", "C:/"},
		{`file:///c:\a%5Cb`, `/c:\a\b`, "C:/a/b"},
		{"file://c:/a", "", "C:/a"},
		{"file://Host/Share/a", "", "//host/Share/a"},
		{"file:////Host/Share/a", "/Host/Share/a", "//host/Share/a"},
		{"file://", "", ""},
		{"", "", ""},
		{"untitled:/a", "", ""},
	} {
		for windows, want := range map[bool]string{false: c.unix, true: c.windows} {
			if got, ok := fromURI(c.uri, windows); ok != (want != "") || ok && got != want {
				t.Errorf("%q, windows %v: got %q, %v, want %q", c.uri, windows, got, ok, want)
			}
		}
	}
}

func TestToURI(t *testing.T) {
	for name, want := range map[string]string{
		"/a b/c+d@(1)#é%20.txt": "file:///a%20b/c%2Bd%40%281%29%23%C3%A9%2520.txt",
		"/\xff/A-z_0~":          "file:///%FF/A-z_0~",
		"C:/a b":                "file:///C:/a%20b",
		"//host/share/a":        "file://host/share/a",
	} {
		got := ToURI(name)
		if back, _ := fromURI(got, name[0] != '/' || name[1] == '/'); got != want || back != name {
			t.Errorf("%q: got %q, and back %q; want %q", name, got, back, want)
		}
	}
	if got := JoinURI("file:///c%3A/x+y/", "a+b"); got != "file:///c%3A/x+y/a%2Bb" {
		t.Errorf("JoinURI respelled the folder: %q", got)
	}
}
