package cli

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"findls/internal/paths"
)

// patchNames gives files the names under which git apply finds them, when it runs in the
// current folder. The names are relative to the top of the repository or, outside a
// repository, to the current folder.
type patchNames struct {
	here, top string // real paths
	err       error  // why the current folder is unknown
}

func newPatchNames() patchNames {
	folder, err := os.Getwd()
	if err != nil {
		return patchNames{err: err}
	}
	here := paths.Real(filepath.ToSlash(folder))
	for top := here; ; top = paths.Parent(top) {
		if isRepository(top) {
			return patchNames{here: here, top: top}
		}
		if top == paths.Parent(top) {
			return patchNames{here: here, top: here}
		}
	}
}

func isRepository(folder string) bool {
	info, err := os.Stat(paths.Join(folder, ".git"))
	if err == nil && info.IsDir() { // otherwise it is a file, as in a worktree or a submodule
		_, err = os.Stat(paths.Join(folder, ".git/HEAD"))
	}
	return err == nil
}

// of returns the name of a file, or why git would refuse it or pass over it.
func (n *patchNames) of(realPath string) (string, error) {
	if n.err != nil {
		return "", n.err
	}
	if !paths.Within(n.here, realPath) {
		return "", errors.New("it lies outside the current folder, where git apply changes nothing; run findls in a folder that holds it")
	}
	name, _ := paths.Relative(n.top, realPath)
	if slices.Contains(strings.Split(strings.ToLower(name), "/"), ".git") {
		return "", errors.New("git apply changes nothing in .git")
	}
	return name, nil
}

// quoteName puts a name in quotes, with C's escapes, unless it is plain ASCII with no space.
func quoteName(name string) string {
	var quoted []byte
	for _, b := range []byte(name) {
		switch {
		case b == '"' || b == '\\':
			quoted = append(quoted, '\\', b)
		case b < ' ' || b > '~':
			quoted = fmt.Appendf(quoted, `\%03o`, b)
		default:
			quoted = append(quoted, b)
		}
	}
	if string(quoted) == name && !strings.Contains(name, " ") {
		return name
	}
	return `"` + string(quoted) + `"`
}
