package workspace

import (
	"io/fs"
	"os"

	"findls/internal/paths"
	"findls/workspace/internal/read"
)

// A target is what one URI of a scope stands for.
type target struct {
	uri       string
	realPath  string      // empty unless the URI was looked for on disk
	info      fs.FileInfo // nil unless the file or folder was found there
	err       error       // why it was not found
	documents []*Document // the documents that are open at the URI or below it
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
func (r *resolver) resolveTargets() targets {
	named := targets{documents: map[*Document]bool{}}
	for _, uri := range r.scope.URIs {
		t := resolveTarget(uri, r.snapshot.documents)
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
			r.notices = append(r.notices, skipped(uri, t.err))
		case paths.IsRegular(t.info):
			named.files = append(named.files, t)
		default:
			r.notices = append(r.notices, skipped(uri, read.ErrNotRegular))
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
