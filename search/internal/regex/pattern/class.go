package pattern

import (
	"regexp/syntax"
	"strings"

	"findls/internal/fault"
)

// A classKey is all that decides the characters of a class.
type classKey struct {
	spelling              string
	ignoreCase, smartCase bool
}

func (p *parser) keySince(start int) classKey {
	return classKey{p.source[start:p.at], p.flags.ignoreCase, p.flags.smartCase}
}

// remember returns the set for the spelling from start on, and builds it if it is new.
func (p *parser) remember(sets map[classKey]Ranges, start int, build func() (Ranges, error)) (Ranges, error) {
	key := p.keySince(start)
	if set, known := sets[key]; known {
		return set, nil
	}
	set, err := build()
	if err != nil {
		return nil, err
	}
	sets[key] = set
	return set, p.account(set)
}

// account counts a new set towards the size of the program.
func (p *parser) account(set Ranges) error {
	const rangesPerInstruction = 4 // what takes about as long to prepare
	p.setSizes += len(set) / 2
	return fault.ProgramLimit.Check(p.setSizes / rangesPerInstruction)
}

// seesNamedSet reports whether a shorthand such as \w, or a \p property, comes next.
func (p *parser) seesNamedSet() bool {
	rest := p.rest()
	return len(rest) > 1 && rest[0] == '\\' && (shorthands[rest[1]] != nil || rest[1] == 'p' || rest[1] == 'P')
}

// parseNamedSet reads what seesNamedSet saw.
func (p *parser) parseNamedSet() (Ranges, error) {
	start := p.at
	letter := p.source[start+1]
	p.at += 2
	if shorthand := shorthands[letter]; shorthand != nil {
		return shorthand(), nil
	}
	var name string
	if p.skip("{") {
		name, _, _ = strings.Cut(p.rest(), "}")
		if !p.skip(name + "}") {
			return nil, p.errorAt(start, "missing closing }", propertyAdvice)
		}
	} else if !p.atEnd() {
		name = string(p.nextRune())
	}
	return p.remember(p.namedSets, start, func() (Ranges, error) {
		name, caret := strings.CutPrefix(name, "^")
		set, known := property(name)
		if !known {
			return nil, p.errorAt(start, "unknown Unicode property", propertyAdvice)
		}
		return p.adjusted(set, name, caret != (letter == 'P')), nil
	})
}

// adjusted folds and negates a set that has a name. Smart case leaves alone one
// that names a case: a user who types \p{Lu} means capitals.
func (p *parser) adjusted(set Ranges, name string, negated bool) Ranges {
	if p.flags.ignoreCase && (!p.flags.smartCase || !namesCase(name)) {
		set = set.folded()
	}
	if negated {
		return set.complement()
	}
	return set
}

// posixName returns the alpha of [:alpha:], if such a class comes next.
func (p *parser) posixName() string {
	rest, opens := strings.CutPrefix(p.rest(), "[:")
	name := leading(rest, "^<>abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ", len(rest))
	if !opens || !strings.HasPrefix(rest[len(name):], ":]") {
		return ""
	}
	return name
}

// parsePOSIXSet reads the class whose name posixName gave.
func (p *parser) parsePOSIXSet(name string) (Ranges, error) {
	start := p.at
	p.at += len("[::]") + len(name)
	return p.remember(p.namedSets, start, func() (Ranges, error) {
		name, negated := strings.CutPrefix(name, "^")
		set, known := parseWithGo("[[:" + name + ":]]")
		if !known || strings.HasPrefix(name, "^") {
			return nil, p.errorAt(start, "unknown POSIX class", posixAdvice(name))
		}
		return p.adjusted(set, name, negated), nil
	})
}

// parseClass reads what starts with a bracket.
func (p *parser) parseClass() (*syntax.Regexp, error) {
	if p.javaScriptAny && p.skip("[^]") {
		return p.classNode(class{set: everything}), nil
	}
	start := p.at
	p.hintAtClass()
	c, err := p.parseBrackets()
	if err != nil {
		return nil, err
	}
	p.hintAtClosedClass(p.source[start:p.at])
	return p.classNode(c), nil
}

// classMembers are the parts of a class in brackets.
type classMembers struct {
	named   map[*rune]Ranges // the sets such as \w, each once
	spelled []Ranges         // characters and ranges
}

func (p *parser) parseBrackets() (c class, err error) {
	start := p.at
	p.at++
	c.negated = p.skip("^")
	members := classMembers{named: map[*rune]Ranges{}}
	// A ] that comes first is a member.
	for first := p.at; p.at == first || !p.skip("]"); {
		if p.atEnd() {
			return c, p.errorAt(start, "missing closing ]", `type \[ for the character itself`)
		}
		if err := p.parseMember(start, &c, &members); err != nil {
			return c, err
		}
	}
	c.set, err = p.remember(p.classSets, start, func() (Ranges, error) { return p.join(members, c.negated), nil })
	return c, err
}

func (p *parser) parseMember(classStart int, c *class, members *classMembers) error {
	p.hintInClass(classStart)
	set, isSet, err := p.parseSetInClass()
	if isSet {
		if len(set) > 0 {
			members.named[&set[0]] = set
		}
		return err
	}
	first, err := p.parseClassCharacter(c)
	if err != nil {
		return err
	}
	last := first
	if p.skipRangeDash() {
		last, err = p.parseClassCharacter(c)
	}
	if err == nil && last < first {
		err = p.errorAt(classStart, "invalid character class range", `type the lower end first, or \- for a hyphen; to take characters out of a class, type (?![b])[a-z]`)
	}
	members.spelled = append(members.spelled, Ranges{first, last})
	return err
}

func (p *parser) parseSetInClass() (set Ranges, isSet bool, err error) {
	if name := p.posixName(); name != "" {
		set, err = p.parsePOSIXSet(name)
		return set, true, err
	}
	if p.seesNamedSet() {
		set, err = p.parseNamedSet()
		return set, true, err
	}
	return nil, false, nil
}

// skipRangeDash consumes a hyphen that makes a range. One before the closing
// bracket or a set, as in [.-\w], is a member.
func (p *parser) skipRangeDash() bool {
	p.hintAtSetOperation()
	if !p.skip("-") {
		return false
	}
	if p.atEnd() || p.sees("]") || p.seesNamedSet() {
		p.at--
		return false
	}
	return true
}

func (p *parser) parseClassCharacter(c *class) (r rune, err error) {
	if p.sees(`\`) {
		r, err = p.parseEscapedCharacter()
	} else {
		r = p.nextRune()
		p.bracketInClass = p.bracketInClass || r == '['
	}
	p.noteCharacter(r)
	c.spellsLF = c.spellsLF || r == '\n'
	c.spellsCR = c.spellsCR || r == '\r'
	return r, err
}

// join returns the characters of a class.
func (p *parser) join(members classMembers, negated bool) Ranges {
	var sets []Ranges
	for _, set := range members.named {
		sets = append(sets, set)
	}
	for _, span := range members.spelled {
		switch {
		case !p.flags.ignoreCase:
			sets = append(sets, span)
		case span[0] == span[1]:
			sets = append(sets, CasesOf(span[0]))
		default:
			sets = append(sets, span.folded())
		}
	}
	if negated {
		return union(sets...).complement()
	}
	return union(sets...)
}
