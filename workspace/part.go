package workspace

import (
	"errors"
	"math"

	"findls/internal/decode"
	"findls/internal/disk"
	"findls/internal/paths"
	"findls/workspace/rope"
)

// A Part is a file, or a stretch of a text that is in memory.
type Part struct {
	Path string // gives the order of results

	uri      string    // empty if it follows from Path
	document *Document // nil if the text is closed
	file     disk.Candidate
	named    bool // the scope names this very file

	text     *rope.Rope // nil if it is still to be read
	reading  *decode.Reading
	later    bool // another part of its text came before
	from, to int  // the lines that start in here are this part's
}

// URI returns the URI under which the part is answered.
func (s *Selection) URI(p *Part) string {
	if p.uri != "" {
		return p.uri
	}
	return s.layout.URI(p.Path)
}

// Document returns the open document, or nil.
func (p *Part) Document() *Document { return p.document }

// FileNames returns what the text is called, without its folder: first as the client
// calls it, and then as the file is called that a link leads to.
func (p *Part) FileNames() []string {
	if given, isLocal := paths.FromURI(p.uri); isLocal {
		return []string{paths.Base(given), paths.Base(p.Path)}
	}
	return []string{paths.Base(p.Path)}
}

// First reports whether this is the first part of its text.
func (p *Part) First() bool { return !p.later }

// share is the cost of the parts that Next deals out at once. It is about 20 µs
// of scanning: long beside handing it over, short beside what a person notices,
// and small enough to stay in the L2 cache while its lines are counted.
const share = 256 << 10

// Next appends the next parts in order. It appends none when all are dealt out.
// Unlike Read, it is not safe for concurrent use.
func (s *Selection) Next(parts []Part) []Part {
	for cost := 0; cost < share; {
		p, ok := s.nextPart()
		if !ok {
			break
		}
		if parts = append(parts, p); p.text == nil {
			cost += p.file.Cost()
		} else {
			cost += p.to - p.from
		}
	}
	return parts
}

// nextPart merges the listed texts with the catalog's, which they hide.
func (s *Selection) nextPart() (p Part, ok bool) {
	for s.upcoming.Path == "" && s.indexed != nil {
		if file, ok := s.indexed.Next(); !ok {
			s.indexed = nil
		} else if s.inFolders(file.Path) && s.admits(file.Path) {
			s.upcoming = Part{Path: file.Path, file: file}
		}
	}
	if len(s.listed) == 0 || s.upcoming.Path != "" && s.upcoming.Path < s.listed[0].Path {
		p, s.upcoming = s.upcoming, Part{}
		return p, p.Path != ""
	}
	if p = s.listed[0]; p.Path == s.upcoming.Path {
		s.upcoming = Part{}
	}
	p.from, p.later = p.from+s.dealt, s.dealt > 0
	// Finding a line in a rope that is out of the caches is slow, so stretches
	// grow once the first results are out.
	if stretch := min(16*share, share+s.dealt/2, max(share, (p.to-p.from)/2)); !s.need.Whole && p.to-p.from > stretch {
		p.to, s.dealt = p.from+stretch, s.dealt+stretch
	} else {
		s.listed, s.dealt = s.listed[1:], 0
	}
	return p, true
}

// prepareSingle readies the only text of a search: a file is read now, so that
// it can be split across cores as a document is, and a range is converted.
func (s *Selection) prepareSingle(encoding rope.Encoding) {
	p := &s.listed[0]
	if p.text == nil {
		text, reading, err := readRope(s.layout, &p.file)
		if err != nil {
			s.Notices, s.listed = append(s.Notices, skipped(p.uri, err)), nil
			return
		}
		p.text, p.reading, p.to = &text, &reading, text.Len()
	}
	if r := s.scope.Range; r != nil {
		start, exact := p.text.Offset(r.Start, encoding)
		for next := r.Start; !exact; start, exact = p.text.Offset(next, encoding) {
			next.Column++ // a character that the range cuts is not wholly inside it
		}
		end, _ := p.text.Offset(r.End, encoding)
		s.bounds = &[2]int{start, end}
		if !s.need.Whole {
			p.from, p.to = p.text.LineStart(p.text.LineAt(start)), p.text.LineStart(p.text.LineAt(end)+1)
		}
	}
}

var errBinary = errors.New("a binary file")

func readRope(layout *disk.Layout, file *disk.Candidate) (rope.Rope, decode.Reading, error) {
	text, err := new(disk.Reader).Read(layout, file, disk.Whole)
	if err == nil && text.Reading.Binary {
		err = errBinary
	}
	return rope.New(text.Whole), text.Reading, err
}

// Bounds returns the offsets between which a match must lie.
func (s *Selection) Bounds() (start, end int) {
	if s.bounds == nil {
		return 0, math.MaxInt
	}
	return s.bounds[0], s.bounds[1]
}

// More reports whether Next may have more to deal out.
func (s *Selection) More() bool {
	return len(s.listed) > 0 || s.indexed != nil || s.upcoming.Path != ""
}
