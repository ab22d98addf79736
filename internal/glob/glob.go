// Package glob matches the globs of scopes and settings. Without a slash a glob
// matches a name at any depth; with one it starts at the workspace folder. A
// glob that matches a folder matches all that is in it.
//
// People type paths as well as patterns, and app/[id] could be either. So Compile
// turns a glob into alternatives, one for each choice in its braces and each way
// to read it, and it matches whatever one of them does. What an absolute path
// means, and whether case counts, depends on the folder: In settles that, and
// returns a Matcher.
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
	// Folder is the URI of the one workspace folder that it is for, or empty for all.
	Folder string
	// IgnoreCase makes it ignore case even where file names do not.
	IgnoreCase bool

	alternatives []string // well-formed patterns with no braces to expand
	malformed    bool
	windows      bool
}

// Compile prepares a glob. One that is not well formed, such as a[1, may still
// be the name of a file, so it is not an error here: see Mistake.
func Compile(text string) (Glob, error) { return compile(text, runtime.GOOS == "windows") }

// separatingBackslash finds a backslash before something that needs no escape in a Windows name.
var separatingBackslash = regexp.MustCompile(`\\([^][{},]|$)`)

func compile(text string, windows bool) (Glob, error) {
	g := Glob{Text: text, malformed: true, windows: windows}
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

// Mistake returns an error if the glob is not well formed. Its brackets and braces
// then match only themselves, and the caller reports the error unless that finds a file.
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
