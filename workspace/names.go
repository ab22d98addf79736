package workspace

import (
	"context"
	"errors"
	"io/fs"
	"net/url"
	"os"
	"slices"
	"strings"

	"findls/internal/glob"
	"findls/internal/paths"
	"findls/workspace/internal/disk"
)

// names are the URIs of a scope, sorted by what they stand for.
type names struct {
	documents map[*Document]bool
	files     []disk.Root
	folders   []disk.Root
	targets   []target // one for each URI
}

// A target is what one URI of a scope stands for.
type target struct {
	uri       string
	realPath  string      // empty unless it was looked for on disk
	info      fs.FileInfo // nil unless it was found there
	err       error       // why it was not
	documents []*Document
}

func (s *Selection) resolveNames(snapshot Snapshot) (n names) {
	n.documents = map[*Document]bool{}
	for _, uri := range s.scope.URIs {
		if document := snapshot.documents.Get(uri); document != nil {
			n.documents[document] = true
			n.targets = append(n.targets, target{uri: uri, documents: []*Document{document}})
			continue
		}
		name, isLocal := paths.FromURI(uri)
		realPath, err := "", errUnknown
		var info fs.FileInfo
		if isLocal {
			realPath = paths.Real(name)
			info, err = os.Stat(realPath)
		}
		t := target{uri: uri, realPath: realPath, info: info, err: err}
		for _, document := range snapshot.documents.All() {
			if isLocal && holds(realPath, document) || !isLocal && paths.Within(uri, document.URI) {
				n.documents[document] = true
				t.documents = append(t.documents, document)
			}
		}
		n.targets = append(n.targets, t)
		switch {
		case err == nil && info.IsDir():
			n.folders = append(n.folders, disk.Root{URI: uri, Path: realPath})
		case t.documents != nil:
		case err == nil && info.Mode().IsRegular():
			n.files = append(n.files, disk.Root{URI: uri, Path: realPath})
		case err == nil:
			s.Notices = append(s.Notices, skipped(uri, errors.New("not a regular file")))
		default:
			s.Notices = append(s.Notices, skipped(uri, err))
		}
	}
	return n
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

func (s *Selection) addDocuments(documents Documents, named names, view *disk.View) {
	for _, document := range documents.All() {
		name := pathIn(view, document.Path())
		if name == "" {
			name = virtualPath(document.URI)
		}
		inFolder := slices.ContainsFunc(named.folders, func(f disk.Root) bool { return paths.Within(pathIn(view, f.Path), name) })
		if s.scope.URIs == nil || named.documents[document] || inFolder {
			s.listed = append(s.listed, Part{path: name, uri: document.URI, document: document, text: &document.Text, to: document.Text.Len()})
		}
	}
}

// linkView returns a view only where it takes one to tell a file's path in the
// workspace, by which globs go: if links are followed.
func (s Snapshot) linkView(ctx context.Context) *disk.View {
	if !s.config.FollowSymlinks {
		return nil
	}
	view, _ := s.catalog.View(ctx) // a file can be searched by name even if the workspace cannot
	return view
}

func pathIn(view *disk.View, realPath string) string {
	if view == nil {
		return realPath
	}
	return view.PathOf(realPath)
}

// virtualPath stands in for the path of a document that has none. It sorts after
// all real ones, and ends in the document's name, for globs and languages.
func virtualPath(uri string) string {
	_, name, _ := strings.Cut(uri, ":")
	name, _, _ = strings.Cut(name, "?")
	if unescaped, err := url.PathUnescape(name); err == nil {
		name = unescaped
	}
	return "\xff" + uri + "/" + paths.Base(name)
}

func isVirtual(name string) bool { return strings.HasPrefix(name, "\xff") }

func (s *Selection) addFiles(files []disk.Root, view *disk.View) {
	for _, f := range files {
		name := pathIn(view, f.Path)
		s.listed = append(s.listed, Part{path: name, uri: f.URI, file: disk.Unlisted(name, f.Path), named: true})
	}
}

// addFolders narrows the catalog's files to the named folders, and lists those
// folders that the catalog does not cover.
func (s *Selection) addFolders(ctx context.Context, snapshot Snapshot, folders []disk.Root, view *disk.View) error {
	var outside []string
	for _, f := range folders {
		name := pathIn(view, f.Path)
		s.folders = append(s.folders, name)
		switch {
		case !view.Holds(name):
			outside = append(outside, f.URI)
		case !view.HoldsBelow(name):
			reason, err := snapshot.catalog.WhyNot(ctx, name)
			if err != nil {
				return err
			}
			if reason != nil {
				s.Notices = append(s.Notices, noticeAbout(NoticeWorkspace, f.URI, "is not searched: "+reason.Error()))
			}
		}
	}
	s.noteProblems(view)
	if outside == nil {
		return nil
	}
	config := disk.Config{Settings: s.layout.Settings, Folders: outside}
	// This spares listing what would be dropped. But only the listing can tell
	// whether a glob with a mistake is a real name.
	wellFormed := slices.DeleteFunc(slices.Clone(s.excludeGlobs), func(g glob.Glob) bool { return g.Mistake() != nil })
	config.Exclude = slices.Concat(config.Exclude, wellFormed)
	walked, err := disk.Walk(ctx, config.Resolve())
	if err != nil {
		return err
	}
	s.noteProblems(walked)
	s.views = append(s.views, walked)
	s.layout = &disk.Layout{Settings: s.layout.Settings, Roots: slices.Concat(walked.Roots, s.layout.Roots)}
	s.listed = slices.Grow(s.listed, walked.Len())
	for files := walked.Select(s.need.Index, false); ; {
		file, ok := files.Next()
		if !ok {
			return nil
		}
		s.listed = append(s.listed, Part{path: file.Path, file: file})
	}
}

func (s *Selection) noteProblems(view *disk.View) {
	for _, p := range view.Problems {
		switch {
		case !s.inFolders(p.Path):
		case p.Refused && s.folders == nil:
			s.Notices = append(s.Notices, noticeAbout(NoticeWorkspace, p.URI, "is not searched: "+p.Err.Error()))
		case !p.Refused:
			s.Notices = append(s.Notices, skipped(p.URI, p.Err))
		}
	}
}

func (s *Selection) inFolders(name string) bool {
	return s.folders == nil || slices.ContainsFunc(s.folders, func(folder string) bool { return paths.Within(folder, name) })
}
