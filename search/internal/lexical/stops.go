package lexical

import (
	"strings"

	"findls/internal/simd"
)

// stops finds the bytes at which, in one mode, a region may open or close.
type stops struct {
	at    [256]bool   // whether a byte may be a stop
	sieve *simd.Sieve // finds the stops with vector code; nil if the mode has no stops
}

// closers are the bytes that a delimiter may start with. A mode whose close starts
// with the delimiter stops at them all, since its stops are fixed before any text is
// seen.
const closers = `"')]}>|!/#$`

func newStops(m *mode) (s stops) {
	r := &m.region
	var marks []string // the texts that start at a stop
	switch {
	case strings.HasPrefix(r.close, "$1"):
		marks = strings.Split(closers, "")
	case strings.HasPrefix(r.close, "*/"): // alone, a star is common in comments
		marks = []string{r.close}
	case r.close != "":
		marks = []string{r.close[:1]}
	}
	if r.nest != "" {
		marks = append(marks, r.nest)
	}
	if r.escape != 0 {
		marks = append(marks, string(r.escape))
	}
	if r.oneLine {
		marks = append(marks, "\n", "\r")
	}
	for _, child := range m.children {
		marks = append(marks, child.region.open)
	}
	var patterns [][]byte
	for _, mark := range marks {
		s.at[mark[0]] = true
		patterns = append(patterns, []byte(mark))
	}
	if patterns != nil {
		s.sieve = simd.NewSieve(patterns, false)
	}
	return s
}

// next returns the first stop from an offset on, or len(text).
func (s *stops) next(text []byte, from int) int {
	// Most strings are short, and testing a few bytes is quicker than starting a vector scan.
	const near = 8
	for end := min(len(text), from+near); from < end; from++ {
		if s.at[text[from]] {
			return from
		}
	}
	if s.sieve != nil {
		if at := s.sieve.Next(text, from); at >= 0 {
			return at
		}
	}
	return len(text)
}
