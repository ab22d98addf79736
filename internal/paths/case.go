package paths

import (
	"os"
	"slices"
	"strings"
)

// IgnoresCase reports whether the names in a folder ignore case. That depends on
// the disk, not on the system, so it tries a name in another case.
func IgnoresCase(folder string) bool {
	const sample = 32 // nearly always has a name with a letter, and is quick in a huge folder
	var names []string
	// The final dot makes opening fail, and not hang, if a pipe has taken its place.
	if file, err := os.Open(Join(folder, ".")); err == nil {
		names, _ = file.Readdirnames(sample) // with none, the folder's own name decides
		_ = file.Close()
	}
	return system.ignoresCase(folder, names)
}

func (f fileSystem) ignoresCase(folder string, names []string) bool {
	for _, name := range names {
		if other := swapCase(name); other != name {
			return !slices.Contains(names, other) && f.sameFile(Join(folder, name), Join(folder, other))
		}
	}
	parent := Parent(folder)
	return parent != folder && f.ignoresCase(parent, []string{Base(folder)})
}

// swapCase changes only ASCII letters, on which all file systems agree.
func swapCase(name string) string {
	var swapped strings.Builder
	for _, b := range []byte(name) {
		if 'a' <= b && b <= 'z' || 'A' <= b && b <= 'Z' {
			b ^= 'a' - 'A'
		}
		swapped.WriteByte(b)
	}
	return swapped.String()
}
