package ignore

import (
	"fmt"
	"strings"
)

// A Rule is one line of an ignore file.
type Rule struct {
	file string
	line int
	text string

	negated    bool // the rule starts with "!", and brings back what it matches
	folderOnly bool // the rule ends in a slash
	anchored   bool // the rule matches the path from the file's folder, not a name
	// The pattern is head + glob, and glob ends in tail. Head and tail have no
	// wildcards, so comparing them rules out nearly all names at little cost.
	head, glob, tail string
	// middle is the text without wildcards that follows a star at the start of glob, if tail is empty.
	middle string
}

// String says where the rule stands and what it says.
func (r *Rule) String() string { return fmt.Sprintf("%s:%d: %s", r.file, r.line, r.text) }

func parseRules(file, content string, foldCase bool) (rules []Rule) {
	content = strings.TrimPrefix(content, "\ufeff")
	for i, text := range strings.Split(content, "\n") {
		text = trimSpaces(strings.TrimSuffix(text, "\r"))
		if text == "" || text[0] == '#' {
			continue
		}
		r := Rule{file: file, line: i + 1, text: text}
		if foldCase {
			text = strings.ReplaceAll(lowerASCII(text), "[:upper:]", "[:lower:]")
		}
		text, r.negated = strings.CutPrefix(text, "!")
		text, r.folderOnly = strings.CutSuffix(text, "/")
		r.anchored = strings.Contains(text, "/")
		r.head = strings.TrimPrefix(text, "/")
		if wild := strings.IndexAny(r.head, `*?[\`); wild >= 0 {
			r.glob = r.head[wild:]
			r.head = r.head[:wild]
			r.tail = r.glob[strings.LastIndexAny(r.glob, `*?[]\/`)+1:]
		}
		if after, ok := strings.CutPrefix(r.glob, "*"); ok && r.tail == "" {
			r.middle = after[:max(0, strings.IndexAny(after, `*?[\`))]
		}
		rules = append(rules, r)
	}
	return rules
}

// trimSpaces drops the trailing spaces that no backslash protects.
func trimSpaces(text string) string {
	trimmed := strings.TrimRight(text, " ")
	backslashes := len(trimmed) - len(strings.TrimRight(trimmed, `\`))
	if backslashes%2 == 1 && trimmed != text {
		return trimmed + " "
	}
	return trimmed
}

func lowerASCII(text string) string {
	lower := []byte(text)
	for i, b := range lower {
		if 'A' <= b && b <= 'Z' {
			lower[i] += 'a' - 'A'
		}
	}
	return string(lower)
}

// lastBytes returns, for each rule, the byte in which all its matches end, or 0 if there is none.
func lastBytes(rules []Rule) []byte {
	all := make([]byte, len(rules))
	for i, r := range rules {
		end := r.tail
		if r.glob == "" {
			end = r.head
		}
		if end != "" {
			all[i] = end[len(end)-1]
		}
	}
	return all
}

// matches tests an entry, given its path from the ignore file's folder and its own name.
func (r *Rule) matches(relative, name string, isFolder bool) bool {
	if r.anchored {
		name = relative
	}
	switch {
	case r.folderOnly && !isFolder:
		return false
	case r.glob == "":
		return name == r.head
	}
	rest, ok := strings.CutPrefix(name, r.head)
	return ok && strings.HasSuffix(rest, r.tail) && strings.Contains(rest, r.middle) && wildmatch(r.glob, 0, rest) == matched
}
