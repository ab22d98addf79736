package pattern

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"
)

// A SyntaxError is a mistake in a pattern, or a construct that findls lacks.
type SyntaxError struct {
	Problem   string
	Character int    // counted from 1
	Rest      string // the pattern from there on
	Advice    string // what to type instead
}

func (e *SyntaxError) Error() string {
	return fmt.Sprintf("%s at character %d: `%.30s`; %s", e.Problem, e.Character, e.Rest, e.Advice)
}

func (p *parser) characterAt(offset int) int { return 1 + utf8.RuneCountInString(p.source[:offset]) }

func (p *parser) errorAt(offset int, problem, advice string) error {
	return &SyntaxError{problem, p.characterAt(offset), p.source[offset:], advice}
}

// An unsupported construct is one that another tool has.
type unsupported struct{ name, advice string }

func (p *parser) refuse(offset int, construct unsupported) error {
	return p.errorAt(offset, construct.name+" is not supported", construct.advice)
}

var (
	recursion  = unsupported{"recursion or a subroutine call", "write the group out, as deep as it needs to go"}
	classRange = `type it outside the brackets, as in (?:[ab]|%s)`
)

var unsupportedGroups = []struct {
	openings []string
	unsupported
}{
	{[]string{"(?#"}, unsupported{"the comment (?#…)", "leave it out, or start the pattern with (?x) and type # before the comment"}},
	{[]string{"(?|"}, unsupported{"the branch reset (?|…)", "type (?:…), and $1$2 in the replacement: a group that took no part is empty"}},
	{[]string{"(?("}, unsupported{"the conditional (?(…)yes|no)", "type (?:(?=test)yes|(?!test)no)"}},
	{[]string{"(?'"}, unsupported{"the group (?'name'…)", "type (?<name>…)"}},
	{[]string{"(?["}, unsupported{"the extended class (?[…])", "type a lookahead before a class, as in (?![aeiou])[a-z]"}},
	{[]string{"(?C", "(?{", "(??"}, unsupported{"a callout", `leave it out, or type \(\? for the characters themselves`}},
	{[]string{"(?R)", "(?&", "(?P>", "(?+"}, recursion},
}

// refuseGroup returns an error if the group that comes next is of a kind that findls lacks.
func (p *parser) refuseGroup() error {
	for _, group := range unsupportedGroups {
		for _, opening := range group.openings {
			if p.sees(opening) {
				return p.refuse(p.at, group.unsupported)
			}
		}
	}
	if after, ok := strings.CutPrefix(p.rest(), "(?"); ok && leading(strings.TrimPrefix(after, "-"), "0123456789", 1) != "" {
		return p.refuse(p.at, recursion)
	}
	if after, ok := strings.CutPrefix(p.rest(), "(*"); ok && after != "" && isAlphanumeric(after[0]) {
		return p.refuse(p.at, unsupported{"the verb (*…)", `type (?!) to fail, (?>…) to commit, or a lookaround to skip; or (.* for any text`})
	}
	return nil
}

func flagAdvice(letter rune) string {
	switch letter {
	case 'u':
		return `leave it out: classes are always Unicode's, and [[:word:]] or [0-9] is ASCII alone`
	case 'R':
		return "leave it out: ^ and $ always know CRLF"
	}
	return "the flags are i, m, s, U and x"
}

var unsupportedEscapes = map[rune]unsupported{
	'Z': {`\Z, the end before a last line break,`, `type (?=\n?\z), or \z for the very end`},
	'G': {`\G, the end of the previous match,`, "type a lookbehind, (?<=…), for what must come before"},
	'X': {`\X, a grapheme,`, `type \P{M}\p{M}* for a character with its marks`},
	'C': {`\C, a code unit,`, "type . for a character"},
	'N': {`\N, any character but a line break or one by name,`, `type [^\n], or \x{…} with the character's number`},
	'V': {`\V, no vertical space,`, `type [^\n\v\f\x85\u2028\u2029]`},
	'l': {`\l, a lower-case letter,`, `type \p{Ll}`},
	'L': {`\L, no lower-case letter,`, `type \P{Ll}`},
	'g': {`\g, a backreference or a call,`, `type \1 or \k<name> for a backreference`},
	'k': {`this form of \k`, `type \k<name>, outside brackets`},
	'o': {`\o, an octal code,`, `type \x{…} with the number in hex`},
	'E': {`\E with no \Q before it`, "leave it out"},
	'q': {`\q, a string in a class,`, `type (?:ab|cd)`},
	// These come here only from inside brackets.
	'b': {`\b in a class`, `type \x08 for a backspace, or (?:[ab]|\b) for a word boundary`},
	'B': {`\B in a class`, fmt.Sprintf(classRange, `\B`)},
	'A': {`\A in a class`, fmt.Sprintf(classRange, `\A`)},
	'z': {`\z in a class`, fmt.Sprintf(classRange, `\z`)},
	'K': {`\K in a class`, "type it outside the brackets"},
	'R': {`\R in a class`, `type \n, which is any line break too`},
	'Q': {`\Q in a class`, "type a backslash before each special character"},
}

// refuseEscape returns the error for the escape that starts at an offset.
func (p *parser) refuseEscape(start int) error {
	letter, size := utf8.DecodeRuneInString(p.source[start+1:])
	if construct, known := unsupportedEscapes[letter]; known {
		return p.refuse(start, construct)
	}
	advice := fmt.Sprintf(`type %c for the character itself, or \\%c for a backslash and then that`, letter, letter)
	control, _ := utf8.DecodeRuneInString(p.source[start+1+size:])
	switch {
	case letter == 'c' && '@' <= control && control <= 'z':
		return p.refuse(start, unsupported{`\c, a control character,`, fmt.Sprintf(`type \x%02X`, control&0x1F)})
	case letter == 'x':
		advice = `type \x41 or \x{1F600}, up to \x{10FFFF}`
	case letter == 'u':
		advice = `type \u00E9 or \u{1F600} for a character, or \p{Lu} for a capital`
	case letter == 'U':
		advice = `type \u{1F600} for a character, or \P{Lu} for what is no capital`
	case unicode.IsDigit(letter):
		advice = fmt.Sprintf(`a class holds no backreference: type (?!\%c). for any character but the group's`, letter)
	}
	return p.errorAt(start, "invalid escape sequence", advice)
}

const propertyAdvice = `type a category as in \p{Lu}, a script as in \p{Script=Greek}, or a property as in \p{Emoji}`

func posixAdvice(name string) string {
	if name == "<" || name == ">" {
		return `type \b for the edge of a word`
	}
	return "the names are alnum, alpha, ascii, blank, cntrl, digit, graph, lower, print, punct, space, upper, word and xdigit"
}
