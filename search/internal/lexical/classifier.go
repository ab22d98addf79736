package lexical

import (
	"bytes"
	"strings"

	"findls/internal/chars"
	"findls/internal/lines"
)

// A Classifier answers for one text at a time. The zero value is ready for Reset.
type Classifier struct {
	text  []byte
	stack []frame
	at    int // the next byte to look at

	// The text is classified up to done, in runs of which the last two are kept:
	// one step can end a run and make another.
	done int
	runs [2]run

	waiting []frame // here-documents whose bodies start at bodyAt
	bodyAt  int
	// The latest comments with only space between them, for looking behind them.
	commentStart, commentEnd int
}

type run struct {
	end   int
	class Class
}

// A frame is a region that is open.
type frame struct {
	*mode
	close string
	depth int
	end   int // nothing of it lies beyond
}

// Reset starts on a text. With no language it is all code.
func (c *Classifier) Reset(language *Language, text []byte) {
	*c = Classifier{text: text, stack: c.stack[:0]}
	if language == nil {
		c.emit(len(text), Code)
		return
	}
	c.push(language.compiled().root, "", len(text))
	if m := language.beforeCode; m != nil && bytes.Contains(text, []byte(m.close)) {
		c.push(m, m.close, len(text))
	}
}

// At returns the class of the byte at an offset, which is no less than the one
// asked about before. The end of the text counts as what it ends.
func (c *Classifier) At(offset int) Class {
	for offset = min(offset, len(c.text)-1); c.done <= offset; {
		c.step()
	}
	if offset < 0 {
		return Code
	}
	if offset < c.runs[0].end {
		return c.runs[0].class
	}
	return c.runs[1].class
}

func (c *Classifier) emit(end int, class Class) {
	if end <= c.done {
		return
	}
	if class == Comment {
		if len(bytes.TrimSpace(c.text[c.commentEnd:c.done])) > 0 {
			c.commentStart = c.done
		}
		c.commentEnd = end
	}
	c.runs[0], c.runs[1], c.done, c.at = c.runs[1], run{end, class}, end, max(c.at, end)
}

func (c *Classifier) push(m *mode, closer string, end int) {
	c.stack = append(c.stack, frame{mode: m, close: closer, end: end})
}

func (c *Classifier) top() *frame { return &c.stack[len(c.stack)-1] }

// step goes on until a region opens or closes.
func (c *Classifier) step() {
	f := c.top()
	limit := f.end
	if len(c.waiting) > 0 {
		limit = min(limit, c.bodyAt)
	}
	text := c.text[:limit]
	for c.at = f.stops.next(text, c.at); c.at < limit; c.at = f.stops.next(text, c.at) {
		rest := text[c.at:]
		for _, child := range f.children {
			if child.open[0] == rest[0] && c.open(child, text) {
				return
			}
		}
		switch {
		case f.escape != 0 && rest[0] == f.escape:
			if c.at += 2; hasPrefix(rest[1:], "\r\n") {
				c.at++
			}
		case f.close != "" && hasPrefix(rest, f.close):
			if f.depth == 0 {
				c.closeAt(text)
				return
			}
			f.depth, c.at = f.depth-1, c.at+len(f.close)
		case f.nest != "" && hasPrefix(rest, f.nest):
			f.depth, c.at = f.depth+1, c.at+len(f.nest)
		case f.oneLine && (rest[0] == '\n' || rest[0] == '\r'):
			c.pop(c.at)
			return
		default:
			c.at++
		}
	}
	if c.at = limit; limit < f.end {
		c.emit(limit, f.class)
		c.startBody()
	} else {
		c.pop(limit)
	}
}

func hasPrefix(text []byte, prefix string) bool {
	return len(text) >= len(prefix) && string(text[:len(prefix)]) == prefix
}

func (c *Classifier) closeAt(text []byte) {
	f, end := *c.top(), c.at
	if !f.yields {
		end += len(f.close)
	}
	for end < len(text) && (f.greedy && text[end] == text[end-1] || f.flags && text[end]-'a' < 26) {
		end++
	}
	if f.class == Code && f.holdsCode { // the marks around an interpolation are part of the string
		c.emit(c.at, Code)
		c.top().mode = c.stack[len(c.stack)-2].mode
	}
	c.pop(end)
	if f.closesParent {
		c.pop(end)
	}
	if f.then != nil && text[end-2] != '/' {
		c.push(f.then, "", f.then.extent(c.text[:f.end], end, ""))
	}
}

func (c *Classifier) pop(end int) {
	c.emit(end, c.top().class)
	if len(c.stack) > 1 {
		c.stack = c.stack[:len(c.stack)-1]
	}
}

// longestOpening keeps a pattern from reading on through a huge line.
const longestOpening = 300

// open opens a region at the current byte, if it does open there.
func (c *Classifier) open(m *mode, text []byte) bool {
	rest, parent := text[c.at:], c.top()
	if !hasPrefix(rest, m.open) {
		return false
	}
	start, ok := c.prefixStart(m)
	if !ok || m.when != nil && parent.class == Code && !parent.holdsSelf && !m.when(c, start) {
		return false
	}
	rest, length, delimiter := rest[:min(len(rest), longestOpening)], len(m.open), ""
	if m.pattern != nil {
		groups := m.pattern.FindSubmatch(rest)
		if groups == nil || m.unless != nil && m.unless.Match(rest) {
			return false
		}
		length, delimiter = len(groups[0]), string(bytes.Join(groups[1:], nil))
	}

	c.emit(start, parent.class)
	if m.holdsCode {
		c.emit(c.at+length, parent.class)
	} else {
		c.emit(c.at+length, m.class)
	}
	switch {
	case m.nextLine:
		if len(c.waiting) == 0 {
			end := c.at
			if m.continued {
				end = endOfCommand(c.text, end)
			}
			c.bodyAt = lines.Next(c.text, end)
		}
		c.waiting = append(c.waiting, frame{mode: m, close: delimiter})
	case m.extent != nil:
		c.push(m, "", m.extent(c.text[:parent.end], start, delimiter))
	case m.pattern != nil && m.close != "":
		c.push(m, strings.Replace(m.close, "$1", delimiter, 1), parent.end)
	case m.close != "" || m.oneLine:
		c.push(m, m.close, parent.end)
	}
	return true
}

// prefixStart returns where a region starts, given that it opens at the current byte.
func (c *Classifier) prefixStart(m *mode) (start int, ok bool) {
	for _, prefix := range m.prefixes {
		start = c.at - len(prefix)
		if prefix == "" || start >= c.done && hasPrefix(c.text[start:], prefix) && !chars.InsideWord(c.text, start) {
			return start, true
		}
	}
	return c.at, m.prefixes == nil
}

// startBody opens the first waiting here-document. The next follows its last line.
func (c *Classifier) startBody() {
	body := c.waiting[0]
	end := body.extent(c.text[:c.top().end], c.at, body.close)
	c.push(body.mode, "", end)
	if c.waiting = c.waiting[1:]; len(c.waiting) > 0 {
		c.bodyAt = lines.Next(c.text, end)
	}
}
