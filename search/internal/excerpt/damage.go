package excerpt

// A prefix is ordinary text in the editor, so a replacement, a comment command or Backspace can damage
// it. The damaged row must not be taken for a new line, nor for another row. After every such accident
// some line of the excerpt is missing from the edited text, and the checks here look for its remains.

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
	"unicode"
)

var (
	// innerPrefix finds the start of a row, a heading or a gap anywhere in a line.
	innerPrefix = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`#(\d{1,9}) +(?:(\d{1,10})[:|]|==|\.\.\.)`)
	})
	// unreadablePrefix has the shape of a prefix whose numbers were replaced or run together.
	unreadablePrefix = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`^\D{0,20}#\d|^#(?:\S+ +\S*| +\S*?\d\S*| +)[:|](?: |$)|^#\S* +(?:== |\.\.\.$)`)
	})
)

// A damageCheck recognises damaged prefixes. The nil check finds none.
type damageCheck struct {
	draft     *Draft
	lineCount int // of the edited text
	// isRenumbered says that some row's number was changed. Others may have been too, and
	// into numbers that exist: replacing 1 with 10 makes row 1 pass for row 10.
	isRenumbered bool
	currentText  map[*entry]string   // what each row's line holds now
	missingRows  map[string][]*entry // by their texts without digits
	missingGaps  map[int]bool        // by file
	addedLines   map[string]bool     // those that earlier saves have written
	insertions   map[string]string   // by the end of a prefix: what a replacement has put after it everywhere
}

func newDamageCheck(r *Reading) *damageCheck {
	c := &damageCheck{
		draft: r.draft, lineCount: len(r.lines), currentText: map[*entry]string{},
		missingRows: map[string][]*entry{}, missingGaps: map[int]bool{}, addedLines: map[string]bool{},
	}
	for _, f := range r.draft.Files {
		for _, line := range f.lines {
			if line.row == addedLine {
				c.addedLines[line.text] = true
			} else {
				c.currentText[r.draft.entries[line.row]] = r.draft.textOf(&line)
			}
		}
	}
	for _, e := range r.draft.entries {
		if e.edit.copies == 0 && e.kind == rowLine {
			masked := withoutDigits(c.currentText[e])
			c.missingRows[masked] = append(c.missingRows[masked], e)
		}
		if e.edit.copies == 0 && e.kind == gapLine {
			c.missingGaps[e.key.file] = true
		}
	}
	for _, line := range r.lines {
		isSuspect := line.entry == nil || line.entry.edit.copies > 1
		isNumbered := line.kind == rowLine || line.kind == headingLine
		// A row whose number is intact, and whose separator is not, has not been renumbered.
		hasNewNumber := isNumbered && isSuspect && (line.entry != nil || r.draft.byKey[line.key] == nil || line.key.line == 0)
		c.isRenumbered = c.isRenumbered || hasNewNumber && len(c.missingRows) > 0
	}
	c.insertions = map[string]string{": ": c.insertionAfter(": ", r.lines), "| ": c.insertionAfter("| ", r.lines)}
	return c
}

func withoutDigits(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsDigit(r) {
			return -1
		}
		return r
	}, text)
}

// insertionAfter detects that the end of a prefix, such as ": ", was replaced everywhere by itself and
// some more text, and returns that text. Such a replacement leaves every prefix whole. It shows in a row
// whose source line has the same characters, because the same text then follows them in both places.
func (c *damageCheck) insertionAfter(end string, lines []editedLine) string {
	for _, line := range lines {
		if line.entry == nil || line.kind != rowLine || !strings.HasSuffix(line.prefix(), end) {
			continue
		}
		old := c.currentText[line.entry]
		length := (len(line.text) - len(old)) / (strings.Count(old, end) + 1)
		if length > 0 && strings.Contains(old, end) && end+line.text == strings.ReplaceAll(end+old, end, end+line.text[:length]) {
			return line.text[:length]
		}
	}
	return ""
}

// ofRow returns why a row is in doubt although its prefix is intact, or the zero Reason.
func (c *damageCheck) ofRow(line *editedLine) Reason {
	if c != nil && c.isRenumbered && !c.isInPlace(line) {
		return maybeRenumbered
	}
	if c == nil || line.text == c.currentText[line.entry] {
		return Reason{}
	}
	prefix := line.entry.prefix()
	insertion := c.insertions[prefix[len(prefix)-2:]]
	switch {
	case c.looksLikeMissingRow(line):
		return maybeRenumbered
	case insertion != "" && strings.HasPrefix(line.text, insertion):
		return damagedPrefix
	case c.isJoined(line):
		return joinedRows
	}
	return Reason{}
}

// isInPlace reports whether a row is on the line that it started on, in a text with as many lines as it had.
func (c *damageCheck) isInPlace(line *editedLine) bool {
	return line.at == line.entry.index && c.lineCount == len(c.draft.entries)
}

// nearby bounds how many missing lines on each side one line is compared with.
const nearby = 32

// looksLikeMissingRow reports whether a changed row may be a missing one, whose
// number was changed into that of a row which had been deleted.
func (c *damageCheck) looksLikeMissingRow(line *editedLine) bool {
	own, masked := c.currentText[line.entry], withoutDigits(line.text)
	for _, missing := range c.missingRows[masked] {
		isAlike := masked != withoutDigits(own) || line.text == c.currentText[missing]
		isAlike = isAlike && (strings.TrimSpace(line.text) != "" || missing.file == line.entry.file)
		if separatorOf(missing) == separatorOf(line.entry) && isAlike || isRenumbering(missing.prefix(), c.currentText[missing], line) {
			return true
		}
	}
	// The row may have been edited too. It then still stands where it stood, beside the missing one.
	for _, direction := range []int{-1, 1} {
		for step := 1; step <= nearby; step++ {
			at := line.entry.index + direction*step
			if at < 0 || at >= len(c.draft.entries) || c.draft.entries[at].kind != gapLine && c.draft.entries[at].edit.copies > 0 {
				break
			}
			missing := c.draft.entries[at]
			if missing.kind != rowLine || separatorOf(missing) != separatorOf(line.entry) {
				continue
			}
			theirs := withoutDigits(c.currentText[missing])
			isNearer := distance(masked, theirs) < distance(masked, withoutDigits(own))
			if isNearer && 2*sharedEnds(masked, theirs) > min(len(masked), len(theirs)) {
				return true
			}
		}
	}
	return false
}

func separatorOf(row *entry) string { return strings.TrimLeft(row.prefix(), "#0123456789 ") }

// distance counts the characters in which two texts differ, apart from their shared ends.
func distance(a, b string) int { return len(a) + len(b) - 2*sharedEnds(a, b) }

// sharedEnds counts the characters that two texts share at their starts and their ends.
func sharedEnds(a, b string) (shared int) {
	for shared < min(len(a), len(b)) && a[shared] == b[shared] {
		shared++
	}
	for back := 1; shared < min(len(a), len(b)) && a[len(a)-back] == b[len(b)-back]; back++ {
		shared++
	}
	return shared
}

// isRenumbering reports whether an edited line is what one replacement, in both the prefix and the text, makes of a missing row.
func isRenumbering(prefix, text string, line *editedLine) bool {
	for from := range len(prefix) {
		for to := from + 1; to <= len(prefix); to++ {
			old := prefix[from:to]
			growth := (len(line.prefix()) - len(prefix)) / strings.Count(prefix, old)
			end := to + growth
			if from <= end && end <= len(line.whole) && prefix[:from] == line.whole[:from] &&
				strings.Contains(text, old) && strings.ReplaceAll(prefix+text, old, line.whole[from:end]) == line.whole {
				return true
			}
		}
	}
	return false
}

// isJoined reports whether a row has taken in a missing line, or a piece of the next one's prefix.
func (c *damageCheck) isJoined(line *editedLine) bool {
	old := c.currentText[line.entry]
	if c.countMissingStarts(line.text) > c.countMissingStarts(old) {
		return true
	}
	at := line.entry.index + 1
	if at == len(c.draft.entries) || c.draft.entries[at].edit.copies > 0 {
		return false
	}
	next := c.draft.entries[at]
	start, end := next.prefix(), separatorOf(next)+next.text
	if next.kind == rowLine {
		end = separatorOf(next) + c.currentText[next]
	}
	hash := strings.LastIndexByte(line.text, '#')
	return hash >= 0 && strings.HasPrefix(start, line.text[hash:]) && !strings.HasSuffix(old, line.text[hash:]) ||
		strings.HasSuffix(line.text, end) && !strings.HasSuffix(old, end) && (old == "" || line.text != end)
}

// countMissingStarts counts, in a text, the starts of lines that are missing from the edited text.
func (c *damageCheck) countMissingStarts(text string) (count int) {
	for _, found := range innerPrefix().FindAllStringSubmatch(text, -1) {
		var k key
		k.file, _ = strconv.Atoi(found[1])
		k.line, _ = strconv.Atoi(found[2]) // 0 for a heading
		e := c.draft.byKey[k]
		if isGap := strings.HasSuffix(found[0], "..."); isGap && c.missingGaps[k.file] || !isGap && e != nil && e.edit.copies == 0 {
			count++
		}
	}
	return count
}

// in returns a test for the lines of a stretch that have no intact prefix. The test reports
// whether a line is the remains of a missing line.
func (c *damageCheck) in(s *stretch) func(text string) bool {
	if c == nil || len(s.lines) == 0 {
		return func(string) bool { return false }
	}
	// Gaps cannot be told apart, so the stretch lacks one if it has fewer than it had.
	gaps := 0
	for _, line := range s.lines {
		if line.kind == gapLine {
			gaps++
		}
	}
	var missing []*entry
	for _, e := range s.missing {
		if e.kind == gapLine && gaps > 0 {
			gaps--
		} else {
			missing = append(missing, e)
		}
	}
	if len(missing) > 2*nearby {
		missing = slices.Delete(missing, nearby, len(missing)-nearby)
	}
	return func(text string) bool {
		isRemnant := func(e *entry) bool { return isRemnantOf(text, e, c.currentText[e]) }
		return !c.addedLines[text] &&
			(c.countMissingStarts(text) > 0 || len(missing) > 0 && unreadablePrefix().MatchString(text) || slices.ContainsFunc(missing, isRemnant))
	}
}

// isRemnantOf reports whether a text looks like what is left of a missing line. For a row,
// currentText is what its source line holds.
func isRemnantOf(text string, e *entry, currentText string) bool {
	switch {
	case e.kind != rowLine && (strings.HasPrefix(e.whole, text) || strings.HasSuffix(e.whole, text)):
		return true
	case e.kind == gapLine:
		return strings.HasSuffix(text, e.whole[1:])
	case e.kind == headingLine:
		return strings.HasSuffix(text, " "+e.text) || strings.Contains(text, "== "+e.text)
	}
	prefix, number := e.prefix(), strconv.Itoa(e.key.line)
	if strings.HasPrefix(prefix+currentText, text) {
		return true
	}
	// The row's text, after a prefix that has lost or gained something.
	lead, endsInText := strings.CutSuffix(text, currentText)
	if at := strings.Index(text, currentText); !endsInText && at > 0 && strings.TrimSpace(currentText) != "" {
		lead = text[:at]
	}
	if isSubsequence(lead, prefix) || isSubsequence(prefix, lead) || endsInText && currentText != "" && strings.Contains(lead, number) {
		return true
	}
	// The text may have been edited too. Then only the end of the prefix is left to go by, or its number and separator.
	for cut := range len(prefix) - 1 {
		if strings.HasPrefix(text, prefix[cut:]) {
			return true
		}
	}
	at := strings.Index(text+" ", number+separatorOf(e))
	return 0 <= at && at < 32 && !strings.ContainsAny(text[max(0, at-1):at], "0123456789")
}

// isSubsequence reports whether deleting characters from a text can leave some part.
func isSubsequence(part, text string) bool {
	for i := 0; i < len(text) && part != ""; i++ {
		part = strings.TrimPrefix(part, text[i:i+1])
	}
	return part == ""
}
