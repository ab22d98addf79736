// Package ignore applies ignore files: git's as git does, and .ignore and
// .rgignore on top of them as ripgrep does.
//
// A [Rule] is one line of an ignore file. [Rules] are all that are in force in one
// folder: those that it inherits from the folders above, and those of its own files.
// A [Loader] builds them as a walk goes down, with Above for the folder where the walk
// starts and Enter for each folder that it lists.
//
// The last rule that matches an entry decides. The entry is ignored, unless that rule
// is negated with a "!". A walk does not enter an ignored folder, so no rule can bring
// back a file inside one.
//
// Paths are absolute, with forward slashes.
package ignore

import (
	"errors"
	"io/fs"
	"os"
	"slices"
	"strings"
	"syscall"

	"golang.org/x/text/unicode/norm"

	"findls/internal/paths"
	"findls/workspace/internal/read"
)

// GitFolder holds a repository, or is a file that says where it is.
const GitFolder = ".git"

// A rank orders ignore files. A rule of a higher rank wins wherever its file is;
// within a rank, the deepest file wins.
type rank int

const (
	gitRank rank = iota
	ignoreRank
	ripgrepRank
)

// fileNames holds the name of each rank's file.
var fileNames = []string{gitRank: ".gitignore", ignoreRank: ".ignore", ripgrepRank: ".rgignore"}

// Affects reports whether a file of this name may change the rules of its folder. It ignores case, as some disks do.
func Affects(name string) bool {
	name = strings.ToLower(name)
	return name == GitFolder || slices.Contains(fileNames, name)
}

// IsVersionControl reports whether a name is that of a version control system's own folder.
func IsVersionControl(name string) bool {
	switch name {
	case GitFolder, ".svn", ".hg", ".bzr", ".jj":
		return true
	}
	return false
}

// Rules are those in force in one folder. The zero Rules ignore nothing.
type Rules struct {
	lists      []list // sorted by rank and then by depth, so a later list wins
	foldCase   bool   // the repository has core.ignoreCase set
	precompose bool   // the repository has core.precomposeUnicode set
}

// A list is the rules of one ignore file.
type list struct {
	rules                []Rule
	lastBytes            []byte // one for each rule, kept apart so that a scan of them all is quick
	prefixLength         int    // the length of its folder's path, with the final slash
	rank                 rank
	foldCase, precompose bool
}

// Match returns the rule that ignores an entry of the folder, or nil.
func (r Rules) Match(name string, isFolder bool) *Rule {
	for _, l := range slices.Backward(r.lists) {
		relative := name[l.prefixLength:]
		if l.foldCase {
			relative = lowerASCII(relative)
		}
		if l.precompose {
			relative = norm.NFC.String(relative)
		}
		base := paths.Base(relative)
		for i := len(l.rules) - 1; i >= 0; i-- {
			if last := l.lastBytes[i]; last != 0 && last != base[len(base)-1] {
				continue
			}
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
	// DependsOn is told of each path that affects the rules, before the path is read. The exception
	// is a regular file in a folder given to Enter, since the caller watches that folder.
	DependsOn func(name string)
	// Failed is told of each file that exists and cannot be read.
	Failed func(name string, err error)
}

// Above returns the rules that a folder inherits. Git's rules come from the parents
// within its repository, if it is in one. The other rules come from every parent.
//
// A user who asks for an ignored folder wants what is in it. So if the folder or one
// of its parents is ignored, the rules from above that point are dropped.
func (l Loader) Above(folder string) (rules Rules) {
	ancestors := []string{folder} // from the folder itself up to the root of the disk
	for name := folder; paths.Parent(name) != name; name = paths.Parent(name) {
		ancestors = append(ancestors, paths.Parent(name))
	}
	repositoryAt := slices.IndexFunc(ancestors, func(name string) bool {
		_, found := l.lookUp(name, GitFolder)
		return found
	})
	for i := len(ancestors) - 1; i > 0; i-- {
		parent, child := ancestors[i], ancestors[i-1]
		inRepository := i <= repositoryAt
		rules = l.Enter(rules, parent, func(name string) (fs.FileMode, bool) {
			if !inRepository && (name == GitFolder || name == fileNames[gitRank]) {
				return 0, false
			}
			return l.lookUp(parent, name)
		})
		if rules.Match(child, true) != nil {
			rules.lists = nil
		}
	}
	if rules.ignoreEveryFile(folder) {
		rules.lists = nil
	}
	return rules
}

// ignoreEveryFile reports whether rules ignore a folder in all but name, as those of a
// dotfiles repository do: "*", then "!*/", then the names of a few files to keep. Rules
// that keep a kind of file, as "!*.go" does, are a project's own list, and still apply.
func (r Rules) ignoreEveryFile(folder string) bool {
	const anyName = "\x00" // only a wildcard can match it
	if r.Match(paths.Join(folder, anyName), false) == nil {
		return false
	}
	for _, l := range r.lists {
		relative := paths.Join(folder, "")[l.prefixLength:]
		for _, rule := range l.rules {
			reachesFolder := !rule.anchored || strings.HasPrefix(relative, rule.head) || strings.HasPrefix(rule.head, relative)
			if rule.negated && !rule.folderOnly && rule.glob != "" && reachesFolder {
				return false
			}
		}
	}
	return true
}

// lookUp returns the type of an entry of a folder that nobody has listed.
func (l Loader) lookUp(folder, name string) (kind fs.FileMode, found bool) {
	file := paths.Join(folder, name)
	l.DependsOn(file)
	info, err := os.Lstat(file)
	if err != nil {
		return 0, false
	}
	return paths.TypeOf(fs.FileInfoToDirEntry(info)), true
}

// Enter returns the rules of a folder, given those that it inherits and a way
// to look up the type of its entries.
func (l Loader) Enter(rules Rules, folder string, entry func(name string) (fs.FileMode, bool)) Rules {
	if _, ok := entry(GitFolder); ok {
		// A repository inherits none of git's rules, but it does inherit the others.
		repository := l.openRepository(folder)
		rules.lists = slices.DeleteFunc(slices.Clone(rules.lists), func(l list) bool { return l.rank == gitRank })
		rules.foldCase, rules.precompose = repository.foldCase, repository.precompose
		rules = l.add(rules, folder, repository.globalExcludes, gitRank)
		rules = l.add(rules, folder, repository.excludes, gitRank)
	}
	for i, name := range fileNames {
		kind, found := entry(name)
		// Ripgrep follows an ignore file that is a link, and git does not.
		followed := kind&fs.ModeSymlink != 0 && rank(i) != gitRank
		if !found || !kind.IsRegular() && !followed {
			continue
		}
		file := paths.Join(folder, name)
		if followed {
			l.DependsOn(file)
		}
		rules = l.add(rules, folder, file, rank(i))
	}
	return rules
}

// add returns the rules with those of one more file. Other folders share the old
// lists, so it copies them.
func (l Loader) add(rules Rules, folder, file string, r rank) Rules {
	parsed := parseRules(file, l.read(file), rules.foldCase)
	if parsed == nil {
		return rules
	}
	at := len(rules.lists)
	for at > 0 && rules.lists[at-1].rank > r {
		at--
	}
	added := list{
		rules:        parsed,
		lastBytes:    lastBytes(parsed),
		prefixLength: len(paths.Join(folder, "")),
		rank:         r,
		foldCase:     rules.foldCase,
		precompose:   rules.precompose,
	}
	rules.lists = slices.Insert(slices.Clone(rules.lists), at, added)
	return rules
}

// read returns a file's content, or "" if it has none to give. It opens only a
// regular file, since opening a pipe would hang.
func (l Loader) read(file string) string {
	var content []byte
	info, err := os.Stat(file)
	if err == nil && paths.IsRegular(info) {
		release := read.StepAside(file)
		content, err = paths.ReadFile(file)
		release()
	}
	if err != nil && !errors.Is(err, fs.ErrNotExist) && !errors.Is(err, syscall.ENOTDIR) {
		l.Failed(file, err)
	}
	return string(content)
}
