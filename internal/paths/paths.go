// Package paths works on the one form of path that findls uses inside: absolute,
// clean, and with forward slashes on every system. On Windows such a path is C:/dir
// or, on a network share, //host/share/dir.
//
// One file can have many paths, through links or on a disk that ignores case. Its real
// path is the one without links, in which each part is spelled as its folder lists it.
// The package finds real paths, and converts between paths and the file URIs that
// editors send.
package paths

import (
	"io"
	"io/fs"
	"os"
	"runtime"
	"strings"

	"golang.org/x/text/unicode/norm"
)

// Join appends a relative path to a folder.
func Join(folder, relative string) string {
	if strings.HasSuffix(folder, "/") {
		return folder + relative
	}
	return folder + "/" + relative
}

// Parent returns the folder that holds a path. A root is its own parent.
func Parent(name string) string { return parent(name, runtime.GOOS == "windows") }

func parent(name string, windows bool) string {
	slash := strings.LastIndexByte(name, '/')
	isShare := windows && strings.HasPrefix(name, "//")
	switch {
	case slash < 0, isShare && strings.Count(name, "/") <= len("///"): // //host/share is a root
		return name
	case slash == 0, windows && slash == len("C:") && name[1] == ':': // the roots / and C:/ keep their slash
		return name[:slash+1]
	}
	return name[:slash]
}

// Base returns the last part of a path.
func Base(name string) string { return name[strings.LastIndexByte(name, '/')+1:] }

// Relative returns the part of a path below a folder, if it lies below it.
func Relative(folder, name string) (relative string, ok bool) {
	relative, ok = strings.CutPrefix(name, strings.TrimSuffix(folder, "/"))
	if !ok || len(relative) < 2 || relative[0] != '/' {
		return "", false
	}
	return relative[1:], true
}

// Within reports whether a path is the given folder or lies below it.
func Within(folder, name string) bool {
	_, below := Relative(folder, name)
	return below || name == folder
}

// Real returns the real path, which all spellings of a path share. Parts that do not
// exist are kept as they are.
func Real(name string) string {
	if resolved, err := resolve(name); err == nil {
		return resolved
	}
	if parent := Parent(name); parent != name {
		return Join(Real(parent), Base(name))
	}
	return name
}

// ReadFile is os.ReadFile by way of Open.
func ReadFile(name string) ([]byte, error) {
	file, err := Open(name)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return io.ReadAll(file)
}

// IsRegular reports whether something is an ordinary file, by the rules of TypeOf.
func IsRegular(info fs.FileInfo) bool { return TypeOf(fs.FileInfoToDirEntry(info)).IsRegular() }

// Entering finds where a path enters a region, such as a workspace folder. It resolves the
// path's links from the root down, until inside accepts the result. The rest of the path is kept
// as it is, links and all. If inside accepts no result, Entering returns the real path and false.
func Entering(inside func(realPath string) bool, name string) (entered string, ok bool) {
	parent := Parent(name)
	if parent == name {
		return name, inside(name)
	}
	entered, ok = Entering(inside, parent)
	if ok {
		return Join(entered, Base(name)), true
	}
	entered = Real(name)
	return entered, inside(entered)
}

// Links remembers which paths lead through a link. For many paths in few folders
// it is much quicker than Real.
type Links map[string]bool

// On reports whether any part of a path is a link.
func (l Links) On(name string) bool {
	linked, known := l[name]
	if parent := Parent(name); !known && parent != name {
		info, err := os.Lstat(name)
		isLink := err == nil && TypeOf(fs.FileInfoToDirEntry(info))&fs.ModeSymlink != 0
		linked = isLink || l.On(parent)
		l[name] = linked
	}
	return linked
}

// A fileSystem is the calls that find out how a disk spells its names. Tests supply
// one that ignores case.
type fileSystem struct {
	sameFile func(a, b string) bool
	list     func(folder string) ([]fs.DirEntry, error)
}

var system = fileSystem{list: os.ReadDir, sameFile: func(a, b string) bool {
	infoA, errA := os.Lstat(a)
	infoB, errB := os.Lstat(b)
	return errA == nil && errB == nil && os.SameFile(infoA, infoB)
}}

// asListed spells each part of an existing path as its folder lists it. That matters
// where the file system ignores case or composition, as those of macOS and Windows do.
// Listing a folder is slow, so it is done only if another spelling of the name leads
// to the same file.
func (f fileSystem) asListed(name string) string {
	parent, base := Parent(name), Base(name)
	if parent == name || base == "" {
		return name
	}
	parent = f.asListed(parent)
	name = Join(parent, base)
	for _, other := range []string{strings.ToUpper(base), strings.ToLower(base), norm.NFC.String(base), norm.NFD.String(base)} {
		if other != base && f.sameFile(name, Join(parent, other)) {
			return Join(parent, f.listedName(parent, base))
		}
	}
	return name
}

// listedName returns the entry of a folder that is base, or else one that differs from
// it only in case or composition.
func (f fileSystem) listedName(folder, base string) string {
	listed := base
	entries, _ := f.list(folder) // a folder that cannot be listed keeps the name as given
	for _, entry := range entries {
		if entry.Name() == base {
			return base
		}
		if strings.EqualFold(norm.NFD.String(entry.Name()), norm.NFD.String(base)) {
			listed = entry.Name()
		}
	}
	return listed
}
