package glob

import (
	"path"
	"strings"
	"unicode/utf8"

	"github.com/bmatcuk/doublestar/v4"
)

// A pattern is one alternative of a glob, ready to match paths from a folder.
type pattern struct {
	text       string
	anchored   bool // it matches a path from the root, not a name at any depth
	folderOnly bool // it was written with a final slash
	absolute   bool // it can also be read as an absolute path
	isRoot     bool // it names the root itself, and so matches everything

	// Every match starts with the lead, and ends with the tail, which is the plain text after
	// the last wildcard. Testing those two rules out nearly all names cheaply.
	lead, tail string
	exact      bool // it has no wildcard, so lead and tail are each the whole of it
	suffix     bool // it is a star and then the tail, as in *.go
	hasClass   bool // it has a character class, such as [a-z]
}

func newPattern(alternative string, absolute bool) pattern {
	text, folderOnly := strings.CutSuffix(alternative, "/")
	p := pattern{anchored: strings.Contains(alternative, "/"), folderOnly: folderOnly, absolute: absolute}
	p.text = path.Clean(strings.TrimLeft(text, "/"))
	if p.text == "." {
		return pattern{text: "**", anchored: true, isRoot: true}
	}
	// The pattern **/name means the same as name, which is quicker to match.
	if name, ok := strings.CutPrefix(p.text, "**/"); ok && !strings.Contains(name, "/") && strings.HasPrefix(text, "**/") {
		p.text = name
		p.anchored = false
	}

	first, last := -1, 0 // the start of the first wildcard, and the end of the last
	for at := 0; at < len(p.text); at = tokenEnd(p.text, at) {
		if strings.IndexByte("*?[", p.text[at]) < 0 {
			continue
		}
		if first < 0 {
			first = at
		}
		last = tokenEnd(p.text, at)
		p.hasClass = p.hasClass || p.text[at] == '['
	}
	switch {
	case first < 0:
		p.exact = true
		p.lead = unescape(p.text)
		p.tail = p.lead
	case strings.ContainsRune(p.text, utf8.RuneError):
		// U+FFFD also matches any byte that is not UTF-8, so lead and tail must stay empty.
	default:
		// A slash beside ** may match nothing.
		p.lead = strings.TrimSuffix(unescape(p.text[:first]), "/")
		p.tail = strings.TrimPrefix(unescape(p.text[last:]), "/")
		p.suffix = !p.anchored && last == 1 && p.text[0] == '*'
	}
	return p
}

// matchesFile reports whether the pattern matches a file or a folder above it.
func (p *pattern) matchesFile(relative string) bool {
	if p.anchored && !strings.HasPrefix(relative, p.lead) {
		return false
	}
	if !strings.Contains(relative, p.tail) || !strings.Contains(relative, p.lead) {
		return false
	}
	for end := len(relative); end > 0; end = strings.LastIndexByte(relative[:end], '/') {
		if p.matchesEntry(relative[:end], end < len(relative)) {
			return true
		}
	}
	return false
}

func (p *pattern) matchesEntry(relative string, isFolder bool) bool {
	if p.folderOnly && !isFolder || !strings.HasSuffix(relative, p.tail) {
		return false
	}
	name := relative
	if !p.anchored {
		name = relative[strings.LastIndexByte(relative, '/')+1:]
	}
	switch {
	case p.exact:
		return name == p.lead
	case p.suffix:
		return true
	case !strings.HasPrefix(name, p.lead):
		return false
	case doublestar.MatchUnvalidated(p.text, name):
		return true
	}
	return p.hasClass && strings.Contains(name, "[") && doublestar.MatchUnvalidated(p.escapeClassesIn(name), name)
}

// escapeClassesIn returns the pattern's text, with each class escaped that occurs as
// plain text in a name. That lets [id]/*.[jt]s match [id]/a.ts, where the first
// brackets are part of a name and the second are a class.
func (p *pattern) escapeClassesIn(name string) string {
	var text strings.Builder
	for at := 0; at < len(p.text); at = tokenEnd(p.text, at) {
		token := p.text[at:tokenEnd(p.text, at)]
		if token[0] == '[' && strings.Contains(name, token) {
			token = escape(token)
		}
		text.WriteString(token)
	}
	return text.String()
}

// leadsInto reports whether the pattern's lead is the given folder or lies below it.
func (p *pattern) leadsInto(folder string) bool {
	return p.anchored && strings.HasPrefix(p.lead+"/", folder+"/")
}

func (p *pattern) mayMatchBelow(folder string) bool {
	if !p.anchored || p.leadsInto(folder) {
		return true
	}
	deepEnough := strings.Contains(p.text, "**") || strings.Count(p.text, "/") > strings.Count(folder, "/")
	return deepEnough && strings.HasPrefix(folder, p.lead)
}
