package ignore

import (
	"os"
	"path/filepath"
	"strings"

	"findls/internal/paths"
)

// A repository is what git's own files say about ignoring.
type repository struct {
	gitFolder      string
	excludes       string
	globalExcludes string
	foldCase       bool
}

func (l Loader) consultAndRead(file string) string {
	l.Consult(file)
	return l.read(file)
}

func (l Loader) openRepository(root string) repository {
	r := repository{gitFolder: paths.Join(root, GitFolder)}
	// In a worktree or submodule, .git is a file that points elsewhere.
	if target, ok := strings.CutPrefix(l.read(r.gitFolder), "gitdir:"); ok {
		r.gitFolder = resolve(root, strings.TrimSpace(target))
	}
	common := r.gitFolder
	if target := strings.TrimSpace(l.consultAndRead(paths.Join(r.gitFolder, "commondir"))); target != "" {
		common = resolve(r.gitFolder, target)
	}
	r.excludes, r.globalExcludes = paths.Join(common, "info/exclude"), userConfig("ignore")
	for _, file := range append(sharedConfigs(), paths.Join(common, "config"), paths.Join(r.gitFolder, "config.worktree")) {
		l.applyConfig(&r, root, file, 0)
	}
	l.Consult(r.excludes)
	l.Consult(r.globalExcludes)
	return r
}

// sharedConfigs lists the system's and the user's config files, weakest first.
func sharedConfigs() (files []string) {
	if file, ok := os.LookupEnv("GIT_CONFIG_SYSTEM"); !isTrue(os.Getenv("GIT_CONFIG_NOSYSTEM")) {
		if !ok {
			file = "/etc/gitconfig"
		}
		files = append(files, file)
	}
	if file, ok := os.LookupEnv("GIT_CONFIG_GLOBAL"); ok {
		return append(files, file)
	}
	return append(files, userConfig("config"), expandHome("~/.gitconfig"))
}

func userConfig(name string) string {
	if folder := os.Getenv("XDG_CONFIG_HOME"); folder != "" {
		return filepath.ToSlash(folder) + "/git/" + name
	}
	return expandHome("~/.config/git/" + name)
}

// maxIncludeDepth is git's bound on includes, and ends a cycle of them.
const maxIncludeDepth = 10

func (l Loader) applyConfig(r *repository, root, file string, depth int) {
	for key, value := range configEntries(l.consultAndRead(file)) {
		switch {
		case key == "core.excludesfile":
			r.globalExcludes = resolve(root, value)
		case key == "core.ignorecase":
			r.foldCase = isTrue(value)
		case depth < maxIncludeDepth && r.includes(key, file):
			l.applyConfig(r, root, resolve(paths.Parent(file), value), depth+1)
		}
	}
}

// includes reports whether a key names a config file that applies here.
func (r *repository) includes(key, file string) bool {
	condition, isIf := strings.CutPrefix(key, "includeif.")
	condition, isPath := strings.CutSuffix(condition, ".path")
	if !isIf || !isPath {
		return key == "include.path"
	}
	kind, pattern, _ := strings.Cut(condition, ":")
	switch pattern = expandHome(pattern); {
	case strings.HasPrefix(pattern, "./"):
		pattern = paths.Parent(file) + pattern[1:]
	case !filepath.IsAbs(pattern):
		pattern = "**/" + pattern
	}
	if strings.HasSuffix(pattern, "/") {
		pattern += "**"
	}
	return kind == "gitdir" && wildmatch(pattern, 0, r.gitFolder) == matched ||
		kind == "gitdir/i" && wildmatch(lowerASCII(pattern), 0, lowerASCII(r.gitFolder)) == matched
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

func resolve(folder, name string) string {
	if name = expandHome(name); !filepath.IsAbs(name) {
		name = filepath.Join(folder, name)
	}
	return filepath.ToSlash(name)
}
