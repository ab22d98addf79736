package pattern

import (
	"fmt"
	"regexp/syntax"
	"slices"
	"strings"

	"findls/internal/fault"
)

var specialGroups = []struct {
	opening string
	op      syntax.Op
}{
	{"(?=", OpLookahead}, {"(?!", OpNegativeLookahead}, {"(?<=", OpLookbehind}, {"(?<!", OpNegativeLookbehind}, {"(?>", OpAtomic},
}

// parseGroup reads what starts with a parenthesis. It returns nil for one that only sets flags.
func (p *parser) parseGroup() (*syntax.Regexp, error) {
	start := p.at
	if err := p.refuseGroup(); err != nil {
		return nil, err
	}
	for _, group := range specialGroups {
		if p.skip(group.opening) {
			return p.parseContent(Node(group.op), start, p.flags)
		}
	}
	switch {
	case p.skip("(?P="):
		return p.parseNamedReference(start, ")")
	case p.skip("(?P<"), p.skip("(?<"):
		name, ok := p.parseName(">")
		if !ok {
			return nil, p.errorAt(start, "invalid named capture", "type (?<name>…), with letters, digits and _ in the name")
		}
		return p.parseCapture(start, name)
	case p.skip("(?"):
		return p.parseFlagGroup(start)
	}
	p.at++
	return p.parseCapture(start, "")
}

// parseName reads a group's name and the text that ends it.
func (p *parser) parseName(closing string) (name string, ok bool) {
	start := p.at
	for !p.atEnd() && (isAlphanumeric(p.source[p.at]) || p.source[p.at] == '_') {
		p.at++
	}
	name = p.source[start:p.at]
	return name, name != "" && p.skip(closing)
}

func (p *parser) parseCapture(start int, name string) (*syntax.Regexp, error) {
	if name != "" && slices.Contains(p.names, name) {
		p.hint(fmt.Sprintf(hintDuplicateName, name))
	}
	group := &syntax.Regexp{Op: syntax.OpCapture, Cap: len(p.names)}
	p.names = append(p.names, name)
	return p.parseContent(group, start, p.flags)
}

// parseContent reads the inside of a group under some flags, and its closing
// parenthesis. It makes that the child of group, or with no group returns it.
func (p *parser) parseContent(group *syntax.Regexp, start int, inside flags) (*syntax.Regexp, error) {
	outside, lookarounds := p.flags, p.lookarounds
	p.flags = inside
	p.depth++
	if group != nil && IsLookaround(group) {
		p.lookarounds++
	}
	if err := fault.NestingLimit.Check(p.depth); err != nil {
		return nil, err
	}
	content, err := p.parseAlternation()
	if err != nil {
		return nil, err
	}
	if !p.skip(")") {
		return nil, p.errorAt(start, "missing closing )", `type \( for the character itself`)
	}
	p.flags, p.lookarounds = outside, lookarounds
	p.depth--
	if group == nil {
		return content, nil
	}
	group.Sub = []*syntax.Regexp{content}
	return group, nil
}

// parseFlagGroup reads the rest of (?i), (?i-s:…) or (?:…).
func (p *parser) parseFlagGroup(start int) (*syntax.Regexp, error) {
	changed, on := p.flags, true
	for !p.atEnd() {
		letter := p.nextRune()
		dangling := strings.HasSuffix(p.source[:p.at-1], "-")
		switch {
		case letter == 'i':
			changed.ignoreCase, changed.smartCase = on, false
		case letter == 'm':
			changed.textOnly = !on
		case letter == 's':
			changed.dotAll = on
			p.found.NamesBreak = p.found.NamesBreak || on
		case letter == 'U':
			changed.ungreedy = on
		case letter == 'x':
			changed.extended = on
		case letter == '-' && on:
			on = false
		case letter == ':' && !dangling:
			return p.parseContent(nil, start, changed)
		case letter == ')' && !dangling:
			p.flags = changed
			return nil, nil
		default:
			return nil, p.errorAt(start, fmt.Sprintf("unknown flag %q", letter), flagAdvice(letter))
		}
	}
	return nil, p.errorAt(start, "missing closing )", `type \(\? for the characters themselves`)
}

// parseNamedReference reads the name in \k<name>, \k{name} or (?P=name).
func (p *parser) parseNamedReference(start int, closing string) (*syntax.Regexp, error) {
	name, ok := p.parseName(closing)
	if !ok {
		return nil, p.errorAt(start, "invalid backreference", `type \1 or \k<name>`)
	}
	return p.backreference(start, name), nil
}

func (p *parser) backreference(start int, name string) *syntax.Regexp {
	n := Node(OpBackreference)
	if p.flags.ignoreCase {
		n.Flags = syntax.FoldCase
	}
	p.references = append(p.references, reference{n, name, start})
	return n
}
