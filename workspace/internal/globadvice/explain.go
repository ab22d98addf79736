// Package globadvice says why a glob or a named path leaves no file to search (explain.go), and what
// to type in its place (propose.go).
//
// It looks only at which files exist, never at the query or the index, so a hint stays the same while the user types.
package globadvice

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"iter"
	"slices"

	"findls/internal/glob"
	"findls/internal/paths"
	"findls/workspace/internal/catalog"
	"findls/workspace/internal/roots"
	"findls/workspace/internal/scopefilter"
	"findls/workspace/internal/tree"
)

// A Scope is what a search was asked to cover, and the files that there are.
type Scope struct {
	*scopefilter.Filter
	Targets  []Target           // one for each URI that the search names; nil if it names none
	Listings []catalog.Listing  // all the files in folders that the search might read
	Texts    []scopefilter.Text // the texts that no listing has: documents and named files
	OpenOnly bool

	omissions []*tree.Omission // nil until they are needed
	names     []string         // of the files and folders in the scope; nil until they are needed
}

// A Target is what one URI of a scope stands for.
type Target struct {
	URI            string
	Path, RealPath string             // empty unless the URI was looked for on disk
	Info           fs.FileInfo        // nil unless the file or folder was found there
	Err            error              // why it was not found
	Documents      []scopefilter.Text // the documents that are open at the URI or below it
}

// A Hint says why a part of a scope leaves no file to search.
type Hint struct {
	URI string // of the target that the hint is about; empty if it is about a glob
	// Words is a sentence about a glob, or the end of one that starts with the target's name.
	Words string
}

// Hints returns a hint for each include glob and each target that leaves no file to search.
func (s *Scope) Hints(ctx context.Context) (hints []Hint, err error) {
	emptyGlobs := 0 // the include globs that select no file
	for _, filter := range s.Include {
		if s.selects(filter) {
			continue
		}
		emptyGlobs++
		why, err := s.explainGlob(ctx, filter)
		if err != nil {
			return nil, err
		}
		hints = append(hints, Hint{Words: fmt.Sprintf("the include glob %q %s", filter.Glob.Text, why)})
	}
	allGlobsEmpty := emptyGlobs > 0 && emptyGlobs == len(s.Include)
	for _, t := range s.Targets {
		if s.leavesFile(t, s.PassesGlobs) {
			continue
		}
		if allGlobsEmpty && s.leavesFile(t, s.IsNotExcluded) {
			continue // the include globs alone are the cause, and they have their hints
		}
		why, err := s.explainTarget(ctx, t)
		if err != nil {
			return nil, err
		}
		hints = append(hints, Hint{URI: t.URI, Words: "leaves no file to search: " + why})
	}
	return hints, nil
}

// selects reports whether a glob matches a file that the rest of the scope lets through.
func (s *Scope) selects(filter *roots.Filter) bool {
	test := func(name string) bool { return filter.Matches(name) && s.IsNotExcluded(name) }
	if slices.ContainsFunc(s.Texts, func(p scopefilter.Text) bool { return s.AnyName(p, test) }) {
		return true
	}
	testInScope := func(name string) bool { return s.InFolders(name) && test(name) }
	for _, listing := range s.Listings {
		// Trying the likely folders first usually spares a pass over all files.
		if listing.FindFile(filter.Glob.Text, filter.LikelyFolders(), testInScope) != "" {
			return true
		}
		if listing.FindFile(filter.Glob.Text, s.Folders, test) != "" {
			return true
		}
	}
	return false
}

// leavesFile reports whether a URI stands for a text whose name passes a test.
func (s *Scope) leavesFile(t Target, test func(name string) bool) bool {
	for _, document := range t.Documents {
		if s.AnyName(document, test) {
			return true
		}
	}
	if t.Info == nil || s.OpenOnly {
		return false
	}
	if !t.Info.IsDir() {
		return t.Info.Mode().IsRegular() && t.Documents == nil && s.AnyName(scopefilter.Text{Path: t.Path, URI: t.URI}, test)
	}
	return slices.ContainsFunc(s.Listings, func(l catalog.Listing) bool { return l.FindFile(t.URI, []string{t.Path}, test) != "" })
}

// paths yields the paths of all texts in the scope, before the globs apply.
func (s *Scope) paths() iter.Seq[string] {
	return func(yield func(string) bool) {
		for _, p := range s.Texts {
			if !yield(p.Path) {
				return
			}
		}
		for _, listing := range s.Listings {
			for name := range listing.Paths(s.Folders) {
				if !yield(name) {
					return
				}
			}
		}
	}
}

// explainGlob completes a sentence about an include glob that selects nothing.
func (s *Scope) explainGlob(ctx context.Context, filter *roots.Filter) (string, error) {
	for name := range s.paths() {
		if !filter.Matches(name) {
			continue
		}
		if by := scopefilter.FirstMatch(s.Exclude, name); by != nil {
			return fmt.Sprintf("matches only files that are left out, such as %s: %s", s.display(name), excludedBy(&by.Glob)), nil
		}
	}
	omissions, err := s.omitted(ctx)
	if err != nil {
		return "", err
	}
	if name, by := tree.FindOmitted(filter, omissions); by != nil {
		return fmt.Sprintf("matches only what is left out, such as %s: %s", s.display(name), s.reason(by)), nil
	}
	var why string
	switch {
	case s.OpenOnly:
		why = "matches no open document"
	case s.Targets != nil:
		why = "matches no file in the given files and folders"
	default:
		why = "matches no file in the workspace"
	}
	if advice := s.advise(ctx, filter); advice != "" {
		why += "; " + advice
	}
	return why, ctx.Err()
}

// explainTarget says why a URI leaves no file.
func (s *Scope) explainTarget(ctx context.Context, t Target) (string, error) {
	var excluder *roots.Filter
	isIncludedButExcluded := func(name string) bool {
		if !s.IsIncluded(name) {
			return false
		}
		excluder = scopefilter.FirstMatch(s.Exclude, name)
		return excluder != nil
	}
	switch {
	case s.leavesFile(t, isIncludedButExcluded):
		return excludedBy(&excluder.Glob), nil
	case s.leavesFile(t, func(string) bool { return true }):
		return "it has none that an include glob matches", nil
	case errors.Is(t.Err, fs.ErrNotExist):
		if near := nearPath(t.RealPath); near != "" {
			return fmt.Sprintf("it does not exist; did you mean %s?", near), nil
		}
		return "it does not exist; check its spelling", nil
	case t.Err != nil:
		return t.Err.Error(), nil //nolint:nilerr // the error is the answer
	case s.OpenOnly:
		return "nothing there is open, and only open documents are searched", nil
	case !t.Info.IsDir():
		return "it is not a regular file", nil
	}
	return s.explainFolder(ctx, t.Path)
}

// explainFolder says why no listing has a file below a folder.
func (s *Scope) explainFolder(ctx context.Context, folder string) (string, error) {
	omissions, err := s.omitted(ctx)
	if err != nil {
		return "", err
	}
	for _, o := range omissions {
		if paths.Within(o.Path, folder) {
			return s.reason(o), nil
		}
	}
	for _, o := range omissions {
		if paths.Within(folder, o.Path) {
			return fmt.Sprintf("all that is in it is left out, such as %s: %s", s.display(o.Path), s.reason(o)), nil
		}
	}
	for _, listing := range s.Listings {
		for _, problem := range listing.Problems {
			if paths.Within(folder, problem.Path) || paths.Within(problem.Path, folder) {
				return fmt.Sprintf("%s cannot be read", problem.Path), nil
			}
		}
	}
	return "the folder holds no files", nil
}

// omitted lists the omissions that lie in the scope's folders, or hold one of them.
func (s *Scope) omitted(ctx context.Context) ([]*tree.Omission, error) {
	if s.omissions != nil {
		return s.omissions, nil
	}
	s.omissions = []*tree.Omission{}
	for _, listing := range s.Listings {
		all, err := listing.Omissions(ctx)
		if err != nil {
			return nil, err
		}
		for _, o := range all {
			holdsFolder := func(folder string) bool { return paths.Within(o.Path, folder) }
			if s.InFolders(o.Path) || slices.ContainsFunc(s.Folders, holdsFolder) {
				s.omissions = append(s.omissions, o)
			}
		}
	}
	return s.omissions, nil
}

// reason says what leaves something out, and how to search it all the same.
func (s *Scope) reason(o *tree.Omission) string {
	switch {
	case o.Cause == tree.Ignored:
		return o.Error() + "; to search it, set scope.ignored to true, or useIgnoreFiles to false (on the command line, --no-ignore)"
	case o.Cause == tree.UnfollowedLink:
		return s.display(o.Path) + " is a symbolic link; to search it, set followSymlinks to true (on the command line, --follow)"
	case o.Cause == tree.VersionControl:
		return o.Error() + "; to search a file in it, name that file"
	case slices.ContainsFunc(s.Exclude, func(own *roots.Filter) bool { return o.Glob.Equal(own.Glob) }):
		// A walk for one search applies the scope's exclude globs too.
		return excludedBy(o.Glob)
	case o.Glob.Folder != "":
		return fmt.Sprintf("excluded by %q in the folders setting; to search it, take that glob out", o.Glob.Text)
	}
	return fmt.Sprintf("excluded by %q in the exclude setting; to search it, take that glob out", o.Glob.Text)
}

func excludedBy(g *glob.Glob) string {
	return fmt.Sprintf("excluded by the glob %q; to search it, take that glob out", g.Text)
}

// display spells a path from a folder that holds it, as a glob would.
func (s *Scope) display(name string) string {
	for _, root := range s.Layout.Roots {
		if relative, ok := paths.Relative(root.Path, name); ok {
			return relative
		}
	}
	if scopefilter.IsVirtual(name) {
		return paths.Base(name)
	}
	return name
}
