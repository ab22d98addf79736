// Package lexical tells code from comments and strings.
//
// It parses nothing. Each language is a table of data, and one scanner serves them
// all.
//
//   - A class is a kind of text: code, comment or string.
//   - A region describes a stretch of text of one class, such as a block comment or a
//     template string: what opens it, what closes it, and which regions may lie
//     inside. A Language is the list of regions that may open at the top level.
//   - A mode is a region compiled for scanning. Its children are the modes that may
//     open inside it.
//   - A stop is a byte at which, in the current mode, something may open or close.
//   - A frame is a region that is open at the place that the scan has reached.
//
// A Classifier keeps a stack of frames. It jumps from stop to stop in the mode of the
// top frame, and pushes or pops a frame where a region opens or closes. It scans only
// as far as it must to answer for the offset that it is asked about.
package lexical

import (
	"path"
	"strings"
	"sync"
)

// A Class is a kind of text. Classes combine with |.
type Class uint8

// The classes. Quotes, prefixes and comment marks belong to what they open, and
// what a string interpolates is code.
const (
	Code Class = 1 << iota
	Comment
	String
)

// A Language says how files of one kind are classified.
type Language struct {
	ids   string   // LSP language identifiers, with spaces between
	files string   // extensions with their dot, and whole names, with spaces between
	code  []region // the regions that may open at the top level
	// preamble is a region that a file starts in, such as the HTML before <?php. It
	// applies only if the file holds its close.
	preamble *region
	// skips lets a Classifier skip lines unscanned (skip.go). That is right only for the regions of C.
	skips bool

	// compiled sets these on first use.
	once             sync.Once
	root, beforeCode *mode // for the top level, and for the preamble
}

// A region describes one kind of stretch of text, such as a block comment.
type region struct {
	class Class

	// A region opens at the text open, if the other fields of this group that are
	// set agree.
	open     string
	prefixes []string  // one of these must come just before, at the start of a word; "" allows none
	when     condition // a test of the surrounding text
	pattern  string    // a regexp for the whole opening; what its groups match is the delimiter
	unless   string    // a regexp that must not match where pattern does

	// These say where it ends. If none is set, the region is just its opening.
	close   string // it ends after this text, in which $1 stands for the delimiter
	oneLine bool   // it ends at the end of the line, if not before
	extent  extent // it ends at a place that is found when it opens, whatever is inside

	nest         string // each of these inside needs a close of its own, as in a nested comment
	escape       byte   // the byte after this one opens and closes nothing
	closeRepeats bool   // the last character of close may repeat
	takesFlags   bool   // letters after close belong to the region, as after a regex
	leavesClose  bool   // close is not part of it, and is left for the region around it
	nextLine     bool   // its body starts on the next line, as in a here-document
	continued    bool   // with nextLine: a backslash at the end of a line delays the body by a line

	// These say which regions may open inside it.
	inner       []region
	holdsCode   bool   // also those of the language's top level
	holdsParent bool   // also the region that holds this one, as JSX children hold elements
	embeds      string // only those of the language with this identifier

	then         *region // opens where this one closes, as a script does after its start tag
	closesParent bool    // its close also ends the region around it
}

// byName returns the languages by file name, by extension, and by "id:" and identifier.
var byName = sync.OnceValue(func() map[string]*Language {
	all := map[string]*Language{}
	for _, language := range languages() {
		for id := range strings.FieldsSeq(language.ids) {
			all["id:"+id] = language
		}
		for name := range strings.FieldsSeq(language.files) {
			all[name] = language
		}
	}
	return all
})

// For returns the language of a file by its name or, failing that, by an LSP
// language identifier. It returns nil if it knows neither.
func For(name, languageID string) *Language {
	for _, key := range []string{name, strings.ToLower(path.Ext(name)), "id:" + languageID} {
		if language := byName()[key]; language != nil {
			return language
		}
	}
	return nil
}

// ID returns the first of the language's LSP identifiers.
func (l *Language) ID() string {
	id, _, _ := strings.Cut(l.ids, " ")
	return id
}
