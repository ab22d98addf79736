package workspace

import (
	"cmp"
	"context"
	"maps"
	"path/filepath"
	"slices"
	"sync"

	"findls/internal/decode"
	"findls/internal/fault"
	"findls/internal/glob"
	"findls/internal/paths"
	"findls/workspace/internal/catalog"
	"findls/workspace/internal/roots"
	"findls/workspace/rope"
)

// A Config says which files are searched and how they are read. Start from
// DefaultConfig. docs/settings.md explains the fields, under the same names.
type Config struct {
	Folders        []string // URIs, as from FileURI
	Exclude        []Glob
	UseIgnoreFiles bool
	FollowSymlinks bool
	MaxFileSize    int64 // in bytes
	CacheSize      int64 // in bytes
	// CacheDir is the absolute path of the folder in which the index is stored, such as
	// [UserCacheDir]. If it is empty, as by default, nothing is stored.
	CacheDir string
	// FallbackEncoding names the encoding of files that are not UTF-8.
	FallbackEncoding string
	// Encodings names the encoding of the files that match a glob. The longest glob wins.
	Encodings map[Glob]string
	// Poll looks for changes from time to time, for drives that raise no events.
	Poll bool
	// Positions is the unit in which columns are counted.
	Positions rope.Encoding
}

// DefaultConfig returns the config of a user who has set nothing. It counts columns in bytes.
func DefaultConfig() Config {
	defaults := roots.DefaultSettings()
	return Config{
		UseIgnoreFiles:   defaults.UseIgnoreFiles,
		MaxFileSize:      defaults.MaxFileSize,
		CacheSize:        defaults.CacheSize,
		FallbackEncoding: defaults.Fallback.Name,
		Positions:        rope.UTF8,
	}
}

// A Glob selects files by name or path, as docs/files.md describes.
type Glob struct {
	Pattern string
	// Folder is the URI of the one workspace folder in which the glob applies, or empty for all.
	Folder string
	// IgnoreCase makes the glob ignore case even where file names do not.
	IgnoreCase bool
}

// FileURI returns the URI of an absolute path.
func FileURI(path string) string { return paths.ToURI(filepath.ToSlash(path)) }

func (g Glob) compile() (glob.Glob, error) {
	compiled, err := glob.Compile(g.Pattern)
	compiled.Folder = g.Folder
	compiled.IgnoreCase = g.IgnoreCase
	return compiled, err
}

// compileGlobs compiles a list of globs. An error names the field that the list came from.
func compileGlobs(field string, globs []Glob) (set glob.Set, err error) {
	for _, g := range globs {
		compiled, err := g.compile()
		if err != nil {
			return nil, fault.Invalid(field, "%v", err)
		}
		set = append(set, compiled)
	}
	return set, nil
}

// compile checks the config, and turns its globs and names into the form that the catalog takes.
func (c *Config) compile() (compiled roots.Config, err error) {
	compiled.Folders = slices.Clone(c.Folders)
	compiled.Settings = roots.Settings{
		UseIgnoreFiles: c.UseIgnoreFiles,
		FollowSymlinks: c.FollowSymlinks,
		MaxFileSize:    c.MaxFileSize,
		CacheSize:      c.CacheSize,
		CacheDir:       c.CacheDir,
		Poll:           c.Poll,
	}
	if c.CacheDir != "" && !filepath.IsAbs(c.CacheDir) {
		return compiled, fault.Invalid("cacheDir", "%q is not an absolute path", c.CacheDir)
	}
	if err := fault.FileLimit.Check(int(c.MaxFileSize)); err != nil {
		return compiled, err
	}
	compiled.Settings.Fallback, err = decode.Lookup(c.FallbackEncoding)
	if err != nil {
		return compiled, fault.Invalid("fallbackEncoding", "%v", err)
	}
	compiled.Settings.Exclude, err = compileGlobs("exclude", c.Exclude)
	if err != nil {
		return compiled, err
	}
	for _, g := range slices.SortedFunc(maps.Keys(c.Encodings), byPrecedence) {
		pattern, globErr := g.compile()
		encoding, nameErr := decode.Lookup(c.Encodings[g])
		if err := cmp.Or(globErr, nameErr); err != nil {
			return compiled, fault.Invalid("encodings", "%v", err)
		}
		rule := roots.EncodingRule{Glob: pattern, Encoding: encoding}
		compiled.Settings.Encodings = append(compiled.Settings.Encodings, rule)
	}
	return compiled, nil
}

// byPrecedence puts longer globs first. At equal length, a glob for a single folder
// comes before one for all folders.
func byPrecedence(a, b Glob) int {
	forAll := func(g Glob) int {
		if g.Folder == "" {
			return 1
		}
		return 0
	}
	return cmp.Or(
		len(b.Pattern)-len(a.Pattern),
		forAll(a)-forAll(b),
		cmp.Compare(a.Folder, b.Folder),
		cmp.Compare(a.Pattern, b.Pattern),
	)
}

// GlobChecker returns a function that says what is wrong with a glob, if anything. Configure
// treats a glob that is not well formed, such as a[1, as a plain name. The checker accepts
// such a glob only if the folders hold that name, and may list the folders to find out.
func (c Config) GlobChecker(ctx context.Context) func(Glob) error {
	isRealPath := c.pathChecker(ctx)
	return func(g Glob) error {
		compiled, err := g.compile()
		if err == nil && compiled.Mistake() != nil && !isRealPath(compiled) {
			return compiled.Mistake()
		}
		return err
	}
}

// pathChecker returns a test of whether a glob matches a real file or folder, whatever
// the exclude setting says. A name that may lie at any depth takes a listing of the
// folders, which is made at most once.
func (c *Config) pathChecker(ctx context.Context) func(glob.Glob) bool {
	config := roots.Config{Folders: c.Folders, Settings: roots.DefaultSettings()}
	config.Settings.UseIgnoreFiles = c.UseIgnoreFiles
	config.Settings.FollowSymlinks = c.FollowSymlinks
	layout := sync.OnceValue(config.ResolveForIndexing)
	list := sync.OnceValues(func() (catalog.Listing, error) { return catalog.List(ctx, layout()) })
	return func(g glob.Glob) bool {
		filter := layout().Bind(g)[0]
		if filter.Exists() {
			return true
		}
		listing, err := list()
		return err == nil && listing.FindFile(g.Text, nil, filter.Matches) != ""
	}
}
