package excerpt

import (
	"regexp"
	"strconv"
	"strings"
	"sync"
)

// A row that was indented, commented out, joined or hit by a replacement has lost its
// proper prefix. It must not be taken for a new line, nor a new line for it.

var (
	// damagedPrefix takes what stands before the file's number, that number, and then
	// what stands before the line's number, that number and the character after it.
	damagedPrefix = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`^(\D{0,20})(\d{1,9})(?:(\D{1,20})(\d{1,10})(.?))?`)
	})
	// unreadablePrefix has the shape of a prefix whose numbers were replaced or run together.
	unreadablePrefix = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`^#(?:\d+[:|]|(?:[^\s#]+ +\S*| +)[:|](?: |$))`)
	})
	// innerPrefix finds the start of a row, a heading or a gap anywhere in a line.
	innerPrefix = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`#(\d{1,9}) +(?:(\d{1,10})[:|]|==|\.\.\.)`)
	})
)

func parseKey(file, line string) (k key) {
	k.file, _ = strconv.Atoi(file)
	k.line, _ = strconv.Atoi(line) // 0 if there is none
	return k
}

func (c *comparison) isMissing(k key) bool { return c.entries[k] != nil && c.entries[k].copies == 0 }

// isDamaged reports whether a line with no proper prefix looks like a row, a heading
// or a gap that is missing from the edited text.
func (c *comparison) isDamaged(text string) bool {
	if c.countMissingStarts(text) > 0 || c.nextRowIsMissing() && unreadablePrefix().MatchString(text) {
		return true
	}
	found := damagedPrefix().FindStringSubmatch(text)
	if found == nil {
		return false
	}
	lead, between, separator := found[1], found[3], found[5]
	row := parseKey(found[2], found[4])
	heading := key{file: row.file}
	if row.line > 0 && c.isMissing(row) {
		// Two numbers are not enough, as f(1, 2) has them too.
		shown := c.entries[row].Shown
		keepsText := shown != "" && strings.HasSuffix(text[len(found[0])-len(separator):], shown)
		if keepsText || strings.HasSuffix(lead, "#") || strings.TrimSpace(between) == "" && strings.ContainsAny(separator, ":|") {
			return true
		}
	}
	if c.isMissing(heading) && strings.HasSuffix(text, c.entries[heading].Shown) {
		return true
	}
	return c.gaps[row.file] > 0 && (lead == "#" || strings.HasSuffix(text, found[2]+" ..."))
}

// nextRowIsMissing reports whether the edited text lacks the row that should come next.
func (c *comparison) nextRowIsMissing() bool {
	var next *entry
	if c.above != nil {
		next = c.above.nextRow
	} else if heading := c.entries[key{file: c.heading}]; heading != nil {
		next = heading.nextRow
	}
	return next != nil && next.copies == 0
}

// countMissingStarts counts, in a text, the starts of lines that are missing from the edited text.
func (c *comparison) countMissingStarts(text string) (count int) {
	for _, found := range innerPrefix().FindAllStringSubmatch(text, -1) {
		k := parseKey(found[1], found[2])
		if isGap := strings.HasSuffix(found[0], "..."); isGap && c.gaps[k.file] > 0 || !isGap && c.isMissing(k) {
			count++
		}
	}
	return count
}
