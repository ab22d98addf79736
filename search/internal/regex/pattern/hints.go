package pattern

import (
	"regexp"
	"regexp/syntax"
	"slices"
	"strings"
	"sync"
)

// A hint is for a spelling that is valid here, but means something else in
// PCRE, JavaScript, ripgrep, Notepad++ or Vim. It says what it means, and what to type.
const (
	hintWordEdges         = `\< and \> match the characters < and > here; type \b for the edge of a word`
	hintNamedBoundary     = `\b{…} is \b and then text here; type \b(?=\w) for the start of a word, or \b(?<=\w) for its end`
	hintTextEdges         = "\\` and \\' match the characters ` and ' here; type \\A or \\z for the start or end of the text"
	hintMatchEdges        = `\zs and \ze are \z and a letter here; type \K to start the match later, or (?=…) to end it sooner`
	hintVerticalTab       = `\v matches a vertical tab alone here; type \R for a line break`
	hintSurrogate         = `half of a surrogate pair matches nothing here; type whole characters, as in [\u{1F600}-\u{1F64F}]`
	hintLooseCount        = `braces with a space, a leading zero or no first number match themselves here; type a count as {0,3}`
	hintSetOperation      = `&&, -- and ~~ in a class are characters here, not operators; type a lookahead, as in (?![aeiou])[a-z]`
	hintNestedClass       = `a [ in a class is a character here, so the class ends at the first ]; type one class, as in [a-z0-9]`
	hintBarePOSIX         = `[:name:] alone is a class of those letters; type [[:name:]]`
	hintSpaceInClass      = `a space in a class counts here, even under (?x); leave it out, or type \x20 to mean it`
	hintEmptyNegatedClass = `this [^] starts a class that ends at a later ]; type [\s\S] for any character`
	hintDuplicateName     = `several groups are named %s, and the name stands for the first alone; give each its own`
	hintAnyOnLine         = `a choice such as (.|\s) stays on its line here; type [\s\S] for any character or line break`
	hintUnsetGroup        = `a backreference to a group that was skipped fails here; type (a?) and not (a)?, so that it is empty`
	hintHalfCRLF          = `\r matches a CR that stands alone, as no match starts or ends inside a CRLF; type \r\n for a CRLF, or $ for the end of a line`
	hintBareLF            = `\n matches a whole CRLF too, so what comes before it is not its CR; type (?!\r)\n for an LF alone`
)

// maxHints bounds the hints for one pattern.
const maxHints = 16

func (p *parser) hint(text string) {
	if len(p.hints) < maxHints && !slices.Contains(p.hints, text) {
		p.hints = append(p.hints, text)
	}
}

// hintAtEscape looks at the escape that comes next, outside a class.
func (p *parser) hintAtEscape() {
	switch {
	case p.sees(`\<`), p.sees(`\>`):
		p.hint(hintWordEdges)
	case p.sees(`\b{start`), p.sees(`\b{end`):
		p.hint(hintNamedBoundary)
	case p.sees(`\zs`), p.sees(`\ze`):
		p.hint(hintMatchEdges)
	case p.sees(`\v`):
		p.hint(hintVerticalTab)
	// Escaped quotes are common, so only a single one at the very edge counts.
	case p.at == 0 && p.sees("\\`") && strings.Count(p.source, "`") == 1,
		p.rest() == `\'` && strings.Count(p.source, "'") == 1:
		p.hint(hintTextEdges)
	}
}

var looseCount = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^\{ *(?:\d+ *,? *\d*|, *\d+) *\}`) })

// hintAtCharacter looks at the ordinary character that comes next, outside a class.
func (p *parser) hintAtCharacter() {
	switch {
	case p.sees("{") && p.at > 0 && looseCount().MatchString(p.rest()):
		p.hint(hintLooseCount)
	case p.sees("]") && p.bracketInClass:
		p.hint(hintNestedClass)
	}
}

// hintAtClass looks at the class that comes next.
func (p *parser) hintAtClass() {
	if p.posixName() != "" {
		p.hint(hintBarePOSIX)
	}
}

// hintAtClosedClass looks at a class that starts with [^] and ends at a later ].
func (p *parser) hintAtClosedClass(spelling string) {
	after, ok := strings.CutPrefix(spelling, "[^]")
	if ok && (leading(after, "*+?{", 1) != "" || strings.Contains(after, "[^]")) {
		p.hint(hintEmptyNegatedClass)
	}
}

// hintInClass looks at the member that comes next in a class.
func (p *parser) hintInClass(classStart int) {
	if p.at > classStart+1 {
		p.hintAtSetOperation()
	}
	switch {
	case p.sees(" ") && p.flags.extended:
		p.hint(hintSpaceInClass)
	case p.sees(`\v`) && !strings.Contains(p.source, `\f`): // beside \f, it is in a list of single characters
		p.hint(hintVerticalTab)
	}
}

func (p *parser) hintAtSetOperation() {
	for _, operator := range []string{"&&", "--", "~~"} {
		if p.sees(operator) && !p.sees(operator+"]") {
			p.hint(hintSetOperation)
		}
	}
}

// hintAtLineBreaks looks for the idioms that take a CRLF for two characters.
func (p *parser) hintAtLineBreaks(tree *syntax.Regexp) {
	takesOnlyCR := p.found.NamesCR && !HoldsOp(tree, syntax.OpLiteral, syntax.OpCharClass, OpNewline, OpLineBreak, OpLookahead, OpNegativeLookahead, OpNegativeLookbehind)
	if takesOnlyCR || hasUncompletedCR(tree, false) {
		p.hint(hintHalfCRLF)
	}
	if Holds(tree, looksForBareLF) {
		p.hint(hintBareLF)
	}
}

// looksForBareLF reports whether a node has \n right after (?<!\r) or [^\r].
func looksForBareLF(n *syntax.Regexp) bool {
	rulesOutCR := func(n *syntax.Regexp) bool {
		isOnlyLF := n.Op == syntax.OpLiteral && n.Rune[0] == '\n' // which only [^\r] leaves
		return isOnlyLF || n.Op == OpNegativeLookbehind && n.Sub[0].Op == OpCarriageReturn
	}
	for i := 1; n.Op == syntax.OpConcat && i < len(n.Sub); i++ {
		if n.Sub[i].Op != OpNegativeLookahead && dealsWithLF(n.Sub[i]) && Holds(n.Sub[i-1], rulesOutCR) && !Holds(n.Sub[i], rulesOutCR) {
			return true
		}
	}
	return false
}

// hasUncompletedCR reports whether a node needs a CR that nothing completes to a
// CRLF. completed says that what follows the node does.
func hasUncompletedCR(n *syntax.Regexp, completed bool) bool {
	switch n.Op {
	case OpCarriageReturn:
		return !completed
	case OpLookahead, OpNegativeLookahead, OpNegativeLookbehind: // they may see half a CRLF
		return false
	case OpLookbehind: // what follows it starts outside a CRLF
		completed = false
	case syntax.OpQuest, syntax.OpStar:
		if n.Sub[0].Op == OpCarriageReturn { // as in \r?$, which works without it
			return false
		}
	case syntax.OpAlternate: // as in [\r\n] and \r\n|\r, where another branch takes a CRLF
		if HoldsOp(n, OpNewline, OpLineBreak) {
			completed = true
		}
	case syntax.OpConcat:
		for _, sub := range slices.Backward(n.Sub) {
			if hasUncompletedCR(sub, completed) {
				return true
			}
			completed = dealsWithLF(sub) || completed && MinLength(sub) == 0
		}
		return false
	}
	return slices.ContainsFunc(n.Sub, func(sub *syntax.Regexp) bool { return hasUncompletedCR(sub, completed) })
}

// dealsWithLF reports whether a node may start by taking an LF, or by ruling one out.
func dealsWithLF(n *syntax.Regexp) bool {
	switch n.Op {
	case OpNewline, OpLineBreak, OpNegativeLookahead:
		return true
	case OpLookahead, OpLookbehind, OpNegativeLookbehind:
		return false
	case syntax.OpLiteral:
		return n.Rune[0] == '\n'
	}
	for _, sub := range n.Sub {
		if dealsWithLF(sub) {
			return true
		}
		if n.Op == syntax.OpConcat && MinLength(sub) > 0 {
			break
		}
	}
	return false
}
