package lexical

import (
	"bytes"
	"strings"

	"findls/internal/chars"
	"findls/internal/lines"
)

// A Classifier tells the class of each offset in one text, from front to back. The
// zero value is ready for Reset.
type Classifier struct {
	text  []byte
	stack []frame // the open regions, innermost last
	at    int     // the next byte to look at
	skips bool    // the language allows skipTowards

	// The text is classified up to done. Only the last two runs are kept, which is
	// enough because one step yields at most the text before a mark and the mark itself.
	done int
	runs [2]run

	// Here-documents that have opened, but whose bodies are still to come. The first
	// body starts at bodyAt.
	waiting []frame
	bodyAt  int

	// The latest series of comments with only space between them. Conditions use it to
	// find the code that comes before.
	commentStart, commentEnd int
}

// A run is a stretch of classified text. It starts where the run before it ends.
type run struct {
	end   int
	class Class
}

// A frame is a region that is open.
type frame struct {
	mode  *mode
	close string // the region's close with its delimiter filled in; while waiting, the delimiter
	depth int    // the number of nested openings that are not closed yet
	end   int    // the offset at which the region ends at the latest
}

// Reset starts on a text. With a nil language the whole text is code.
func (c *Classifier) Reset(language *Language, text []byte) {
	*c = Classifier{text: text, stack: c.stack[:0]}
	if language == nil {
		c.emit(len(text), Code)
		return
	}
	c.skips = language.skips
	c.push(language.compiled().root, "", len(text))
	if m := language.beforeCode; m != nil && bytes.Contains(text, []byte(m.region.close)) {
		c.push(m, m.region.close, len(text))
	}
}

// At returns the class of the byte at an offset. Offsets must not decrease from one
// call to the next. The end of the text has the class of the last byte.
func (c *Classifier) At(offset int) Class {
	offset = min(offset, len(c.text)-1)
	if c.skips && offset-c.done >= leastSkip {
		c.skipTowards(offset)
	}
	for c.done <= offset {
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

// emit gives a class to the text from done up to end.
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
	c.runs[0] = c.runs[1]
	c.runs[1] = run{end, class}
	c.done = end
	c.at = max(c.at, end)
}

func (c *Classifier) push(m *mode, closer string, end int) {
	c.stack = append(c.stack, frame{mode: m, close: closer, end: end})
}

func (c *Classifier) top() *frame { return &c.stack[len(c.stack)-1] }

// step scans until a region opens or closes, or the body of a here-document starts.
func (c *Classifier) step() {
	f := c.top()
	r := &f.mode.region
	limit := f.end
	if len(c.waiting) > 0 {
		limit = min(limit, c.bodyAt)
	}
	text := c.text[:limit]
	for {
		c.at = f.mode.stops.next(text, c.at)
		if c.at >= limit {
			break
		}
		rest := text[c.at:]
		for _, child := range f.mode.children {
			if child.region.open[0] == rest[0] && c.tryOpen(child, text) {
				return
			}
		}
		switch {
		case r.escape != 0 && rest[0] == r.escape:
			c.at += 2
			if hasPrefix(rest[1:], "\r\n") { // both bytes of the line break are escaped
				c.at++
			}
		case f.close != "" && hasPrefix(rest, f.close):
			if f.depth == 0 {
				c.closeTop(text)
				return
			}
			f.depth--
			c.at += len(f.close)
		case r.nest != "" && hasPrefix(rest, r.nest):
			f.depth++
			c.at += len(r.nest)
		case r.oneLine && (rest[0] == '\n' || rest[0] == '\r'):
			c.pop(c.at)
			return
		default:
			c.at++
		}
	}
	c.at = limit
	if limit < f.end {
		c.emit(limit, r.class)
		c.startBody()
	} else {
		c.pop(limit)
	}
}

func hasPrefix(text []byte, prefix string) bool {
	return len(text) >= len(prefix) && string(text[:len(prefix)]) == prefix
}

// closeTop ends the innermost region, whose close is at the current byte.
func (c *Classifier) closeTop(text []byte) {
	f := *c.top() // a copy, since the frame is about to be popped
	r := &f.mode.region
	end := c.at
	if !r.leavesClose {
		end += len(f.close)
	}
	for end < len(text) && (r.closeRepeats && text[end] == text[end-1] || r.takesFlags && isLower(text[end])) {
		end++
	}
	if r.class == Code && r.holdsCode {
		// The close of an interpolation is part of the string around it, so the
		// frame takes that string's mode before it is popped.
		c.emit(c.at, Code)
		c.top().mode = c.stack[len(c.stack)-2].mode
	}
	c.pop(end)
	if r.closesParent {
		c.pop(end)
	}
	if then := f.mode.then; then != nil && text[end-2] != '/' { // a tag that ends in /> has no content
		c.push(then, "", then.region.extent(c.text[:f.end], end, ""))
	}
}

func isLower(b byte) bool { return 'a' <= b && b <= 'z' }

// pop ends the innermost region at an offset. The top level always stays open.
func (c *Classifier) pop(end int) {
	c.emit(end, c.top().mode.region.class)
	if len(c.stack) > 1 {
		c.stack = c.stack[:len(c.stack)-1]
	}
}

// longestOpening keeps a pattern from reading on through a huge line.
const longestOpening = 300

// tryOpen opens a mode's region if it starts at the current byte, and reports whether it did.
func (c *Classifier) tryOpen(m *mode, text []byte) bool {
	r := &m.region
	rest := text[c.at:]
	if !hasPrefix(rest, r.open) {
		return false
	}
	start, ok := c.prefixStart(r)
	if !ok {
		return false
	}
	parent := c.top()
	outer := &parent.mode.region
	// Conditions are about code. They are not tested in a string, a comment or the text of JSX.
	if r.when != nil && outer.class == Code && !outer.holdsParent && !r.when(c, start) {
		return false
	}
	length := len(r.open)
	delimiter := ""
	if m.pattern != nil {
		rest = rest[:min(len(rest), longestOpening)]
		groups := m.pattern.FindSubmatch(rest)
		if groups == nil || m.unless != nil && m.unless.Match(rest) {
			return false
		}
		length = len(groups[0])
		delimiter = string(bytes.Join(groups[1:], nil))
	}

	c.emit(start, outer.class)
	if r.holdsCode { // the opening of an interpolation is part of the string around it
		c.emit(c.at+length, outer.class)
	} else {
		c.emit(c.at+length, r.class)
	}
	switch {
	case r.nextLine:
		if len(c.waiting) == 0 {
			end := c.at
			if r.continued {
				end = endOfCommand(c.text, end)
			}
			c.bodyAt = lines.Next(c.text, end)
		}
		c.waiting = append(c.waiting, frame{mode: m, close: delimiter})
	case r.extent != nil:
		c.push(m, "", r.extent(c.text[:parent.end], start, delimiter))
	case m.pattern != nil && r.close != "":
		c.push(m, strings.Replace(r.close, "$1", delimiter, 1), parent.end)
	case r.close != "" || r.oneLine:
		c.push(m, r.close, parent.end)
	}
	return true
}

// prefixStart returns where a region that opens at the current byte starts, its prefix
// included. It reports false if the region needs a prefix and has none.
func (c *Classifier) prefixStart(r *region) (start int, ok bool) {
	for _, prefix := range r.prefixes {
		start = c.at - len(prefix)
		if prefix == "" || start >= c.done && hasPrefix(c.text[start:], prefix) && !chars.InsideWord(c.text, start) {
			return start, true
		}
	}
	return c.at, r.prefixes == nil
}

// startBody opens the body of the first waiting here-document. The body of the next
// one starts on the line after its end.
func (c *Classifier) startBody() {
	body := c.waiting[0]
	end := body.mode.region.extent(c.text[:c.top().end], c.at, body.close)
	c.push(body.mode, "", end)
	c.waiting = c.waiting[1:]
	if len(c.waiting) > 0 {
		c.bodyAt = lines.Next(c.text, end)
	}
}
