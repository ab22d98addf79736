// Package loose finds a literal in prose that is wrapped or typeset. A run of white space
// matches any run, and a straight quote or a hyphen matches the typographic ones too.
//
// The plain form of a text has one space for each run, and straight quotes and hyphens
// (plain.go). A search looks for the plain form of the pattern in that of the text, as
// for any literal, and converts the offsets back.
package loose

import (
	"context"
	"slices"
	"strings"
	"unicode"

	"findls/index"
	"findls/internal/chars"
	"findls/matchers"
	"findls/search/internal/literal"
)

// Affects reports whether a pattern has anything that can match loosely.
func Affects(source string) bool { return strings.ContainsFunc(source, isLoose) }

func isLoose(r rune) bool { return unicode.IsSpace(r) || typographic[r] != "" }

// A Pattern is a prepared loose literal. It is safe for concurrent use.
type Pattern struct {
	Algorithm   matchers.Algorithm
	Reason      string
	Index       index.Query   // met by some block of each match
	IndexOfFile []index.Query // each is met by some block of a file with a match
	Multiline   bool          // it has white space, so a match may cross lines

	options literal.Options
	form    *form
	plain   *literal.Pattern
	anchor  *literal.Pattern // its longest part with nothing loose; nil if there is none
	// marks are the pattern's quotes and hyphens, if any of them is typographic. A typographic one
	// matches only itself, and the plain form has lost that difference, so matches are checked against these.
	marks []rune
}

// Compile prepares a pattern for which Affects is true.
func Compile(source string, options literal.Options) (*Pattern, error) {
	p := &Pattern{options: options, form: newForm(source)}
	p.Multiline = p.form.spaces
	// The Finder sees to whole words and overlaps, in the original text.
	inner := literal.Options{IgnoreCase: options.IgnoreCase, IgnoreAccents: options.IgnoreAccents, Overlapping: true, Algorithm: options.Algorithm}
	plain, _ := p.form.appendPlain(nil, []byte(source), 0, len(source))
	var err error
	p.plain, err = literal.Compile(string(plain), inner)
	if err != nil {
		return nil, err
	}
	p.Algorithm = p.plain.Algorithm
	p.Reason = p.plain.Reason + "; spaces, quotes and hyphens are made plain first"
	if marks := p.form.marks([]byte(source)); slices.ContainsFunc(marks, p.form.isTypographic) {
		p.marks = marks
	}
	p.askIndex(source)
	if parts := longestFirst(strings.FieldsFunc(source, isLoose)); len(parts) > 0 {
		p.anchor, err = literal.Compile(parts[0], inner)
		if len(p.anchor.Canonical) == 0 { // it is only accents, and they are ignored
			p.anchor = nil
		}
	}
	return p, err
}

// maxWords is how many words the index is asked for. More would rule out little else.
const maxWords = 6

// askIndex asks for the longest words. Each may be on its own line, and so in its own block.
func (p *Pattern) askIndex(source string) {
	words := longestFirst(strings.Fields(source))
	for _, word := range words[:min(len(words), maxWords)] {
		var parts []index.Query
		for _, part := range strings.FieldsFunc(word, isLoose) {
			parts = append(parts, index.Contains(part))
		}
		query := index.All(parts...)
		switch {
		case !p.Index.Narrows():
			p.Index = query
		case query.Narrows():
			p.IndexOfFile = append(p.IndexOfFile, query)
		}
	}
}

func longestFirst(texts []string) []string {
	slices.SortStableFunc(texts, func(a, b string) int { return len(b) - len(a) })
	return texts
}

// A Finder searches for a Pattern. It holds the state of a search, so each goroutine
// needs its own.
type Finder struct {
	ctx           context.Context
	pattern       *Pattern
	plain, anchor *literal.Finder
	buffer        []byte // for the plain form of the text
	start, end    int    // of the latest match
}

// NewFinder returns a Finder that stops early once ctx is done.
func (p *Pattern) NewFinder(ctx context.Context) *Finder {
	f := &Finder{ctx: ctx, pattern: p, plain: p.plain.NewFinder(ctx)}
	if p.anchor != nil {
		f.anchor = p.anchor.NewFinder(ctx)
	}
	return f
}

// Groups returns the start and end of the match that is being visited, its only group.
func (f *Finder) Groups() []int { return []int{f.start, f.end} }

// Find calls visit with each match that lies between from and to, until visit
// returns false. If text is known to be ASCII, saying so saves work.
func (f *Finder) Find(text []byte, ascii bool, from, to int, visit func(start, end int) bool) error {
	if found, err := f.hasAnchor(text[from:to], ascii); !found {
		return err
	}
	const bytesPerCheck = 1 << 20 // for cancellation
	form := f.pattern.form
	f.buffer = slices.Grow(f.buffer[:0], to-from)
	for at := from; at < to; {
		if err := f.ctx.Err(); err != nil {
			return err
		}
		f.buffer, at = form.appendPlain(f.buffer, text[:to], at, min(to, at+bytesPerCheck))
	}
	starts := cursor{form: form, text: text[:to], original: from}
	ends := starts
	f.end = from
	return f.plain.Find(f.buffer, ascii, 0, len(f.buffer), func(plainStart, plainEnd int) bool {
		start, end := starts.advance(plainStart), ends.advance(plainEnd)
		overlaps := start < f.end && !f.pattern.options.Overlapping
		if overlaps || !f.pattern.accepts(text, start, end) {
			return true
		}
		f.start, f.end = start, end
		return visit(start, end)
	})
}

// hasAnchor reports whether a text holds the pattern's anchor. Most do not, and so need no plain form.
func (f *Finder) hasAnchor(text []byte, ascii bool) (found bool, err error) {
	if f.anchor == nil {
		return true, nil
	}
	err = f.anchor.Find(text, ascii, 0, len(text), func(int, int) bool {
		found = true
		return false
	})
	return found, err
}

// accepts checks a match in the original text, for what the plain form does not show: its edges and its marks.
func (p *Pattern) accepts(text []byte, start, end int) bool {
	switch {
	case chars.Composes(text, end):
		return false
	case p.options.WholeWord && (chars.InsideWord(text, start) || chars.InsideWord(text, end)):
		return false
	case p.marks == nil:
		return true
	}
	return slices.EqualFunc(p.marks, p.form.marks(text[start:end]), func(wanted, found rune) bool {
		return wanted == found || !p.form.isTypographic(wanted)
	})
}
