// Package lines finds line breaks in bytes. A line break is an LF, a CRLF or a lone
// CR, which is a CR that no LF follows. A line starts at the start of the text or just
// after a break, and it ends where its own break begins.
package lines

import (
	"bytes"
	"encoding/binary"
	"strings"

	"findls/internal/simd"
)

// Count returns the number of line breaks in text.
func Count(text []byte) int {
	count, _ := simd.LineBreaks(text)
	return count
}

// Start returns the start of the line that holds an offset.
func Start(text []byte, offset int) int {
	for offset >= 8 && !holdsBreak(binary.LittleEndian.Uint64(text[offset-8:offset])) {
		offset -= 8
	}
	for !StartsAt(text, offset) {
		offset--
	}
	return offset
}

// holdsBreak reports whether one of eight bytes is an LF or a CR.
func holdsBreak(word uint64) bool {
	const ones, tops = 0x0101010101010101, 0x8080808080808080
	lf, cr := word^ones*'\n', word^ones*'\r'
	return ((lf-ones)&^lf|(cr-ones)&^cr)&tops != 0 // only a zero byte starts a borrow
}

// StartsAt reports whether an offset is at the start of the text or just after a line break.
func StartsAt(text []byte, offset int) bool {
	return offset == 0 || text[offset-1] == '\n' || text[offset-1] == '\r'
}

// End returns the offset of the first line break at or after an offset, or
// len(text).
func End(text []byte, offset int) int {
	// Look at a part at a time. Otherwise, in a text whose lines end in CR, the search
	// for an LF would read to the end of the text for every line.
	const step = 512
	for ; offset < len(text); offset += step {
		part := text[offset:min(offset+step, len(text))]
		lf := bytes.IndexByte(part, '\n')
		if lf >= 0 {
			part = part[:lf]
		}
		if cr := bytes.IndexByte(part, '\r'); cr >= 0 {
			return offset + cr
		}
		if lf >= 0 {
			return offset + lf
		}
	}
	return len(text)
}

// Next returns the start of the line after the one that holds an offset, or
// len(text).
func Next(text []byte, offset int) int {
	end := End(text, offset)
	return end + len(breakAt(text, end))
}

// Skip returns the offset just after the first n line breaks, or len(text).
func Skip(text []byte, n int) (offset int) {
	const stride = 256 // counting the breaks in this many bytes is quicker than finding each
	for offset+stride < len(text) {
		end := offset + stride
		if text[end-1] == '\r' && text[end] == '\n' {
			end++
		}
		breaks := Count(text[offset:end])
		if breaks >= n {
			break
		}
		offset = end
		n -= breaks
	}
	for ; n > 0 && offset < len(text); n-- {
		offset = Next(text, offset)
	}
	return offset
}

// Ending returns the first line break in text, or LF if there is none.
func Ending(text []byte) string {
	if ending := breakAt(text, End(text, 0)); ending != "" {
		return ending
	}
	return "\n"
}

// breakAt returns the line break at the end of a line, or "" at the end of the text.
func breakAt(text []byte, end int) string {
	switch {
	case end == len(text):
		return ""
	case text[end] == '\n':
		return "\n"
	case end+1 < len(text) && text[end+1] == '\n':
		return "\r\n"
	}
	return "\r"
}

// Equal reports whether two texts have the same lines, whatever their endings, and whether or not the last has one.
func Equal(a, b []byte) bool {
	if bytes.Equal(a, b) {
		return true
	}
	for len(a) > 0 || len(b) > 0 {
		if !bytes.Equal(a[:End(a, 0)], b[:End(b, 0)]) {
			return false
		}
		a, b = a[Next(a, 0):], b[Next(b, 0):]
	}
	return true
}

// Starts returns the start of each line. What follows the last line break counts as a line, even if it is empty.
func Starts(text []byte) []int {
	starts := make([]int, 1, Count(text)+1)
	for end := End(text, 0); end < len(text); end = End(text, starts[len(starts)-1]) {
		starts = append(starts, end+len(breakAt(text, end)))
	}
	return starts
}

// Longest returns the longest line of a text.
func Longest(text string) (longest string) {
	for line := range strings.FieldsFuncSeq(text, func(r rune) bool { return r == '\n' || r == '\r' }) {
		if len(line) > len(longest) {
			longest = line
		}
	}
	return longest
}

// HasLoneCR reports whether some line ends in a CR that no LF follows.
func HasLoneCR(text []byte) bool {
	first := bytes.IndexByte(text, '\r')
	return first >= 0 && Count(text[first:]) > bytes.Count(text[first:], []byte{'\n'})
}
