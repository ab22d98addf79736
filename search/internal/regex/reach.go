package regex

import (
	"bytes"
	"regexp/syntax"
	"slices"
	"unicode"

	"findls/internal/lines"
	"findls/search/internal/regex/pattern"
)

// A gap is a whole run of white space that holds a line break. A pattern's reach is the most
// gaps that a match, with its lookarounds, can enter. So \n, \n+ and \s*\n\s* each have a
// reach of 1, although the last two can cross any number of lines.
type reach int

// unbounded also stands for any reach that is too long to be of use.
const unbounded reach = 32

func reachOf(tree *syntax.Regexp) reach {
	groupTakesBreak := func(n *syntax.Regexp) bool { return n.Op == syntax.OpCapture && pattern.Holds(n, takesBreak) }
	if pattern.HoldsOp(tree, pattern.OpBackreference) && pattern.Holds(tree, groupTakesBreak) {
		return unbounded
	}
	gaps, _ := gapsOf(tree)
	return gaps
}

// gapsOf returns the reach of a node, and whether it takes only white space.
func gapsOf(n *syntax.Regexp) (gaps reach, blank bool) {
	blank = isBlank(n)
	if takesBreak(n) {
		gaps = reach(max(1, len(n.Rune))) // a literal has at most one for each character
	}
	inGap := false // the blank nodes just before have counted a gap, which a further blank node only continues
	for _, sub := range n.Sub {
		subGaps, subBlank := gapsOf(sub)
		blank = blank && subBlank
		switch {
		case n.Op == syntax.OpAlternate:
			gaps = max(gaps, subGaps)
		case !subBlank || !inGap:
			gaps += subGaps
		}
		inGap = subBlank && (inGap || subGaps > 0)
	}
	if _, most, isRepeat := pattern.Counts(n); isRepeat {
		if most < 0 {
			most = int(unbounded)
		}
		gaps *= reach(most)
	}
	if blank {
		return min(gaps, 1), true
	}
	return min(gaps, unbounded), false
}

// takesBreak reports whether a node itself may take a CR or an LF. No class does.
func takesBreak(n *syntax.Regexp) bool {
	switch n.Op {
	case pattern.OpLineBreak, pattern.OpNewline, pattern.OpCarriageReturn:
		return true
	case syntax.OpLiteral:
		return slices.Contains(n.Rune, '\n') || slices.Contains(n.Rune, '\r')
	}
	return false
}

// isBlank reports whether a node itself takes nothing but white space. A lookaround
// does not count as blank, since its gaps need not be those of its neighbours.
func isBlank(n *syntax.Regexp) bool {
	switch n.Op {
	case syntax.OpLiteral:
		return !slices.ContainsFunc(n.Rune, func(r rune) bool { return !unicode.IsSpace(r) })
	case syntax.OpCharClass:
		for i := 0; i < len(n.Rune); i += 2 {
			for r := n.Rune[i]; r <= n.Rune[i+1]; r++ {
				if !unicode.IsSpace(r) {
					return false
				}
			}
		}
	}
	return n.Op != pattern.OpBackreference && !pattern.IsLookaround(n)
}

// before returns the start of the first line that a match can reach from an offset.
func (r reach) before(text []byte, offset int) int {
	if r == unbounded {
		return 0
	}
	for range r {
		offset = len(bytes.TrimRightFunc(text[:lines.Start(text, offset)], unicode.IsSpace))
	}
	return lines.Start(text, offset)
}

// after returns the end of the last line that a match can reach from an offset.
func (r reach) after(text []byte, offset int) int {
	if r == unbounded {
		return len(text)
	}
	for range r {
		offset = len(text) - len(bytes.TrimLeftFunc(text[lines.End(text, offset):], unicode.IsSpace))
	}
	return lines.End(text, offset)
}
