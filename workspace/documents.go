package workspace

import (
	"cmp"
	"slices"

	"findls/internal/paths"
	"findls/workspace/rope"
)

// A Document is one version of an open document.
type Document struct {
	URI        string // as its client spells it
	LanguageID string
	Version    int32
	Text       rope.Rope
	// Untrusted says that an edit could not be applied, so Text may not be the editor's.
	Untrusted bool
	// Modified says whether the document has unsaved edits. If Modified is nil, the
	// document counts as unmodified while its text is the one that its file had.
	Modified *bool

	key   string        // the same for every spelling of URI; for a local file it is a path
	path  string        // see Path
	saved *savedText    // nil if the document is known to have unsaved edits, or has no file
	file  *documentFile // nil until the document is opened in a Workspace
}

// Path returns the real path of the file that the document hides, or "" if it
// is not a file on this machine.
func (d *Document) Path() string { return d.path }

// Documents are the open documents at one moment. A copy is a snapshot, and the
// zero value holds none.
type Documents struct {
	sorted []*Document // by key
}

func (d Documents) search(key string) (at int, found bool) {
	return slices.BinarySearchFunc(d.sorted, key, func(d *Document, key string) int { return cmp.Compare(d.key, key) })
}

// Get returns the document that was opened under any spelling of a URI, or nil. The document must not be modified.
func (d Documents) Get(uri string) *Document {
	if at, found := d.search(paths.URIKey(uri)); found {
		return d.sorted[at]
	}
	return nil
}

// All returns the documents, which must not be modified.
func (d Documents) All() []*Document { return slices.Clip(d.sorted) }

// With returns the documents with one opened or replaced.
func (d Documents) With(document Document) Documents {
	document.locate(d.Get(document.URI))
	return d.with(&document)
}

// locate sets the document's key and path. previous is its version before, or nil.
func (d *Document) locate(previous *Document) {
	d.key = paths.URIKey(d.URI)
	if previous != nil {
		d.path = previous.path
	} else if name, ok := paths.FromURI(d.URI); ok {
		d.path = paths.Real(name)
	}
}

func (d Documents) with(document *Document) Documents {
	at, found := d.search(document.key)
	rest := d.sorted[at:]
	if found {
		rest = rest[1:]
	}
	return Documents{slices.Concat(d.sorted[:at], []*Document{document}, rest)}
}

// Without returns the documents with one closed.
func (d Documents) Without(uri string) Documents {
	at, found := d.search(paths.URIKey(uri))
	if !found {
		return d
	}
	return Documents{slices.Concat(d.sorted[:at], d.sorted[at+1:])}
}

// Relinked returns the documents with the links in their names followed anew. Since a
// document was opened, a link may have been made, pointed elsewhere or replaced by a file.
func (d Documents) Relinked() Documents {
	sorted := slices.Clone(d.sorted)
	links := paths.Links{}
	for i, document := range sorted {
		if document.path == "" {
			continue
		}
		wasLinked := document.path != document.key
		if wasLinked || links.On(document.path) {
			fresh := *document
			fresh.path = paths.Real(document.key)
			sorted[i] = &fresh
		}
	}
	return Documents{sorted}
}

// Over returns the document that a URI stands for, or nil: the one that it names,
// or else one that hides the same file under another name, by way of a link.
func (d Documents) Over(uri string) *Document {
	name, isLocal := paths.FromURI(uri)
	if document := d.Get(uri); document != nil || !isLocal {
		return document
	}
	realPath := paths.Real(name)
	for _, document := range d.Relinked().sorted {
		if document.path == realPath {
			return document
		}
	}
	return nil
}
