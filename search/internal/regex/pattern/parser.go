package pattern

import (
	"regexp/syntax"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"findls/internal/chars"
)

// A parser reads a pattern once, by recursive descent.
type parser struct {
	source string
	at     int
	traits Traits // those of the whole pattern, if an earlier pass has found them
	// javaScriptAny says that [^] is any character, and not the start of a class that leaves out ].
	javaScriptAny bool

	flags       flags
	quoting     bool // between \Q and \E
	depth       int  // of open groups
	lookarounds int  // how many of those are lookarounds
	// bracketInClass says that a class has held a [, which opens a class within it in ripgrep.
	bracketInClass bool

	found      Traits
	names      []string
	references []reference
	optional   map[int]bool // the groups that a ? or * may skip
	hints      []string

	// Large classes take time and memory, so each spelling is worked out once.
	namedSets    map[classKey]Ranges
	classSets    map[classKey]Ranges
	ordinarySets map[*rune]Ranges
	setSizes     int
}

// flags are what (?imsUx) turns on and off.
type flags struct {
	ignoreCase bool
	smartCase  bool // case is ignored only because the pattern has no capital
	textOnly   bool // (?-m): ^ and $ hold at the ends of the text alone
	dotAll     bool
	ungreedy   bool
	extended   bool // white space and # comments are skipped
}

// A reference is a backreference. Its group may come later in the pattern.
type reference struct {
	node *syntax.Regexp
	name string // or number
	at   int
}

func newParser(source string, traits Traits, mode Case) *parser {
	return &parser{
		source: source, traits: traits, names: []string{""}, optional: map[int]bool{},
		flags:     flags{ignoreCase: mode != MatchCase, smartCase: mode == SmartCase},
		namedSets: map[classKey]Ranges{}, classSets: map[classKey]Ranges{}, ordinarySets: map[*rune]Ranges{},
	}
}

func (p *parser) rest() string { return p.source[p.at:] }

func (p *parser) atEnd() bool { return p.at == len(p.source) }

func (p *parser) sees(prefix string) bool { return strings.HasPrefix(p.rest(), prefix) }

// skip consumes a text, if it comes next.
func (p *parser) skip(prefix string) bool {
	if !p.sees(prefix) {
		return false
	}
	p.at += len(prefix)
	return true
}

func (p *parser) nextRune() rune {
	r, size := utf8.DecodeRuneInString(p.rest())
	p.at += size
	return r
}

func (p *parser) parseAll() (*syntax.Regexp, error) {
	tree, err := p.parseAlternation()
	if err != nil {
		return nil, err
	}
	if !p.atEnd() {
		return nil, p.errorAt(p.at, "unexpected )", `type \) for the character itself`)
	}
	for _, ref := range p.references {
		group, err := strconv.Atoi(ref.name)
		if err != nil {
			group = slices.Index(p.names, ref.name)
		}
		if group <= 0 || group >= len(p.names) {
			return nil, p.errorAt(ref.at, "there is no group "+ref.name, "put (…) or (?<name>…) around the text that is to come again")
		}
		ref.node.Cap = group
		if p.optional[group] {
			p.hint(hintUnsetGroup)
		}
	}
	return tree, nil
}

// parseAlternation reads up to a closing parenthesis or the end.
func (p *parser) parseAlternation() (*syntax.Regexp, error) {
	var branches []*syntax.Regexp
	for {
		branch, err := p.parseSequence()
		if err != nil {
			return nil, err
		}
		branches = append(branches, branch)
		if !p.skip("|") {
			return p.alternation(branches)
		}
	}
}

func (p *parser) parseSequence() (*syntax.Regexp, error) {
	var items []*syntax.Regexp
	afterQuantifier := false
	for {
		p.skipIgnored()
		if p.atEnd() || !p.quoting && (p.sees("|") || p.sees(")")) {
			return sequence(items), nil
		}
		q, isQuantifier := p.parseQuantifier()
		var err error
		switch {
		case !isQuantifier:
			var item *syntax.Regexp
			item, err = p.parseAtom()
			if item != nil {
				items = append(items, item)
			}
		case len(items) == 0:
			err = p.errorAt(q.at, "missing argument to repetition operator", `type .* for any text, or \`+p.source[q.at:q.at+1]+" for the character itself")
		case afterQuantifier:
			err = p.errorAt(q.at, "invalid nested repetition operator", "put (?:…) around what is to be repeated again")
		default:
			items[len(items)-1], err = p.repeat(items[len(items)-1], q)
		}
		if err != nil {
			return nil, err
		}
		afterQuantifier = isQuantifier
	}
}

// skipIgnored passes what stands for nothing: \Q, its \E, and under (?x) white
// space and comments.
func (p *parser) skipIgnored() {
	for !p.atEnd() {
		r, size := utf8.DecodeRuneInString(p.rest())
		switch {
		case p.quoting:
			if !p.skip(`\E`) {
				return
			}
			p.quoting = false
		case p.skip(`\Q`):
			p.quoting = true
		case p.flags.extended && unicode.IsSpace(r):
			p.at += size
		case p.flags.extended && r == '#':
			for !p.atEnd() && !p.sees("\n") && !p.sees("\r") {
				p.at++
			}
		default:
			return
		}
	}
}

// parseAtom reads one thing that a quantifier may follow. It returns nil for a
// group that only sets flags.
func (p *parser) parseAtom() (*syntax.Regexp, error) {
	if p.skip("\r\n") { // pasted from a text, so it is a line break of any kind
		return p.newline(), nil
	}
	if p.quoting {
		return p.character(p.nextRune()), nil
	}
	switch p.source[p.at] {
	case '(':
		return p.parseGroup()
	case '[':
		return p.parseClass()
	case '\\':
		return p.parseEscape()
	case '.':
		p.at++
		if p.flags.dotAll {
			return p.classNode(class{set: everything}), nil
		}
		return p.classNode(class{set: allButLF}), nil
	case '^':
		return p.anchor(syntax.OpBeginLine, syntax.OpBeginText), nil
	case '$':
		return p.anchor(syntax.OpEndLine, syntax.OpEndText), nil
	}
	p.hintAtCharacter()
	return p.character(p.nextRune()), nil
}

var allButLF = Ranges{'\n', '\n'}.complement()

func (p *parser) anchor(ofLine, ofText syntax.Op) *syntax.Regexp {
	p.at++
	if p.flags.textOnly {
		return Node(ofText)
	}
	return Node(ofLine)
}

// character returns the node for one character outside a class, however it was spelled.
func (p *parser) character(r rune) *syntax.Regexp {
	switch r {
	case '\n':
		return p.newline()
	case '\r':
		return p.carriageReturn()
	}
	p.noteCharacter(r)
	n := literal(r)
	if p.flags.ignoreCase {
		n.Flags = syntax.FoldCase
	}
	return n
}

// noteCharacter is told of each character that the pattern spells out.
func (p *parser) noteCharacter(r rune) {
	if chars.IsCapital(r) {
		p.found.hasCapital = true
	}
	if unicode.Is(unicode.Cs, r) {
		p.hint(hintSurrogate)
	}
}
