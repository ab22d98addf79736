package paths

import (
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"syscall"

	"golang.org/x/sys/windows"
)

// extended returns the form of a path that may have any length, and in which names
// such as aux.c, or with a final dot, are plain names.
func extended(name string) string {
	native := filepath.Clean(name)
	switch {
	case !filepath.IsAbs(native), strings.HasPrefix(native, `\\?\`), strings.HasPrefix(native, `\\.\`):
		return native
	case strings.HasPrefix(native, `\\`):
		return `\\?\UNC` + native[1:]
	}
	return `\\?\` + native
}

// OpenHandle opens a file or folder so that others may still write, rename and delete it, which os.Open forbids.
func OpenHandle(name string, access, flags uint32) (windows.Handle, error) {
	wide, err := syscall.UTF16PtrFromString(extended(name))
	if err != nil {
		return windows.InvalidHandle, err
	}
	const shareAll = windows.FILE_SHARE_READ | windows.FILE_SHARE_WRITE | windows.FILE_SHARE_DELETE
	// Only with backup semantics can a folder be opened.
	return windows.CreateFile(wide, access, shareAll, nil, windows.OPEN_EXISTING, flags|windows.FILE_FLAG_BACKUP_SEMANTICS, 0)
}

// Open opens a file to read it.
func Open(name string) (*os.File, error) {
	handle, err := OpenHandle(name, windows.GENERIC_READ, 0)
	if err != nil {
		return nil, &fs.PathError{Op: "open", Path: name, Err: err}
	}
	return os.NewFile(uintptr(handle), name), nil
}

// OpenFolder opens a folder to list it.
func OpenFolder(name string) (*os.File, error) { return Open(name) }

// TypeOf returns the type of an entry of a folder. Go calls most reparse points irregular.
// Here a junction is a link, and a file or folder that a cloud drive manages is an ordinary one.
func TypeOf(entry fs.DirEntry) fs.FileMode {
	kind := entry.Type()
	if kind&fs.ModeIrregular == 0 {
		return kind
	}
	info, err := entry.Info()
	if err != nil {
		return kind
	}
	data, _ := info.Sys().(*syscall.Win32FileAttributeData)
	// A junction has the attribute of a folder, but Go gives it no ModeDir.
	if data != nil && data.FileAttributes&windows.FILE_ATTRIBUTE_DIRECTORY != 0 && !kind.IsDir() {
		return fs.ModeSymlink
	}
	return kind &^ fs.ModeIrregular
}

// resolve returns the real path of something that exists.
func resolve(name string) (string, error) {
	// EvalSymlinks follows neither junctions nor drives made with subst, but some
	// drivers cannot give a final path. It also spells each name as it is listed.
	resolved, err := filepath.EvalSymlinks(finalPath(name))
	if err != nil {
		return "", err
	}
	if canonical, ok := FromURI(ToURI(filepath.ToSlash(resolved))); ok {
		return canonical, nil
	}
	return name, nil
}

// finalPath returns the path that Windows has for what a name leads to, or else the name.
func finalPath(name string) string {
	handle, err := OpenHandle(name, 0, 0)
	if err != nil {
		return name
	}
	defer func() { _ = windows.CloseHandle(handle) }()
	buffer := make([]uint16, windows.MAX_PATH)
	length, err := windows.GetFinalPathNameByHandle(handle, &buffer[0], uint32(len(buffer)), 0)
	if err == nil && int(length) >= len(buffer) {
		buffer = make([]uint16, length+1)
		length, err = windows.GetFinalPathNameByHandle(handle, &buffer[0], uint32(len(buffer)), 0)
	}
	if err != nil || int(length) >= len(buffer) {
		return name
	}
	final := syscall.UTF16ToString(buffer[:length])
	if share, ok := strings.CutPrefix(final, `\\?\UNC\`); ok {
		return `\\` + share
	}
	return strings.TrimPrefix(final, `\\?\`)
}
