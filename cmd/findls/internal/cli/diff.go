package cli

// A patch is about a file's bytes, and for git only an LF ends a line. So in this file a
// CR is text like any other, and a byte order mark is part of the first line.

import (
	"bytes"
	"errors"
	"fmt"
	"slices"

	"findls/internal/decode"
	"findls/internal/paths"
	"findls/workspace"
)

// diffContext is the least number of unchanged lines on each side of a change, as in git.
const diffContext = 3

// A diffPrinter prints the format Diff.
type diffPrinter struct {
	out     *output
	context int
	names   patchNames
}

func newDiffPrinter(c *Command, out *output) *diffPrinter {
	return &diffPrinter{out: out, context: max(diffContext, c.Before, c.After), names: newPatchNames()}
}

func (p *diffPrinter) print(results []*result) error {
	for _, r := range results {
		r.matches = slices.DeleteFunc(r.matches, func(m match) bool { return bytes.Equal(r.text[m.start:m.end], m.replacement) })
		if len(r.matches) == 0 {
			continue
		}
		if err := p.addFile(r); err != nil {
			message := fmt.Sprintf("%s is left out of the patch: %v", p.out.targets.display(r.uri), err)
			p.out.notices = append(p.out.notices, workspace.Notice{Kind: workspace.NoticeUnreadable, Message: message})
		}
		if err := p.out.flushIfFull(); err != nil {
			return err
		}
	}
	return nil
}

// addFile adds the patch for a file, or else says why there can be none.
func (p *diffPrinter) addFile(r *result) error {
	path, _ := paths.FromURI(r.uri)
	realPath := paths.Real(path) // git does not patch through a link
	name, err := p.names.of(realPath)
	if err != nil {
		return err
	}
	raw, err := bytesOnDisk(realPath, r)
	if err != nil {
		return err
	}
	changes := findChanges(raw, len(raw)-len(r.text), r.matches)
	if len(changes) == 0 {
		return nil
	}
	before, after := quoteName("a/"+name), quoteName("b/"+name)
	p.out.pending = fmt.Appendf(p.out.pending, "diff --git %s %s\n--- %s\n+++ %s\n", before, after, before, after)
	for growth := 0; len(changes) > 0; {
		count := 1
		for count < len(changes) && changes[count].line-changes[count-1].endLine <= 2*p.context {
			count++
		}
		growth += p.addHunk(raw, changes[:count], growth)
		changes = changes[count:]
	}
	return nil
}

// bytesOnDisk returns the bytes of a file if they are the searched text, perhaps after a byte order mark.
func bytesOnDisk(realPath string, r *result) ([]byte, error) {
	if r.encoding != decode.UTF8.Name {
		return nil, fmt.Errorf("it is in %s, and only UTF-8 can be patched", r.encoding)
	}
	raw, err := paths.ReadFile(realPath)
	if err != nil {
		return nil, err
	}
	if !bytes.Equal(bytes.TrimPrefix(raw, []byte("\uFEFF")), r.text) {
		return nil, errors.New("it has bytes that are not UTF-8, or it changed while it was searched")
	}
	return raw, nil
}

// A change replaces whole lines by whole lines.
type change struct {
	start, end    int // of the old lines, as offsets
	line, endLine int // of the old lines, as line numbers from 0
	text          []byte
}

// findChanges turns matches into changes. The offsets of the matches count from textStart in raw.
func findChanges(raw []byte, textStart int, matches []match) (changes []change) {
	var previous change
	for len(matches) > 0 {
		at := textStart + matches[0].start
		c := change{start: bytes.LastIndexByte(raw[:at], '\n') + 1}
		at = c.start
		c.end = at
		for first := true; len(matches) > 0 && (first || textStart+matches[0].start <= c.end); first = false {
			m := &matches[0]
			matches = matches[1:]
			c.text = append(c.text, raw[at:textStart+m.start]...)
			c.text = append(c.text, m.replacement...)
			at = textStart + m.end
			// If a line break was replaced, the next line joins this one, and so changes too.
			if endsLine(raw[:at]) && endsLine(c.text) {
				c.end = at
			} else if at >= c.end {
				c.end = afterLine(raw, at)
			}
		}
		c.text = append(c.text, raw[at:c.end]...)
		if bytes.Equal(c.text, raw[c.start:c.end]) {
			continue
		}
		c.line = previous.endLine + countLines(raw[previous.end:c.start])
		c.endLine = c.line + countLines(raw[c.start:c.end])
		changes = append(changes, c)
		previous = c
	}
	return changes
}

// addHunk adds changes that lie close together. grown is the number of lines that earlier
// hunks have added to the file, and growth is the number that this hunk adds.
func (p *diffPrinter) addHunk(raw []byte, changes []change, grown int) (growth int) {
	first, last := &changes[0], &changes[len(changes)-1]
	start, line := first.start, first.line
	for ; start > 0 && line > first.line-p.context; line-- {
		start = bytes.LastIndexByte(raw[:start-1], '\n') + 1
	}
	end := last.end
	for i := 0; i < p.context && end < len(raw); i++ {
		end = afterLine(raw, end)
	}
	for _, c := range changes {
		growth += countLines(c.text) - (c.endLine - c.line)
	}
	count := countLines(raw[start:end])
	p.out.pending = fmt.Appendf(p.out.pending, "@@ -%s +%s @@\n", hunkRange(line, count), hunkRange(line+grown, count+growth))
	for _, c := range changes {
		p.addLines(" ", noColor, raw[start:c.start])
		p.addLines("-", removedColor, raw[c.start:c.end])
		p.addLines("+", addedColor, c.text)
		start = c.end
	}
	p.addLines(" ", noColor, raw[start:end])
	return growth
}

// hunkRange formats a range of lines for the header of a hunk. line counts from 0.
func hunkRange(line, count int) string {
	switch count {
	case 0: // an empty range has the number of the line before it
		return fmt.Sprintf("%d,0", line)
	case 1:
		return fmt.Sprint(line + 1)
	}
	return fmt.Sprintf("%d,%d", line+1, count)
}

func (p *diffPrinter) addLines(sign, color string, text []byte) {
	for line := range bytes.Lines(text) {
		content, hasBreak := bytes.CutSuffix(line, []byte("\n"))
		p.out.pending = p.out.appendColored(p.out.pending, color, []byte(sign))
		p.out.addLine(color, content)
		if !hasBreak {
			p.out.addLine(noColor, []byte(`\ No newline at end of file`))
		}
	}
}

// endsLine reports whether text is whole lines, or none.
func endsLine(text []byte) bool { return len(text) == 0 || text[len(text)-1] == '\n' }

// afterLine returns the end of the line that holds an offset, with its line break.
func afterLine(text []byte, offset int) int {
	if at := bytes.IndexByte(text[offset:], '\n'); at >= 0 {
		return offset + at + 1
	}
	return len(text)
}

func countLines(text []byte) int {
	count := bytes.Count(text, []byte("\n"))
	if !endsLine(text) {
		count++
	}
	return count
}
