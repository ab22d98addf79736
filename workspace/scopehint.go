package workspace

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
	"findls/workspace/internal/tree"
)

// A hinter adds a notice for each include glob and each URI of a scope that leaves no
// file to search, and says why. It looks only at which files exist, never at the query
// or the index, so a hint stays the same while the user types.
type hinter struct {
	selection *Selection
	view      *catalog.View // tells the path of a file behind a link; may be nil

	// These are copied before the globs drop any of them from the selection.
	documents map[*Document]Part
	unviewed  []Part // the texts that no view lists: documents and named files

	omissions []*tree.Omission // nil until they are needed
	names     []string         // of the files and folders in the scope; nil until they are needed
}

func newHinter(s *Selection, view *catalog.View) *hinter {
	h := &hinter{selection: s, view: view}
	if len(s.include) == 0 && s.scope.URIs == nil {
		return h
	}
	h.documents = map[*Document]Part{}
	for _, p := range s.listed {
		if p.document != nil {
			h.documents[p.document] = p
		}
		if p.document != nil || p.named {
			h.unviewed = append(h.unviewed, p)
		}
	}
	return h
}

// addAll adds all the hints to the notices of the selection.
func (h *hinter) addAll(ctx context.Context, targets []target) error {
	s := h.selection
	emptyGlobs := 0 // the include globs that select no file
	for _, filter := range s.include {
		if h.selects(filter) {
			continue
		}
		emptyGlobs++
		why, err := h.explainGlob(ctx, filter)
		if err != nil {
			return err
		}
		message := fmt.Sprintf("the include glob %q %s", filter.Glob.Text, why)
		s.Notices = append(s.Notices, Notice{Kind: NoticeScope, Message: message})
	}
	allGlobsEmpty := emptyGlobs > 0 && emptyGlobs == len(s.include)
	for _, t := range targets {
		if h.leavesFile(t, s.passesGlobs) {
			continue
		}
		if allGlobsEmpty && h.leavesFile(t, s.isNotExcluded) {
			continue // the include globs alone are the cause, and they have their hints
		}
		why, err := h.explainTarget(ctx, t)
		if err != nil {
			return err
		}
		s.Notices = append(s.Notices, noticeAbout(NoticeScope, t.uri, "leaves no file to search: "+why))
	}
	return nil
}

// selects reports whether a glob matches a file that the rest of the scope lets through.
func (h *hinter) selects(filter *roots.Filter) bool {
	s := h.selection
	test := func(name string) bool { return filter.Matches(name) && s.isNotExcluded(name) }
	if slices.ContainsFunc(h.unviewed, func(p Part) bool { return s.anyName(p, test) }) {
		return true
	}
	testInScope := func(name string) bool { return s.inFolders(name) && test(name) }
	for _, view := range s.views {
		// Trying the likely folders first usually spares a pass over all files.
		if view.FindFile(filter.Glob.Text, filter.LikelyFolders(), testInScope) != "" {
			return true
		}
		if view.FindFile(filter.Glob.Text, s.folders, test) != "" {
			return true
		}
	}
	return false
}

// leavesFile reports whether a URI stands for a text whose name passes a test.
func (h *hinter) leavesFile(t target, test func(name string) bool) bool {
	s := h.selection
	for _, document := range t.documents {
		if s.anyName(h.documents[document], test) {
			return true
		}
	}
	if t.info == nil || s.scope.OpenOnly {
		return false
	}
	name := pathIn(h.view, t.realPath)
	if !t.info.IsDir() {
		return t.info.Mode().IsRegular() && t.documents == nil && s.anyName(Part{path: name, uri: t.uri}, test)
	}
	return slices.ContainsFunc(s.views, func(v *catalog.View) bool { return v.FindFile(t.uri, []string{name}, test) != "" })
}

// paths yields the paths of all texts in the scope, before the globs apply.
func (h *hinter) paths() iter.Seq[string] {
	return func(yield func(string) bool) {
		for _, p := range h.unviewed {
			if !yield(p.path) {
				return
			}
		}
		for _, view := range h.selection.views {
			for name := range view.Paths(h.selection.folders) {
				if !yield(name) {
					return
				}
			}
		}
	}
}

// explainGlob completes a sentence about an include glob that selects nothing.
func (h *hinter) explainGlob(ctx context.Context, filter *roots.Filter) (string, error) {
	s := h.selection
	for name := range h.paths() {
		if !filter.Matches(name) {
			continue
		}
		if by := firstMatch(s.exclude, name); by != nil {
			return fmt.Sprintf("matches only files that are left out, such as %s: %s", h.display(name), excludedBy(&by.Glob)), nil
		}
	}
	omissions, err := h.omitted(ctx)
	if err != nil {
		return "", err
	}
	if name, by := tree.FindOmitted(filter, omissions); by != nil {
		return fmt.Sprintf("matches only what is left out, such as %s: %s", h.display(name), h.reason(by)), nil
	}
	var why string
	switch {
	case s.scope.OpenOnly:
		why = "matches no open document"
	case s.scope.URIs != nil:
		why = "matches no file in the given files and folders"
	default:
		why = "matches no file in the workspace"
	}
	if advice := h.advise(ctx, filter); advice != "" {
		why += "; " + advice
	}
	return why, ctx.Err()
}

// explainTarget says why a URI leaves no file.
func (h *hinter) explainTarget(ctx context.Context, t target) (string, error) {
	s := h.selection
	var excluder *roots.Filter
	isIncludedButExcluded := func(name string) bool {
		if !s.isIncluded(name) {
			return false
		}
		excluder = firstMatch(s.exclude, name)
		return excluder != nil
	}
	switch {
	case h.leavesFile(t, isIncludedButExcluded):
		return excludedBy(&excluder.Glob), nil
	case h.leavesFile(t, func(string) bool { return true }):
		return "it has none that an include glob matches", nil
	case errors.Is(t.err, fs.ErrNotExist):
		if near := nearPath(t.realPath); near != "" {
			return fmt.Sprintf("it does not exist; did you mean %s?", near), nil
		}
		return "it does not exist; check its spelling", nil
	case t.err != nil:
		return withoutPath(t.err).Error(), nil //nolint:nilerr // the error is the answer
	case s.scope.OpenOnly:
		return "nothing there is open, and only open documents are searched", nil
	case !t.info.IsDir():
		return "it is not a regular file", nil
	}
	return h.explainFolder(ctx, pathIn(h.view, t.realPath))
}

// explainFolder says why no view has a file below a folder.
func (h *hinter) explainFolder(ctx context.Context, folder string) (string, error) {
	omissions, err := h.omitted(ctx)
	if err != nil {
		return "", err
	}
	for _, o := range omissions {
		if paths.Within(o.Path, folder) {
			return h.reason(o), nil
		}
	}
	for _, o := range omissions {
		if paths.Within(folder, o.Path) {
			return fmt.Sprintf("all that is in it is left out, such as %s: %s", h.display(o.Path), h.reason(o)), nil
		}
	}
	for _, view := range h.selection.views {
		for _, problem := range view.Problems {
			if paths.Within(folder, problem.Path) || paths.Within(problem.Path, folder) {
				return fmt.Sprintf("%s cannot be read", problem.Path), nil
			}
		}
	}
	return "the folder holds no files", nil
}

// omitted lists the omissions that lie in the scope's folders, or hold one of them.
func (h *hinter) omitted(ctx context.Context) ([]*tree.Omission, error) {
	s := h.selection
	if h.omissions != nil {
		return h.omissions, nil
	}
	h.omissions = []*tree.Omission{}
	for _, view := range s.views {
		all, err := view.Omissions(ctx)
		if err != nil {
			return nil, err
		}
		for _, o := range all {
			holdsFolder := func(folder string) bool { return paths.Within(o.Path, folder) }
			if s.inFolders(o.Path) || slices.ContainsFunc(s.folders, holdsFolder) {
				h.omissions = append(h.omissions, o)
			}
		}
	}
	return h.omissions, nil
}

// reason says what leaves something out, and how to search it all the same.
func (h *hinter) reason(o *tree.Omission) string {
	switch {
	case o.Cause == tree.Ignored:
		return o.Error() + "; to search it, set scope.ignored to true, or useIgnoreFiles to false (on the command line, --no-ignore)"
	case o.Cause == tree.UnfollowedLink:
		return h.display(o.Path) + " is a symbolic link; to search it, set followSymlinks to true (on the command line, --follow)"
	case o.Cause == tree.VersionControl:
		return o.Error() + "; to search a file in it, name that file"
	case slices.ContainsFunc(h.selection.excludeGlobs, o.Glob.Equal):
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
func (h *hinter) display(name string) string {
	for _, root := range h.selection.layout.Roots {
		if relative, ok := paths.Relative(root.Path, name); ok {
			return relative
		}
	}
	if isVirtual(name) {
		return paths.Base(name)
	}
	return name
}
