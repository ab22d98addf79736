package pattern

import (
	"regexp/syntax"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf16"
	"unicode/utf8"
)

var escapedAssertions = map[byte]syntax.Op{
	'A': syntax.OpBeginText, 'z': syntax.OpEndText, 'b': syntax.OpWordBoundary, 'B': syntax.OpNoWordBoundary,
}

var escapedControls = map[byte]rune{'a': '\a', 'e': 0x1B, 'f': '\f', 'n': '\n', 'r': '\r', 't': '\t', 'v': '\v'}

func isDigit(b byte) bool { return '0' <= b && b <= '9' }

func isAlphanumeric(b byte) bool { return isDigit(b) || 'a' <= b|0x20 && b|0x20 <= 'z' }

// parseEscape reads what starts with a backslash, outside a class.
func (p *parser) parseEscape() (*syntax.Regexp, error) {
	start := p.at
	p.hintAtEscape()
	if p.seesNamedSet() {
		set, err := p.parseNamedSet()
		return p.classNode(class{set: set}), err
	}
	if number := p.referenceNumber(); number != "" {
		p.at += len(`\`) + len(number)
		return p.backreference(start, number), nil
	}
	switch {
	case len(p.rest()) > 1 && escapedAssertions[p.source[start+1]] != 0:
		p.at += 2
		return Node(escapedAssertions[p.source[start+1]]), nil
	case p.skip(`\R`):
		p.found.NamesBreak = true
		return Node(OpLineBreak), nil
	case p.skip(`\K`):
		if p.lookarounds > 0 {
			return nil, p.errorAt(start, `\K inside a lookaround`, "type it outside the lookaround")
		}
		return Node(OpResetStart), nil
	case p.skip(`\k<`):
		return p.parseNamedReference(start, ">")
	case p.skip(`\k{`):
		return p.parseNamedReference(start, "}")
	}
	r, err := p.parseEscapedCharacter()
	if err != nil {
		return nil, err
	}
	return p.character(r), nil
}

// referenceNumber returns the digits of a backreference such as \1, if one comes
// next. \11 is one only after eleven groups, and \011 and \101 never are: they are octal.
func (p *parser) referenceNumber() string {
	digits := leading(p.rest()[1:], "0123456789", 2)
	octal := leading(p.rest()[1:], "01234567", 3)
	group, _ := strconv.Atoi(digits)
	if digits == "" || digits[0] == '0' || len(octal) == 3 || len(octal) == 2 && group >= len(p.names) {
		return ""
	}
	return digits
}

// leading returns up to most bytes from the start of a text that are all in a set.
func leading(text, set string, most int) string {
	text = text[:min(most, len(text))]
	return text[:len(text)-len(strings.TrimLeft(text, set))]
}

// parseEscapedCharacter reads an escape that stands for one character.
func (p *parser) parseEscapedCharacter() (rune, error) {
	start := p.at
	p.at++
	if p.atEnd() {
		return 0, p.errorAt(start, "trailing backslash at end of expression", `type \\ for the character itself`)
	}
	letter := p.source[p.at]
	octal := leading(p.rest(), "01234567", 3)
	switch {
	case letter == '0' || len(octal) > 1:
		p.at += len(octal)
		code, _ := strconv.ParseUint(octal, 8, 16)
		return rune(code), nil
	case escapedControls[letter] != 0:
		p.at++
		return escapedControls[letter], nil
	case letter < utf8.RuneSelf && !isAlphanumeric(letter):
		return p.nextRune(), nil
	}
	r, ok := p.parseHexCode()
	if !ok {
		return 0, p.refuseEscape(start)
	}
	// JavaScript spells a character past U+FFFF as two \u escapes.
	if afterFirst := p.at; letter == 'u' && utf16.IsSurrogate(r) && p.sees(`\u`) {
		p.at++
		second, _ := p.parseHexCode()
		if pair := utf16.DecodeRune(r, second); pair != unicode.ReplacementChar {
			return pair, nil
		}
		p.at = afterFirst
	}
	return r, nil
}

// parseHexCode reads x41, u0041 or U00000041, or one of those letters with digits in braces.
func (p *parser) parseHexCode() (r rune, ok bool) {
	const hexDigits = "0123456789abcdefABCDEF"
	length := map[rune]int{'x': 2, 'u': 4, 'U': 8}[p.nextRune()]
	if length == 0 {
		return 0, false
	}
	var digits string
	if p.skip("{") {
		digits = leading(p.rest(), hexDigits, len(p.rest()))
		ok = p.skip(digits + "}")
	} else {
		digits = leading(p.rest(), hexDigits, length)
		ok = len(digits) == length && p.skip(digits)
	}
	code, err := strconv.ParseUint(digits, 16, 32)
	return rune(code), ok && err == nil && code <= unicode.MaxRune
}
