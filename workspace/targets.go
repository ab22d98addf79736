package workspace

import (
	"context"
	"fmt"
	"io/fs"
	"net/url"
	"os"
	"slices"
	"strings"
	"time"

	"findls/internal/paths"
	"findls/workspace/internal/catalog"
	"findls/workspace/internal/read"
	"findls/workspace/internal/roots"
)

// A target is what one URI of a scope stands for.
type target struct {
	uri       string
	realPath  string      // empty unless it was looked for on disk
	info      fs.FileInfo // nil unless it was found there
	err       error       // why it was not found
	documents []*Document // those that are open at it or below it
}

// targets are the URIs of a scope, grouped by what they stand for.
type targets struct {
	all       []target // one for each URI
	documents map[*Document]bool
	files     []target // the regular files that no document hides
	folders   []target
}

// resolveTargets looks up the URIs of the scope. It adds a notice for each that
// stands for nothing that can be searched.
func (s *Selection) resolveTargets(documents Documents) targets {
	named := targets{documents: map[*Document]bool{}}
	for _, uri := range s.scope.URIs {
		t := resolveTarget(uri, documents)
		named.all = append(named.all, t)
		for _, document := range t.documents {
			named.documents[document] = true
		}
		switch {
		case t.info != nil && t.info.IsDir():
			named.folders = append(named.folders, t)
		case t.documents != nil:
			// The documents are searched, whatever is on disk.
		case t.err != nil:
			s.Notices = append(s.Notices, skipped(uri, t.err))
		case paths.IsRegular(t.info):
			named.files = append(named.files, t)
		default:
			s.Notices = append(s.Notices, skipped(uri, read.ErrNotRegular))
		}
	}
	return named
}

func resolveTarget(uri string, documents Documents) target {
	if document := documents.Get(uri); document != nil {
		return target{uri: uri, documents: []*Document{document}}
	}
	t := target{uri: uri, err: errUnknown}
	name, isLocal := paths.FromURI(uri)
	if isLocal {
		t.realPath = paths.Real(name)
		t.info, t.err = os.Stat(t.realPath)
	}
	for _, document := range documents.All() {
		if isLocal && holds(t.realPath, document) || !isLocal && paths.Within(uri, document.URI) {
			t.documents = append(t.documents, document)
		}
	}
	return t
}

// holds reports whether a document is at or below a real path, or was opened by way of a link that is.
func holds(realPath string, document *Document) bool {
	inside := func(name string) bool { return paths.Within(realPath, name) }
	opened, isLocal := paths.FromURI(document.URI)
	if !isLocal || opened == document.Path() {
		return inside(document.Path())
	}
	_, enters := paths.Entering(inside, opened)
	return enters || inside(document.Path())
}

// addDocuments lists the open documents that are in the scope.
func (s *Selection) addDocuments(snapshot Snapshot, named targets, view *catalog.View) {
	for _, document := range snapshot.documents.All() {
		name := pathIn(view, document.Path())
		if name == "" {
			name = virtualPath(document.URI)
		}
		inFolder := slices.ContainsFunc(named.folders, func(folder target) bool {
			return paths.Within(pathIn(view, folder.realPath), name)
		})
		isKept := s.scope.KeepName == nil || s.scope.KeepName(paths.Base(name)) || slices.Contains(s.scope.URIs, document.URI)
		if isKept && (s.scope.URIs == nil || named.documents[document] || inFolder) {
			isNamed := named.documents[document] && !inFolder
			s.listDocument(document, name, isNamed, snapshot.config)
		}
	}
}

// linkView returns the view for pathIn. It is nil unless links are followed, since only
// then can a file's path in the workspace, which globs match, differ from its real path.
func (s Snapshot) linkView(ctx context.Context) *catalog.View {
	if !s.config.Settings.FollowSymlinks {
		return nil
	}
	view, _ := s.catalog.View(ctx) // a file can be searched by name even if the workspace cannot
	return view
}

// pathIn returns the path under which a real path is searched. The view may be nil.
func pathIn(view *catalog.View, realPath string) string {
	if view == nil {
		return realPath
	}
	return view.PathOf(realPath)
}

// virtualPrefix starts a virtual path. No real path starts with it, and it sorts last.
const virtualPrefix = "\xff"

// virtualPath stands in for the path of a document that has none. It sorts after
// all real ones, and ends in the document's name, for globs and languages.
func virtualPath(uri string) string {
	_, name, _ := strings.Cut(uri, ":")
	name, _, _ = strings.Cut(name, "?")
	if unescaped, err := url.PathUnescape(name); err == nil {
		name = unescaped
	}
	return virtualPrefix + uri + "/" + paths.Base(name)
}

func isVirtual(name string) bool { return strings.HasPrefix(name, virtualPrefix) }

// addFiles lists the files that the scope names.
func (s *Selection) addFiles(files []target, view *catalog.View) {
	for _, t := range files {
		name := pathIn(view, t.realPath)
		file := read.Candidate{Path: name, RealPath: t.realPath}
		s.listed = append(s.listed, Part{path: name, uri: t.uri, file: file, named: true})
	}
}

// addFolders narrows the catalog's files to the named folders, and lists the files
// of those folders that lie outside the workspace.
func (s *Selection) addFolders(ctx context.Context, folders []target, view *catalog.View) error {
	var outside []string
	for _, t := range folders {
		name := pathIn(view, t.realPath)
		s.folders = append(s.folders, name)
		switch {
		case !view.Layout.Holds(name):
			outside = append(outside, t.uri)
		case !view.HoldsBelow(name):
			reason, err := view.WhyNot(ctx, name)
			if err != nil {
				return err
			}
			if reason != nil && !s.isOwnExclusion(reason) {
				s.noteNotSearched(t.uri, reason)
			}
		}
	}
	if s.folders == nil { // the scope is the whole workspace
		for _, refusal := range view.Layout.Refused {
			s.noteNotSearched(refusal.URI, refusal.Err)
		}
	}
	s.noteProblems(view)
	if outside == nil {
		return nil
	}
	return s.addOutsideFolders(ctx, outside)
}

// addOutsideFolders walks folders that the catalog does not cover, and lists their files.
func (s *Selection) addOutsideFolders(ctx context.Context, uris []string) error {
	config := roots.Config{Folders: uris, Settings: s.layout.Settings}
	config.Settings.Exclude = slices.Concat(config.Settings.Exclude, s.excludesForWalk())
	view, err := s.listOutside(ctx, config.Resolve())
	if err != nil {
		return err
	}
	s.noteProblems(view)
	s.views = append(s.views, view)
	s.layout = &roots.Layout{Settings: s.layout.Settings, Roots: slices.Concat(view.Layout.Roots, s.layout.Roots)}
	s.listed = slices.Grow(s.listed, view.Len())
	files := view.Select(s.need.Index, s.need.Guessed, s.need.IndexOfFile...)
	files.KeepName = s.scope.KeepName
	for file, ok := files.Next(); ok; file, ok = files.Next() {
		s.listed = append(s.listed, Part{path: file.Path, file: file})
	}
	return nil
}

// listOutside lists some folders, with a stored index if that can spare the search some reading.
func (s *Selection) listOutside(ctx context.Context, layout *roots.Layout) (*catalog.View, error) {
	if layout.Settings.CacheDir == "" || s.need.ListOnly || !s.need.Index.Narrows() {
		return catalog.List(ctx, layout)
	}
	include := layout.Bind(s.includeGlobs...)
	// This need not be exact: a file that is not wanted from the store is still listed.
	return catalog.ListWithStore(ctx, layout, func(name string) bool {
		isKept := s.scope.KeepName == nil || s.scope.KeepName(paths.Base(name))
		return isKept && (len(include) == 0 || firstMatch(include, name) != nil)
	})
}

func (s *Selection) noteNotSearched(uri string, reason error) {
	s.Notices = append(s.Notices, noticeAbout(NoticeWorkspace, uri, "is not searched: "+reason.Error()))
}

// noteDoubt adds a notice if changes may have been missed in some folders, or with none, in the workspace.
func (s *Selection) noteDoubt(doubt catalog.Doubt, folders []target) {
	isInDoubt := func(t target) bool {
		overlaps := func(place string) bool { return paths.Within(place, t.realPath) || paths.Within(t.realPath, place) }
		return doubt.Places == nil || slices.ContainsFunc(doubt.Places, overlaps)
	}
	if doubt.Since.IsZero() || folders != nil && !s.layout.Settings.FollowSymlinks && !slices.ContainsFunc(folders, isInDoubt) {
		return
	}
	age := time.Since(doubt.Since.Round(0)).Truncate(time.Second) + time.Second
	s.Notices = append(s.Notices, Notice{Kind: NoticeStale, Message: fmt.Sprintf("changes on disk in the last %v may be missing", age)})
}

// noteProblems adds a notice for each folder and ignore file in the scope that could not be read.
func (s *Selection) noteProblems(view *catalog.View) {
	for _, problem := range view.Problems {
		if s.inFolders(problem.Path) {
			s.Notices = append(s.Notices, skipped(problem.URI, problem.Err))
		}
	}
}

// inFolders reports whether a path lies in the folders of the scope, or the scope names none.
func (s *Selection) inFolders(name string) bool {
	return s.folders == nil || slices.ContainsFunc(s.folders, func(folder string) bool { return paths.Within(folder, name) })
}
