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
	"findls/workspace/internal/disk"
)

// A hinter says which include globs and URIs of a scope leave no file to search,
// and why. It goes by the files that there are, never by the query or the index.
type hinter struct {
	*Selection
	view *disk.View // tells the path of a file behind a link; may be nil

	// The texts that are in no view, before the globs have dropped any.
	documents map[*Document]Part
	unviewed  []Part

	omissions []*disk.Omission // nil until they are needed
	names     []string         // of all files and folders in the scope; likewise
}

func newHinter(s *Selection, view *disk.View) *hinter {
	h := &hinter{Selection: s, view: view}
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

func (h *hinter) addAll(ctx context.Context, targets []target) error {
	idleGlobs := 0
	for _, filter := range h.include {
		if h.selects(filter) {
			continue
		}
		idleGlobs++
		why, err := h.explainGlob(ctx, filter)
		if err != nil {
			return err
		}
		h.Notices = append(h.Notices, Notice{Kind: NoticeScope, Message: fmt.Sprintf("the include glob %q %s", filter.Glob.Text, why)})
	}
	allGlobsIdle := idleGlobs > 0 && idleGlobs == len(h.include)
	for _, t := range targets {
		// If the globs alone are to blame, that has been said.
		if h.leavesFile(t, h.admits) || allGlobsIdle && h.leavesFile(t, h.isNotExcluded) {
			continue
		}
		why, err := h.explainTarget(ctx, t)
		if err != nil {
			return err
		}
		h.Notices = append(h.Notices, noticeAbout(NoticeScope, t.uri, "leaves no file to search: "+why))
	}
	return nil
}

func (h *hinter) isNotExcluded(name string) bool { return firstMatch(h.exclude, name) == nil }

// selects reports whether a glob matches a file that the rest of the scope lets through.
func (h *hinter) selects(filter *disk.Filter) bool {
	test := func(name string) bool { return filter.Matches(name) && h.isNotExcluded(name) }
	if slices.ContainsFunc(h.unviewed, func(p Part) bool { return h.anyName(p, test) }) {
		return true
	}
	testInScope := func(name string) bool { return h.inFolders(name) && test(name) }
	for _, view := range h.views {
		if view.FindFile(filter.Glob.Text, filter.LikelyFolders(), testInScope) != "" || view.FindFile(filter.Glob.Text, h.folders, test) != "" {
			return true
		}
	}
	return false
}

// leavesFile reports whether a URI stands for a text whose name passes a test.
func (h *hinter) leavesFile(t target, test func(name string) bool) bool {
	for _, document := range t.documents {
		if h.anyName(h.documents[document], test) {
			return true
		}
	}
	if t.info == nil || h.scope.OpenOnly {
		return false
	}
	name := pathIn(h.view, t.realPath)
	if !t.info.IsDir() {
		return t.info.Mode().IsRegular() && t.documents == nil && h.anyName(Part{path: name, uri: t.uri}, test)
	}
	return slices.ContainsFunc(h.views, func(v *disk.View) bool { return v.FindFile(t.uri, []string{name}, test) != "" })
}

// paths yields the paths of all texts in the scope, before the globs apply.
func (h *hinter) paths() iter.Seq[string] {
	return func(yield func(string) bool) {
		for _, p := range h.unviewed {
			if !yield(p.path) {
				return
			}
		}
		for _, view := range h.views {
			for name := range view.Paths(h.folders) {
				if !yield(name) {
					return
				}
			}
		}
	}
}

// explainGlob completes a sentence about an include glob that selects nothing.
func (h *hinter) explainGlob(ctx context.Context, filter *disk.Filter) (string, error) {
	for name := range h.paths() {
		if !filter.Matches(name) {
			continue
		}
		if by := firstMatch(h.exclude, name); by != nil {
			return fmt.Sprintf("matches only files that are left out, such as %s: %s", h.display(name), excludedBy(&by.Glob)), nil
		}
	}
	omissions, err := h.omitted(ctx)
	if err != nil {
		return "", err
	}
	if name, by := filter.FindOmitted(omissions); by != nil {
		return fmt.Sprintf("matches only what is left out, such as %s: %s", h.display(name), h.reason(by)), nil
	}
	var why string
	switch {
	case h.scope.OpenOnly:
		why = "matches no open document"
	case h.scope.URIs != nil:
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
	var excluder *disk.Filter
	included := func(name string) bool {
		if len(h.include) > 0 && firstMatch(h.include, name) == nil {
			return false
		}
		excluder = firstMatch(h.exclude, name)
		return excluder != nil
	}
	switch {
	case h.leavesFile(t, included):
		return excludedBy(&excluder.Glob), nil
	case h.leavesFile(t, func(string) bool { return true }):
		return "it has none that an include glob matches", nil
	case errors.Is(t.err, fs.ErrNotExist):
		if near := nearPath(t.realPath); near != "" {
			return fmt.Sprintf("it does not exist; did you mean %s?", near), nil
		}
		return "it does not exist; check its spelling", nil
	case t.err != nil:
		return withoutPath(t.err).Error(), nil
	case h.scope.OpenOnly:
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
	for _, view := range h.views {
		for _, problem := range view.Problems {
			if !problem.Refused && (paths.Within(folder, problem.Path) || paths.Within(problem.Path, folder)) {
				return fmt.Sprintf("%s cannot be read", problem.Path), nil
			}
		}
	}
	return "the folder holds no files", nil
}

// omitted lists what is left out in the scope's folders, or around one of them.
func (h *hinter) omitted(ctx context.Context) ([]*disk.Omission, error) {
	if h.omissions != nil {
		return h.omissions, nil
	}
	h.omissions = []*disk.Omission{}
	for _, view := range h.views {
		all, err := view.Omissions(ctx)
		if err != nil {
			return nil, err
		}
		for _, o := range all {
			if h.inFolders(o.Path) || slices.ContainsFunc(h.folders, func(folder string) bool { return paths.Within(o.Path, folder) }) {
				h.omissions = append(h.omissions, o)
			}
		}
	}
	return h.omissions, nil
}

// reason says what leaves something out, and how to search it all the same.
func (h *hinter) reason(o *disk.Omission) string {
	switch {
	case o.Cause == disk.Ignored:
		return o.Error() + "; to search it, set useIgnoreFiles to false (on the command line, --no-ignore)"
	case o.Cause == disk.Link:
		return h.display(o.Path) + " is a symbolic link; to search it, set followSymlinks to true (on the command line, --follow)"
	case o.Cause == disk.VersionControl:
		return o.Error() + "; to search a file in it, name that file"
	case slices.ContainsFunc(h.excludeGlobs, o.Glob.Equal): // a folder outside the workspace is listed without those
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
	for _, root := range h.layout.Roots {
		if relative, ok := paths.Relative(root.Path, name); ok {
			return relative
		}
	}
	if isVirtual(name) {
		return paths.Base(name)
	}
	return name
}
