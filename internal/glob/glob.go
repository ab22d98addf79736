// Package glob matches the globs of scopes and settings. A glob without a slash
// matches a name at any depth. One with a slash is anchored: it matches a path from
// the workspace folder. A glob that matches a folder matches all that is in it.
//
// People type paths as well as patterns, and app/[id] could be either. So a glob is
// prepared in two steps:
//
//   - Compile turns its text into alternatives: one for each choice in its braces, and
//     for each way to read it. The glob matches whatever one of them matches.
//   - Glob.In applies it to a root, which is a workspace folder. The root decides what
//     an absolute path means, and whether case counts. The result is a Matcher, with a
//     pattern for each alternative.
//
// The lead of a pattern is the plain text before its first wildcard, such as src/app
// in src/app/*.go. It tells which folders are worth entering.
package glob

import (
	"fmt"
	"regexp"
	"runtime"
	"slices"
	"strings"

	"github.com/bmatcuk/doublestar/v4"
)

// A Glob is one prepared pattern.
type Glob struct {
	Text string // as the user wrote it
	// Folder is the URI of the one workspace folder that the glob is for, or empty for all.
	Folder string
	// IgnoreCase makes the glob ignore case even where file names do not.
	IgnoreCase bool

	alternatives []string // well-formed patterns with no braces to expand
	malformed    bool     // it can only be read as a plain path
	windows      bool     // it was compiled by the rules for Windows paths
}

// Compile prepares a glob. One that is not well formed, such as a[1, may still
// be the name of a file, so it is not an error here: see Mistake.
func Compile(text string) (Glob, error) { return compile(text, runtime.GOOS == "windows") }

// separatingBackslash finds a backslash that must be a Windows path separator, because
// what follows it needs no escape.
var separatingBackslash = regexp.MustCompile(`\\([^][{},]|$)`)

func compile(text string, windows bool) (Glob, error) {
	g := Glob{Text: text, malformed: true, windows: windows}
	// On Windows a backslash separates folders. It is also read as an escape, if
	// every backslash in the text could be one.
	spellings := []string{text}
	if windows && strings.Contains(text, `\`) {
		spellings = []string{strings.ReplaceAll(text, `\`, "/")}
		if !separatingBackslash.MatchString(text) {
			spellings = append(spellings, text)
		}
	}
	if isBlank(spellings[0]) {
		return g, g.Mistake()
	}
	for _, spelling := range spellings {
		// Read it first as a path, whose brackets and braces are plain, and then as a pattern.
		g.alternatives = append(g.alternatives, escapeBrackets.Replace(spelling))
		if !doublestar.ValidatePattern(spelling) {
			continue
		}
		g.malformed = false
		expanded, err := expandBraces(spelling)
		if err != nil {
			return g, fmt.Errorf("%.80q is %w", text, err)
		}
		g.alternatives = append(g.alternatives, expanded...)
	}
	g.alternatives = slices.DeleteFunc(g.alternatives, func(a string) bool { return isBlank(a) || !doublestar.ValidatePattern(a) })
	slices.Sort(g.alternatives)
	g.alternatives = slices.Compact(g.alternatives)
	return g, nil
}

func isBlank(text string) bool { return strings.Trim(text, "/") == "" }

// Mistake returns an error if the glob is not well formed. The brackets and braces of
// such a glob match only themselves. The caller should report the error unless the
// glob, read that way, names a file.
func (g *Glob) Mistake() error {
	if !g.malformed {
		return nil
	}
	return fmt.Errorf("%q is not a valid glob", g.Text)
}

// A Set is a list of globs.
type Set []Glob

// CompileAll prepares a list of globs.
func CompileAll(texts []string) (Set, error) {
	set := make(Set, len(texts))
	for i, text := range texts {
		g, err := Compile(text)
		if err != nil {
			return nil, err
		}
		set[i] = g
	}
	return set, nil
}

// Equal reports whether two globs were written alike.
func (g Glob) Equal(other Glob) bool {
	return g.Text == other.Text && g.Folder == other.Folder && g.IgnoreCase == other.IgnoreCase
}
