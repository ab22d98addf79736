package regex

import (
	"regexp/syntax"
	"slices"
	"unicode"
	"unicode/utf8"

	"findls/index"
	"findls/internal/chars"
	"findls/search/internal/regex/pattern"
)

// Besides its literals, the index is asked for a pattern's shape: the classes of its
// characters, and how many there are of each. An outline is one way through the pattern, as such runs.
// A part of the pattern that runs cannot express becomes the run anyText.
type outline []index.Run

// Bounds on the work of outlining. Past a bound, more of the pattern becomes anyText, which loses no match.
const (
	maxOutlines = 8
	maxRuns     = 128
	maxCopies   = 4 // of a repeated group
)

var (
	anyText    = index.Run{Class: []rune{0, unicode.MaxRune}, Max: -1}
	breakBytes = []rune{'\n', '\n', '\r', '\r'}
	lineEdge   = index.Run{Class: breakBytes, Min: 1, Max: 1}
	// wordEdge is what may stand beside an ASCII word.
	wordEdge = index.Run{Class: []rune{0, '0' - 1, '9' + 1, 'A' - 1, 'Z' + 1, '_' - 1, '_' + 1, 'a' - 1, 'z' + 1, unicode.MaxRune}, Min: 1, Max: 1}
	// boundary stands for \b until its neighbours are known. It is the only run with no class.
	boundary = index.Run{}
)

// outlinesOf returns some outlines for a tree. Every match of the tree fits at least one of them.
func outlinesOf(n *syntax.Regexp) []outline {
	if least, most, isRepeat := pattern.Counts(n); isRepeat {
		return repeatedOutlines(outlinesOf(n.Sub[0]), least, most)
	}
	switch n.Op {
	case syntax.OpLiteral:
		return []outline{outlineOfLiteral(n.Rune, n.Flags&syntax.FoldCase != 0)}
	case syntax.OpCharClass:
		if len(n.Rune) > 0 {
			return []outline{{{Class: n.Rune, Min: 1, Max: 1}}}
		}
	case pattern.OpLineBreak, pattern.OpNewline, pattern.OpCarriageReturn:
		return []outline{{{Class: breakBytes, Min: 1, Max: 2}}}
	case syntax.OpBeginLine, syntax.OpBeginText: // it looks at a character that it does not take
		return []outline{{anyText, lineEdge}}
	case syntax.OpEndLine, syntax.OpEndText:
		return []outline{{lineEdge, anyText}}
	case syntax.OpWordBoundary, pattern.OpWordEdge:
		return []outline{{boundary}}
	case syntax.OpCapture, pattern.OpAtomic, syntax.OpConcat:
		all := []outline{nil}
		for _, sub := range n.Sub {
			all = joinOutlines(all, outlinesOf(sub))
		}
		return all
	case syntax.OpAlternate:
		return eitherOutline(n.Sub)
	case syntax.OpEmptyMatch, syntax.OpNoWordBoundary, pattern.OpResetStart:
		return []outline{nil}
	}
	if pattern.IsLookaround(n) {
		return []outline{nil}
	}
	return []outline{{anyText}}
}

func outlineOfLiteral(text []rune, ignoreCase bool) (o outline) {
	for _, r := range text[:min(len(text), maxRuns)] {
		cases := []rune{r}
		if ignoreCase {
			cases = slices.Sorted(slices.Values(chars.Cases(r)))
		}
		run := index.Run{Min: 1, Max: 1}
		for _, c := range cases {
			run.Class = append(run.Class, c, c)
		}
		o = append(o, run)
	}
	if len(text) > maxRuns {
		o = append(o, anyText)
	}
	return o
}

func eitherOutline(branches []*syntax.Regexp) (all []outline) {
	for _, branch := range branches {
		all = append(all, outlinesOf(branch)...)
		if len(all) > maxOutlines {
			return []outline{{anyText}}
		}
	}
	return all
}

func joinOutlines(firsts, seconds []outline) (all []outline) {
	if len(firsts)*len(seconds) > maxOutlines {
		seconds = []outline{{anyText}}
	}
	for _, first := range firsts {
		for _, second := range seconds {
			joined := slices.Concat(first, second)
			if len(joined) > maxRuns {
				joined = append(joined[:maxRuns], anyText)
			}
			all = append(all, joined)
		}
	}
	return all
}

func repeatedOutlines(once []outline, least, most int) []outline {
	if len(once) == 1 && len(once[0]) == 1 && once[0][0].Class != nil {
		const enough = 1 << 15 // so that counts which multiply cannot overflow
		run := once[0][0]
		run.Min = min(enough, run.Min*least)
		if most < 0 || run.Max < 0 || run.Max*most > enough {
			run.Max = -1
		} else {
			run.Max *= most
		}
		return []outline{{run}}
	}
	if least == 0 && most == 1 && len(once) < maxOutlines {
		return append(once, nil)
	}
	all := []outline{nil}
	for range min(least, maxCopies) {
		all = joinOutlines(all, once)
	}
	if most != least || least > maxCopies {
		all = joinOutlines(all, []outline{{anyText}})
	}
	return all
}

// resolved puts, in place of each boundary, the character that it looks at.
func (o outline) resolved() (runs outline) {
	isWord := func(i int) bool { return 0 <= i && i < len(o) && o[i].Min > 0 && isWordClass(o[i].Class) }
	for i, run := range o {
		switch {
		case run.Class != nil:
			runs = append(runs, run)
		case isWord(i + 1):
			runs = append(runs, anyText, wordEdge)
		case isWord(i - 1):
			runs = append(runs, wordEdge, anyText)
		}
	}
	return runs
}

// isWordClass reports whether all of a class's ASCII characters are word characters. Characters outside
// ASCII need no check: for a class that has some, the index offers the blocks that have some too.
func isWordClass(class []rune) bool {
	for i := 0; i < len(class); i += 2 {
		for r := class[i]; r <= class[i+1] && r < utf8.RuneSelf; r++ {
			if !chars.IsWord(r) {
				return false
			}
		}
	}
	return true
}

// shapeQueries returns queries that some block of a text with a match meets. If the match stays on
// one line, a single block meets them all.
func shapeQueries(tree *syntax.Regexp, crossesLines bool) []index.Query {
	outlines := outlinesOf(tree)
	if len(outlines) == 1 {
		return index.Shape(outlines[0].resolved())
	}
	var alternatives []index.Query
	for _, o := range outlines {
		queries := index.Shape(o.resolved())
		if crossesLines {
			queries = queries[:min(1, len(queries))]
		}
		alternatives = append(alternatives, index.All(queries...))
	}
	return []index.Query{index.Any(alternatives...)}
}

// ShapeOfLiteral returns the query for the shape of an ASCII literal with no line break.
func ShapeOfLiteral(text string, options Options) index.Query {
	o := outlineOfLiteral([]rune(text), options.IgnoreCase)
	if options.WholeWord {
		o = slices.Concat(outline{boundary}, o, outline{boundary})
	}
	return index.All(index.Shape(o.resolved())...)
}

// withWordEdges is asWholeWord for outlines. With \K the match that must be a word is not the one that is outlined.
func withWordEdges(tree *syntax.Regexp, wholeWord bool) *syntax.Regexp {
	if !wholeWord || pattern.HoldsOp(tree, pattern.OpResetStart) {
		return tree
	}
	return pattern.Node(syntax.OpConcat, pattern.Node(pattern.OpWordEdge), tree, pattern.Node(pattern.OpWordEdge))
}
