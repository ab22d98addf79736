// Package excerpt writes search results as a text that can be edited, and works out
// what an edited copy of that text asks for.
//
// An excerpt looks like this:
//
//	#1 == src/main.go
//	#1   9| a line of context
//	#1  10: a line with a match
//	#1 ...
//	#1 120: a later one
//	#2 == README.md
//	#2 3: and so on
//
// A row is a line that shows a source line. Its prefix has the number of its file
// and of its line, which together are its key. A heading starts each file, and a gap
// stands for source lines that are left out.
//
// Each row names its file, so it can be recognised by itself. It stays a row of that
// file even if the user deletes, moves or changes the headings.
//
// The text of an excerpt never changes, however often an edited copy is saved. A [Draft]
// is that text together with what the saves so far have written. A save has three stages:
//
//  1. Read the edited text: which of its lines is which row, and which are new (edited.go).
//     A line that may be a row with a damaged prefix is neither (damage.go).
//  2. Compare that with what each file holds already. This gives a step for each source line:
//     keep it, replace it, remove it, or insert beside it (steps.go).
//  3. Turn the steps into edits (edits.go), unless the line has changed or moved in its file.
//     A fingerprint of the line's surroundings tells that (fingerprint.go).
//
// A line that stage 1 cannot interpret is a [Doubt], and a step that stage 3 does not take is a [Refusal].
//
// Between two saves, the client keeps the draft's state as a baseline (baseline.go).
package excerpt

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"sync"
	"unicode"
)

// A key tells a row from all others. Both numbers count from 1. A heading has the line 0.
type key struct{ file, line int }

func heading(file int, name string) string {
	if strings.ContainsFunc(name, unicode.IsControl) { // a line break in it must not start a line
		name = strconv.Quote(name)
	}
	return fmt.Sprintf("#%d == %s", file, strings.ToValidUTF8(name, string(unicode.ReplacementChar)))
}

func gap(file int) string { return fmt.Sprintf("#%d ...", file) }

// prefix returns the start of a row, with its line number padded to a width.
func prefix(k key, width int, hasMatch bool) string {
	separator := '|'
	if hasMatch {
		separator = ':'
	}
	return fmt.Sprintf("#%d %*d%c ", k.file, width, k.line, separator)
}

// A kind is what a line of an excerpt is, going by its looks.
type kind int

const (
	plainLine kind = iota
	rowLine
	headingLine
	gapLine
)

// The space after a row's prefix may be missing, as editors trim the ends of lines.
var lineStart = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^#(\d{1,9}) (?: *(\d{1,10})[:|] ?|(==)(?: |$)|\.\.\.$)`)
})

// A parsedLine is a line of an excerpt, taken apart.
type parsedLine struct {
	kind kind
	key  key
	// text is what follows a row's prefix or a heading's mark, and otherwise the whole line.
	text  string
	whole string
}

func parseLine(line string) parsedLine {
	found := lineStart().FindStringSubmatch(line)
	if found == nil {
		return parsedLine{kind: plainLine, text: line, whole: line}
	}
	parsed := parsedLine{kind: gapLine, text: line[len(found[0]):], whole: line}
	parsed.key.file, _ = strconv.Atoi(found[1])
	switch {
	case found[2] != "":
		parsed.kind = rowLine
		parsed.key.line, _ = strconv.Atoi(found[2])
	case found[3] != "":
		parsed.kind = headingLine
	}
	return parsed
}

// prefix returns what stands before the line's text.
func (l *parsedLine) prefix() string { return l.whole[:len(l.whole)-len(l.text)] }

// splitLines cuts a text into lines. An editor may have changed their endings, and added a last one.
func splitLines(text string) (split []string) {
	for line := range strings.Lines(strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(text)) {
		split = append(split, strings.TrimSuffix(line, "\n"))
	}
	return split
}
