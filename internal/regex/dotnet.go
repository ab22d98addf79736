package regex

import (
	"fmt"
	"regexp/syntax"
	"strings"
	"unicode"

	"findls/internal/limit"
)

// dotNetSyntax writes a tree for regexp2. Its classes, case folding and anchors
// differ from ours in details, so all of them are spelled out.
func dotNetSyntax(tree *syntax.Regexp, crossesLines bool) string {
	w := &dotNetWriter{crossesLines: crossesLines}
	w.write(tree)
	return w.String()
}

type dotNetWriter struct {
	strings.Builder
	crossesLines bool
}

// In these, W stands for the class of word characters.
var dotNetAssertions = map[syntax.Op]string{
	syntax.OpNoMatch:        `(?!)`,
	syntax.OpEmptyMatch:     `(?:)`,
	syntax.OpBeginLine:      `(?m:^)(?!\z)`,
	syntax.OpEndLine:        `(?m:$)(?!(?<=\n)\z)`,
	syntax.OpBeginText:      `\A`,
	syntax.OpEndText:        `\z`,
	syntax.OpWordBoundary:   `(?:(?<=W)(?!W)|(?<!W)(?=W))`,
	syntax.OpNoWordBoundary: `(?:(?<=W)(?=W)|(?<!W)(?!W))`,
	opWordEdges:             `(?!(?<=W)W)`,
}

var dotNetGroups = map[syntax.Op]string{opAhead: "(?=", opNotAhead: "(?!", opBehind: "(?<=", opNotBehind: "(?<!", opAtomic: "(?>"}

func (w *dotNetWriter) write(n *syntax.Regexp) {
	if limit.Program.Check(w.Len()/bytesPerInstruction) != nil {
		return // newBacktracker refuses it
	}
	switch n.Op {
	case syntax.OpLiteral:
		for _, r := range n.Rune {
			if n.Flags&syntax.FoldCase != 0 {
				w.class(casesOf(r))
			} else {
				w.class(ranges{r, r})
			}
		}
	case syntax.OpCharClass:
		w.class(n.Rune)
	case syntax.OpAnyChar:
		w.class(ranges{0, unicode.MaxRune})
	case syntax.OpAnyCharNotNL:
		w.WriteString(".")
	case syntax.OpCapture:
		w.group(fmt.Sprintf("(?<%d>", n.Cap), n, "")
	case opAhead, opNotAhead, opBehind, opNotBehind, opAtomic:
		w.group(dotNetGroups[n.Op], n, "")
	case syntax.OpConcat:
		w.group("(?:", n, "")
	case syntax.OpAlternate:
		w.group("(?:", n, "|")
	case syntax.OpStar, syntax.OpPlus, syntax.OpQuest, syntax.OpRepeat:
		w.repeat(n)
	case opReference:
		flags := ""
		if n.Flags&syntax.FoldCase != 0 {
			flags = "i"
		}
		fmt.Fprintf(w, `(?%s:\k<%d>)`, flags, n.Cap)
	case opWordEdges:
		w.assert(n.Op)
		w.group("(?:", n, "")
		w.assert(n.Op)
	default:
		w.assert(n.Op)
	}
}

func (w *dotNetWriter) assert(op syntax.Op) {
	text := dotNetAssertions[op]
	if strings.Contains(text, "W") {
		text = strings.ReplaceAll(text, "W", "["+perlClassText('w')+"]")
	}
	w.WriteString(text)
}

func (w *dotNetWriter) group(open string, n *syntax.Regexp, separator string) {
	w.WriteString(open)
	for i, sub := range n.Sub {
		if i > 0 {
			w.WriteString(separator)
		}
		w.write(sub)
	}
	w.WriteString(")")
}

func (w *dotNetWriter) repeat(n *syntax.Regexp) {
	w.group("(?:", n, "")
	switch {
	case n.Op != syntax.OpRepeat:
		w.WriteString(map[syntax.Op]string{syntax.OpStar: "*", syntax.OpPlus: "+", syntax.OpQuest: "?"}[n.Op])
	case n.Max < 0:
		fmt.Fprintf(w, "{%d,}", n.Min)
	default:
		fmt.Fprintf(w, "{%d,%d}", n.Min, n.Max)
	}
	if n.Flags&syntax.NonGreedy != 0 {
		w.WriteString("?")
	}
}

func (w *dotNetWriter) class(set ranges) {
	var kept ranges
	for i := 0; i < len(set); i += 2 {
		first, last := set[i], set[i+1]
		if !w.crossesLines && first <= '\n' && '\n' <= last {
			if first < '\n' {
				kept = append(kept, first, '\n'-1)
			}
			first = '\n' + 1
		}
		if first <= last {
			kept = append(kept, first, last)
		}
	}
	if kept == nil {
		w.assert(syntax.OpNoMatch)
	} else {
		w.WriteString("[" + rangesText(kept) + "]")
	}
}
