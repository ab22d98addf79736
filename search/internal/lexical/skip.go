package lexical

import (
	"bytes"

	"findls/internal/lines"
	"findls/internal/simd"
)

// In C, a region outlasts its line only if it is a block comment or a raw string, or if
// the line ends in a backslash. So it takes far less than a scan to prove that no
// region is open at the start of a line, and the scan can go on from there.

// leastSkip is the least distance, in bytes, over which a skip is worth trying.
const leastSkip = 512

var longOpenings = simd.NewSieve([][]byte{[]byte("/*"), []byte(`R"`)}, false)

// skipTowards moves on to the start of a line at or before an offset, if it can.
func (c *Classifier) skipTowards(offset int) {
	for len(c.stack) > 1 && c.done <= offset {
		c.step()
	}
	for range 2 { // the offset's own line, and then the one on which its comment starts
		if offset <= c.done {
			return
		}
		start := c.done + lines.Start(c.text[c.done:], offset-c.done)
		skipped := c.text[c.done:start]
		offset = c.done + mayStayOpen(skipped)
		if offset == start {
			c.emit(start, Code) // no offset in it will be asked about
			return
		}
	}
}

// mayStayOpen returns the offset of something that may keep a region open past the
// end of some lines, or else their length.
func mayStayOpen(text []byte) int {
	if trimmed := bytes.TrimRight(text, "\r\n"); bytes.HasSuffix(trimmed, []byte(`\`)) {
		return len(trimmed) - 1
	}
	comment := -1
	for at := longOpenings.Next(text, 0); at >= 0; at = longOpenings.Next(text, at+1) {
		if hasPrefix(text[at:], `R"`) {
			return at
		}
		if hasPrefix(text[at:], "/*") {
			comment = at
		}
	}
	if comment >= 0 && !bytes.Contains(text[comment+len("/*"):], []byte("*/")) {
		return comment
	}
	return len(text)
}
