package workspace

import (
	"slices"

	"findls/internal/decode"
	"findls/internal/paths"
	"findls/workspace/internal/read"
	"findls/workspace/internal/scopefilter"
	"findls/workspace/rope"
)

// A Part is a unit of a search's work: a file, or a stretch of a text that is in
// memory. Several goroutines may each read their own parts of one Selection.
type Part struct {
	selection *Selection
	path      string    // gives the order of results
	uri       string    // as the client gave it; empty if it follows from path
	document  *Document // nil if the text is closed
	file      read.Candidate
	named     bool // the scope names this very file

	// For a text that is in memory:
	text      *rope.Rope
	reading   *decode.Reading // nil for a document
	from, to  int             // the part has the lines that start between these offsets
	continues bool            // another part of the text came before
}

// URI returns the URI under which the part's matches are reported.
func (p *Part) URI() string {
	if p.uri != "" {
		return p.uri
	}
	return p.selection.layout.URI(p.path)
}

// Name returns what a person calls the text: its path from its workspace folder,
// after that folder's name if there are several. Outside them it is the whole path, or the URI.
func (p *Part) Name() string {
	roots := p.selection.layout.Roots
	for _, root := range slices.Backward(roots) {
		relative, inside := paths.Relative(root.Path, p.path)
		if inside && len(roots) > 1 {
			return paths.Join(paths.Base(root.Path), relative)
		}
		if inside {
			return relative
		}
	}
	return paths.Display(p.URI())
}

// Paths returns the path under which the text is searched, and the end of that path
// from its workspace folder on. Outside those folders, that is just the text's name.
func (p *Part) Paths() (whole, inFolder string) {
	roots := p.selection.layout.Roots
	for i := len(roots) - 1; i >= 0; i-- {
		if relative, inside := paths.Relative(roots[i].Path, p.path); inside {
			return p.path, relative
		}
	}
	return p.path, paths.Base(p.path)
}

// Document returns the open document, or nil.
func (p *Part) Document() *Document { return p.document }

// FileNames returns the names of the text, without its folder. The name that the client
// gave comes first. If that name is a link's, the last name is that of the link's target.
func (p *Part) FileNames() []string {
	if given, isLocal := paths.FromURI(p.uri); isLocal {
		return []string{paths.Base(given), paths.Base(p.path)}
	}
	return []string{paths.Base(p.path)}
}

// First reports whether this is the first part of its text.
func (p *Part) First() bool { return !p.continues }

func (p *Part) names() scopefilter.Text { return scopefilter.Text{Path: p.path, URI: p.uri} }

// cost estimates the work of reading and scanning the part, in bytes.
func (p *Part) cost() int {
	if p.text == nil {
		return p.file.Cost()
	}
	return p.to - p.from
}
