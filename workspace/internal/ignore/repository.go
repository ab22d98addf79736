package ignore

import (
	"os"
	"path/filepath"
	"runtime"
	"strings"

	"findls/internal/paths"
)

// A repository is what git's own files say about ignoring.
type repository struct {
	gitFolder      string
	excludes       string // the path of its info/exclude
	globalExcludes string // the path of the user's own ignore file
	foldCase       bool   // core.ignoreCase
	precompose     bool   // core.precomposeUnicode, which git heeds only on macOS
}

// heedsPrecompose is set by tests on other systems.
var heedsPrecompose = runtime.GOOS == "darwin"

func (l Loader) readDependency(file string) string {
	l.DependsOn(file)
	return l.read(file)
}

// openRepository reads the config of the repository whose files start at root.
func (l Loader) openRepository(root string) repository {
	r := repository{gitFolder: paths.Join(root, GitFolder)}
	// In a worktree or submodule, .git is a file that points elsewhere.
	if target, ok := strings.CutPrefix(l.read(r.gitFolder), "gitdir:"); ok {
		r.gitFolder = resolve(root, strings.TrimSpace(target))
	}
	// The worktrees of one repository share a common folder.
	common := r.gitFolder
	if target := strings.TrimSpace(l.readDependency(paths.Join(r.gitFolder, "commondir"))); target != "" {
		common = resolve(r.gitFolder, target)
	}
	r.excludes = paths.Join(common, "info/exclude")
	r.globalExcludes = userConfig("ignore")
	configs := append(sharedConfigs(), paths.Join(common, "config"), paths.Join(r.gitFolder, "config.worktree"))
	for _, file := range configs {
		l.applyConfig(&r, root, file, 0)
	}
	l.DependsOn(r.excludes)
	l.DependsOn(r.globalExcludes)
	return r
}

// sharedConfigs lists the system's and the user's config files, weakest first.
func sharedConfigs() (files []string) {
	if !isTrue(os.Getenv("GIT_CONFIG_NOSYSTEM")) {
		file, ok := os.LookupEnv("GIT_CONFIG_SYSTEM")
		if !ok {
			file = systemConfig()
		}
		files = append(files, file)
	}
	if file, ok := os.LookupEnv("GIT_CONFIG_GLOBAL"); ok {
		return append(files, file)
	}
	return append(files, userConfig("config"), expandHome("~/.gitconfig"))
}

// systemConfig returns the path of the system's config file, for a git that is installed in the usual place.
func systemConfig() string {
	if runtime.GOOS == "windows" {
		return filepath.ToSlash(os.Getenv("ProgramFiles")) + "/Git/etc/gitconfig"
	}
	return "/etc/gitconfig"
}

// userConfig returns the path of a file in the user's config folder for git.
func userConfig(name string) string {
	if folder := os.Getenv("XDG_CONFIG_HOME"); folder != "" {
		return filepath.ToSlash(folder) + "/git/" + name
	}
	return expandHome("~/.config/git/" + name)
}

// maxIncludeDepth is git's bound on includes, and ends a cycle of them.
const maxIncludeDepth = 10

// applyConfig reads a config file, and those that it includes, into a repository.
func (l Loader) applyConfig(r *repository, root, file string, depth int) {
	for key, value := range configEntries(l.readDependency(file)) {
		switch {
		case key == "core.excludesfile":
			r.globalExcludes = resolve(root, value)
		case key == "core.ignorecase":
			r.foldCase = isTrue(value)
		case key == "core.precomposeunicode":
			r.precompose = isTrue(value) && heedsPrecompose
		case depth < maxIncludeDepth && r.includes(key, file):
			l.applyConfig(r, root, resolve(paths.Parent(file), value), depth+1)
		}
	}
}

// includes reports whether a key of a config file includes another file in this
// repository. It is include.path, or includeIf.<condition>.path with a condition that holds.
func (r *repository) includes(key, file string) bool {
	condition, isIf := strings.CutPrefix(key, "includeif.")
	condition, isPath := strings.CutSuffix(condition, ".path")
	if !isIf || !isPath {
		return key == "include.path"
	}
	kind, pattern, _ := strings.Cut(condition, ":")
	pattern = expandHome(pattern)
	switch {
	case strings.HasPrefix(pattern, "./"):
		pattern = paths.Parent(file) + pattern[1:]
	case !filepath.IsAbs(pattern):
		pattern = "**/" + pattern
	}
	if strings.HasSuffix(pattern, "/") {
		pattern += "**"
	}
	switch kind {
	case "gitdir":
		return wildmatch(pattern, 0, r.gitFolder) == matched
	case "gitdir/i":
		return wildmatch(lowerASCII(pattern), 0, lowerASCII(r.gitFolder)) == matched
	}
	return false
}

func isTrue(value string) bool {
	value = lowerASCII(value)
	return value == "true" || value == "yes" || value == "on" || value == "1"
}

func expandHome(name string) string {
	rest, ok := strings.CutPrefix(name, "~/")
	if !ok {
		return name
	}
	home := os.Getenv("HOME") // git prefers it on Windows too
	if home == "" {
		home, _ = os.UserHomeDir() // with no home, the file is looked for at the root
	}
	return paths.Join(filepath.ToSlash(home), rest)
}

// resolve returns the absolute path of a name that may start at a folder or at ~.
func resolve(folder, name string) string {
	name = expandHome(name)
	if !filepath.IsAbs(name) {
		name = filepath.Join(folder, name)
	}
	return filepath.ToSlash(name)
}
