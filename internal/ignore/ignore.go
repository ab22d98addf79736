// Package ignore applies ignore files as git does. Paths are absolute, with
// forward slashes.
package ignore

import (
	"errors"
	"io/fs"
	"os"
	"path"
	"slices"
	"strings"
	"syscall"

	"findls/internal/paths"
)

// The names in a folder that change its rules.
const (
	gitIgnore = ".gitignore"
	dotIgnore = ".ignore"
	// GitFolder holds a repository, or is a file that says where it is.
	GitFolder = ".git"
)

// Affects reports whether a file of this name changes the rules of its folder.
func Affects(name string) bool { return name == gitIgnore || name == dotIgnore || name == GitFolder }

// Rules are those in force in one folder. The zero Rules ignore nothing.
type Rules struct {
	lists    []list // the last has the last word
	foldCase bool
}

type list struct {
	rules    []Rule
	base     int // the length of its folder's path, with the final slash
	notGits  bool
	foldCase bool
}

// Match returns the rule that ignores an entry of the folder, or nil.
func (r Rules) Match(name string, isFolder bool) *Rule {
	baseLength := len(name) - strings.LastIndexByte(name, '/') - 1
	for _, l := range slices.Backward(r.lists) {
		relative := name[l.base:]
		if l.foldCase {
			relative = lowerASCII(relative)
		}
		base := relative[len(relative)-baseLength:]
		for i := len(l.rules) - 1; i >= 0; i-- {
			if rule := &l.rules[i]; rule.matches(relative, base, isFolder) {
				if rule.negated {
					return nil
				}
				return rule
			}
		}
	}
	return nil
}

// A Loader reads ignore files.
type Loader struct {
	// Consult is told of each path, before it is read, that the rules depend on
	// and that is not an entry of a folder given to Enter.
	Consult func(name string)
	// Failed is told of each file that exists and cannot be read.
	Failed func(name string, err error)
}

// Above returns the rules that a folder inherits: those from its repository's
// root down to its parent. Outside a repository it inherits none.
func (l Loader) Above(folder string) (rules Rules) {
	var parents []string
	for {
		git := paths.Join(folder, GitFolder)
		l.Consult(git)
		if _, err := os.Lstat(git); err == nil {
			break
		}
		parent := paths.Parent(folder)
		if parent == folder {
			return Rules{}
		}
		folder, parents = parent, append(parents, parent)
	}
	for _, parent := range slices.Backward(parents) {
		rules = l.Enter(rules, parent, func(name string) (fs.FileMode, bool) {
			l.Consult(paths.Join(parent, name))
			info, err := os.Lstat(paths.Join(parent, name))
			if err != nil {
				return 0, false
			}
			return info.Mode().Type(), true
		})
	}
	return rules
}

// Enter returns the rules of a folder, given those that it inherits and a way
// to look up the type of its entries.
func (l Loader) Enter(rules Rules, folder string, entry func(name string) (fs.FileMode, bool)) Rules {
	if _, ok := entry(GitFolder); ok {
		// A repository starts afresh, but for the rules that are not git's.
		outer := slices.DeleteFunc(slices.Clone(rules.lists), func(l list) bool { return !l.notGits })
		repository := l.openRepository(folder)
		rules = Rules{foldCase: repository.foldCase}
		rules = l.add(l.add(rules, folder, repository.globalExcludes), folder, repository.excludes)
		rules.lists = append(rules.lists, outer...)
	}
	for _, name := range []string{gitIgnore, dotIgnore} {
		if kind, ok := entry(name); ok && kind.IsRegular() { // git follows no link here
			rules = l.add(rules, folder, paths.Join(folder, name))
		}
	}
	return rules
}

func (l Loader) add(rules Rules, folder, file string) Rules {
	if parsed := parseRules(file, l.read(file), rules.foldCase); parsed != nil {
		rules.lists = append(slices.Clip(rules.lists), list{
			rules: parsed, base: len(paths.Join(folder, "")), notGits: path.Base(file) == dotIgnore, foldCase: rules.foldCase,
		})
	}
	return rules
}

// read returns a regular file's content, or nothing. Opening a pipe would hang.
func (l Loader) read(file string) string {
	var content []byte
	info, err := os.Stat(file)
	if err == nil && info.Mode().IsRegular() {
		content, err = os.ReadFile(file)
	}
	if err != nil && !errors.Is(err, fs.ErrNotExist) && !errors.Is(err, syscall.ENOTDIR) {
		l.Failed(file, err)
	}
	return string(content)
}
