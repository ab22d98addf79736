package lexical

import (
	"strings"

	"findls/internal/simd"
)

// stops finds the bytes at which something may happen in a mode.
type stops struct {
	at    [256]bool
	sieve *simd.Sieve // nil if there are none
}

// closers are the first bytes of what a pattern's group can make a region close with.
const closers = `"')]}>|!/#$`

func newStops(m *mode) (s stops) {
	var marks []string
	switch {
	case strings.HasPrefix(m.close, "$1"):
		marks = strings.Split(closers, "")
	case strings.HasPrefix(m.close, "*/"): // alone, a star is common in comments
		marks = []string{m.close}
	case m.close != "":
		marks = []string{m.close[:1]}
	}
	if m.nest != "" {
		marks = append(marks, m.nest)
	}
	if m.escape != 0 {
		marks = append(marks, string(m.escape))
	}
	if m.oneLine {
		marks = append(marks, "\n", "\r")
	}
	for _, child := range m.children {
		marks = append(marks, child.open)
	}
	var patterns [][]byte
	for _, mark := range marks {
		s.at[mark[0]], patterns = true, append(patterns, []byte(mark))
	}
	if patterns != nil {
		s.sieve = simd.NewSieve(patterns, false)
	}
	return s
}

// next returns the first stop from an offset on, or len(text).
func (s *stops) next(text []byte, from int) int {
	const near = 8 // strings are short, and a vector scan takes longer to start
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
