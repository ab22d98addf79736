package simd

import "bytes"

// LineBreaks returns the number of line breaks in text, each an LF, a CRLF or a
// lone CR, and the offset just after the last, or 0.
func LineBreaks(text []byte) (count, afterLast int) {
	switch {
	case hasBreaksVector && useVectors && len(text) >= block/2:
		return breaksVector(&text[0], len(text))
	case len(text) < block/2:
		for i, b := range text {
			if b == '\n' || b == '\r' {
				if afterLast = i + 1; b == '\r' || i == 0 || text[i-1] != '\r' {
					count++
				}
			}
		}
		return count, afterLast
	}
	// Package bytes has vector loops of its own on most processors.
	if count = bytes.Count(text, []byte{'\n'}); count > 0 {
		afterLast = bytes.LastIndexByte(text, '\n') + 1
	}
	for at := 0; ; {
		cr := bytes.IndexByte(text[at:], '\r')
		if cr < 0 {
			return count, max(afterLast, at)
		}
		if at += cr + 1; at == len(text) || text[at] != '\n' {
			count++
		}
	}
}
