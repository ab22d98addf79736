package workspace

import (
	"slices"

	"findls/internal/decode"
	"findls/internal/paths"
	"findls/workspace/internal/read"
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

// FileNames returns the names of the text, without its folder. The name that the
// client gave comes first. It differs from the last if it is that of a link.
func (p *Part) FileNames() []string {
	if given, isLocal := paths.FromURI(p.uri); isLocal {
		return []string{paths.Base(given), paths.Base(p.path)}
	}
	return []string{paths.Base(p.path)}
}

// First reports whether this is the first part of its text.
func (p *Part) First() bool { return !p.continues }

// cost estimates the work of reading and scanning the part, in bytes.
func (p *Part) cost() int {
	if p.text == nil {
		return p.file.Cost()
	}
	return p.to - p.from
}

// batchCost is the cost of the parts that Next hands out at once. It is about 20 µs
// of scanning: long beside handing it over, short beside what a person notices,
// and small enough to stay in the L2 cache while its lines are counted.
const batchCost = 256 << 10

// Next appends the next few parts in order, or none if all have been handed out.
// It is not safe for concurrent use.
func (s *Selection) Next(parts []Part) []Part {
	for cost := 0; cost < batchCost; {
		p, ok := s.nextPart()
		if !ok {
			break
		}
		p.selection = s
		parts = append(parts, p)
		cost += p.cost()
	}
	return parts
}

// More reports whether Next may have more to hand out.
func (s *Selection) More() bool {
	if s.prioritized {
		return s.leftInRun > 0 || len(s.runs) > 0
	}
	return len(s.listed) > 0 || s.candidates != nil || s.nextCandidate.path != ""
}

// nextByPath merges the listed texts with the catalog's candidates, in path order. A
// listed text hides the candidate that has the same path.
func (s *Selection) nextByPath() (p Part, ok bool) {
	s.fetchCandidate()
	candidate := s.nextCandidate
	hasCandidate := candidate.path != ""
	if len(s.listed) == 0 || hasCandidate && candidate.path < s.listed[0].path {
		s.nextCandidate = Part{}
		return candidate, hasCandidate
	}
	if candidate.path == s.listed[0].path {
		s.nextCandidate = Part{}
	}
	return s.nextStretch(), true
}

// fetchCandidate sets nextCandidate, unless it is set or there are no more.
func (s *Selection) fetchCandidate() {
	for s.nextCandidate.path == "" && s.candidates != nil {
		file, ok := s.candidates.Next()
		if !ok {
			s.candidates = nil
		} else if s.inFolders(file.Path) && s.passesGlobs(file.Path) {
			s.nextCandidate = Part{path: file.Path, file: file}
		}
	}
}

// nextStretch returns the first listed text, or if it is long, its next stretch.
func (s *Selection) nextStretch() Part {
	p := s.listed[0]
	p.from += s.handedOut
	p.continues = s.handedOut > 0
	left := p.to - p.from
	// Finding a line in a rope that is not in the processor's caches is slow, so stretches
	// grow once the first results are out. Near the end they shrink, so that all cores
	// finish together.
	growing := batchCost + s.handedOut/2
	shrinking := max(batchCost, left/2)
	length := min(growing, shrinking, 16*batchCost)
	if left > length && !s.need.keepsTextsWhole() {
		p.to = p.from + length
		s.handedOut += length
		return p
	}
	s.listed = s.listed[1:]
	s.handedOut = 0
	return p
}
