package simd

import "bytes"

// LineBreaks returns the number of line breaks in text, each an LF, a CRLF or a
// lone CR. It also returns the offset just after the last one, or 0 if there is none.
func LineBreaks(text []byte) (count, afterLast int) {
	switch {
	case hasBreaksVector && useVectors && len(text) >= block/2:
		return breaksVector(&text[0], len(text))
	case len(text) < block/2:
		for i, b := range text {
			if b != '\n' && b != '\r' {
				continue
			}
			afterLast = i + 1
			if b == '\r' || i == 0 || text[i-1] != '\r' { // a CRLF counts at its CR
				count++
			}
		}
		return count, afterLast
	}
	// Package bytes has vector loops of its own on most processors. Count the LFs
	// with it, and then add each CR that no LF follows.
	count = bytes.Count(text, []byte{'\n'})
	if count > 0 {
		afterLast = bytes.LastIndexByte(text, '\n') + 1
	}
	for at := 0; ; {
		cr := bytes.IndexByte(text[at:], '\r')
		if cr < 0 {
			return count, max(afterLast, at)
		}
		at += cr + 1
		if at == len(text) || text[at] != '\n' {
			count++
		}
	}
}
