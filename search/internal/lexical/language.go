// Package lexical tells code from comments and strings.
//
// A language is data: a list of regions, each with what opens and closes it and
// the regions that may lie inside. One scanner serves them all. It jumps from one
// byte that could open or close something to the next, and goes no further than
// the last offset it is asked about.
package lexical

import (
	"path"
	"regexp"
	"slices"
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
	ids   string // LSP language identifiers, with spaces between
	files string // extensions with their dot, and whole names
	code  []region
	// preamble is the region that a file starts in, if it holds what closes that.
	preamble *region

	once             sync.Once
	root, beforeCode *mode
}

// A region is a stretch of text of one class.
type region struct {
	class Class

	// It opens at this text, if all the other fields that are set agree.
	open     string
	prefixes []string  // one of these comes just before and starts a word; "" for none
	when     condition // on what comes before
	pattern  string    // a regexp that matches the whole opening; $1 in close is its groups
	unless   string    // a regexp that must not match there

	// It is the opening alone, unless one of these ends it.
	close   string
	oneLine bool   // the end of the line
	extent  extent // a place found in advance, whatever is inside

	nest     string // takes one more close, as in a nested comment
	escape   byte   // hides the character after it
	greedy   bool   // the last character of close may repeat
	flags    bool   // letters after close belong to it, as after a regex
	yields   bool   // close is left for the region around it
	nextLine bool   // its body starts on the next line, as in a here-document
	// continued says that a backslash at the end of its opening's line puts the body off.
	continued bool

	inner        []region
	holdsCode    bool    // the language's own regions may lie inside too
	holdsSelf    bool    // so may the region that holds this one, as with JSX
	embeds       string  // the identifier of a language that it is written in
	then         *region // starts where it closes
	closesParent bool
}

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

// A mode is a region made ready for scanning.
type mode struct {
	region
	pattern, unless *regexp.Regexp
	children        []*mode
	then            *mode
	stops           stops
}

func (l *Language) compiled() *Language {
	l.once.Do(func() {
		l.root = &mode{region: region{class: Code}}
		var all []*mode
		for _, r := range l.code {
			l.root.children = append(l.root.children, newMode(r, nil, &all))
		}
		if l.preamble != nil {
			l.beforeCode = newMode(*l.preamble, nil, &all)
		}
		for _, m := range all {
			if m.holdsCode {
				m.children = append(m.children, l.root.children...)
			}
		}
		for _, m := range append(all, l.root) {
			m.stops = newStops(m)
		}
	})
	return l
}

func newMode(r region, parent *mode, all *[]*mode) *mode {
	m := &mode{region: r, pattern: anchored(r.pattern), unless: anchored(r.unless)}
	*all = append(*all, m)
	for _, inner := range r.inner {
		m.children = append(m.children, newMode(inner, m, all))
	}
	if r.holdsSelf {
		m.children = append(slices.Clip(m.children), parent)
	}
	if r.then != nil {
		m.then = newMode(*r.then, m, all)
	}
	if r.embeds != "" {
		m.children = For("", r.embeds).compiled().root.children
	}
	return m
}

func anchored(pattern string) *regexp.Regexp {
	if pattern == "" {
		return nil
	}
	return regexp.MustCompile(`^(?:` + pattern + `)`)
}
