package lexical

import (
	"regexp"
	"slices"
)

// A mode is a region compiled for scanning.
type mode struct {
	region          region
	pattern, unless *regexp.Regexp // nil if the region has none
	children        []*mode        // the modes that may open inside it, in order of priority
	then            *mode          // for region.then
	stops           stops
}

// compiled builds the modes of a language, if that has not been done, and returns the language.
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
		// These steps come last, because they need the finished lists of children.
		for _, m := range all {
			if m.region.holdsCode {
				m.children = append(m.children, l.root.children...)
			}
		}
		for _, m := range append(all, l.root) {
			m.stops = newStops(m)
		}
	})
	return l
}

// newMode compiles a region and those inside it. It adds each new mode to all.
func newMode(r region, parent *mode, all *[]*mode) *mode {
	m := &mode{region: r, pattern: anchored(r.pattern), unless: anchored(r.unless)}
	*all = append(*all, m)
	for _, inner := range r.inner {
		m.children = append(m.children, newMode(inner, m, all))
	}
	if r.holdsParent {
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

// anchored compiles a regexp that matches only at the start of a text. It returns
// nil for an empty pattern.
func anchored(pattern string) *regexp.Regexp {
	if pattern == "" {
		return nil
	}
	return regexp.MustCompile(`^(?:` + pattern + `)`)
}
