package regex

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"sync"
	"unicode/utf8"

	"findls/internal/chars"
	"findls/internal/limit"
)

// Package regexp/syntax does the parsing. What it lacks, or means differently,
// is first rewritten here, token by token. Lookaround, backreferences and Unicode
// classes become groups with reserved names, which parse turns into their nodes.

// reserved starts the name of a group that stands for something else.
const reserved = "findls_"

// A token is a piece of the pattern, and what the parser is given for it.
type token struct {
	at   int
	text string
}

type tokenizer struct {
	pattern string
	at      int
	tokens  []token
	open    []int // where the unclosed groups start
	groups  int   // how many capture, so far

	hasCapital, crossesLines bool
}

// forms are the tokens that are more than a character or two long.
var forms = sync.OnceValue(func() (f struct{ lineBreak, code, group, reference, property, posix *regexp.Regexp }) {
	// CRLF is one line break, whether or not the CR is optional.
	f.lineBreak = regexp.MustCompile(`^(?:\\r|\r|\\x0[dD]|\\015)[?*]?(?:\\n|\n|\\x0[aA]|\\012)`)
	f.code = regexp.MustCompile(`^\\(?:[xuU]\{([[:xdigit:]]{1,8})\}|x([[:xdigit:]]{2})|u([[:xdigit:]]{4})|U([[:xdigit:]]{8})|(0[0-7]{0,2}|[1-7][0-7]{1,2}))`)
	f.group = regexp.MustCompile(`^\((?:\?(?:<?[=!]|>|P?<\w*>|[a-zA-Z-]*[:)]))?`)
	f.reference = regexp.MustCompile(`^(?:\\([1-9]\d?)|\\k<(\w+)>|\\k\{(\w+)\}|\(\?P=(\w+)\))`)
	f.property = regexp.MustCompile(`^\\[pP](?:\{[^}]*\}?|.)`)
	f.posix = regexp.MustCompile(`^\[:\^?[a-z]+:\]`)
	return f
})

var groupKinds = map[string]string{"(?=": "ahead", "(?!": "notahead", "(?<=": "behind", "(?<!": "notbehind", "(?>": "atomic"}

func (t *tokenizer) run() error {
	for weight := 0; t.at < len(t.pattern); {
		start := t.at
		text, err := t.next()
		if err != nil {
			return err
		}
		t.tokens = append(t.tokens, token{start, text})
		// A Unicode class is hundreds of ranges, which the parser takes time over.
		const propertySize = 4000
		weight += len(text) + propertySize*(strings.Count(text, `\p`)+strings.Count(text, `\P`))
		if err := limit.Program.Check(weight / bytesPerInstruction); err != nil {
			return err
		}
	}
	if len(t.open) > 0 {
		return t.errorAt(t.open[len(t.open)-1], "missing closing )")
	}
	return nil
}

// take consumes a form, and returns its text and its one group that matched.
func (t *tokenizer) take(form *regexp.Regexp) (text, group string) {
	match := form.FindStringSubmatch(t.pattern[t.at:])
	if match == nil {
		return "", ""
	}
	t.at += len(match[0])
	return match[0], strings.Join(match[1:], "")
}

func (t *tokenizer) next() (string, error) {
	start, rest := t.at, t.pattern[t.at:]
	if strings.IndexByte("\\(\r", rest[0]) >= 0 {
		if text, _ := t.take(forms().lineBreak); text != "" {
			return t.literal('\n'), nil
		}
		if strings.HasPrefix(rest, `\r?$`) || strings.HasPrefix(rest, `\r*$`) { // $ holds before a CRLF as it is
			t.at += len(`\r?$`)
			return "$", nil
		}
		if r, ok := t.code(); ok && !t.isReference(t.pattern[start:t.at]) {
			return t.literal(r), nil
		}
		t.at = start
		if _, name := t.take(forms().reference); name != "" {
			return fmt.Sprintf("(?P<%sreference_%d_%s>)", reserved, start, name), nil
		}
	}
	switch {
	case rest[0] == '(':
		return t.group()
	case rest[0] == ')' && len(t.open) == 0:
		return "", t.errorAt(start, "unexpected )")
	case rest[0] == ')':
		t.open = t.open[:len(t.open)-1]
	case rest[0] == '[':
		return t.class()
	case strings.HasPrefix(rest, `\Q`):
		return t.quoted(), nil
	case isPerlClass(rest):
		t.at += 2
		return fmt.Sprintf("(?P<%sclass_%c>)", reserved, rest[1]), nil
	}
	return t.plain(t.literal), nil
}

func (t *tokenizer) group() (string, error) {
	start := t.at
	text, _ := t.take(forms().group)
	if !strings.HasSuffix(text, ")") {
		t.open = append(t.open, start)
	}
	if strings.Contains(text, "<"+reserved) {
		return "", t.errorAt(start, "a group's name must not start with "+reserved)
	}
	if kind, ok := groupKinds[text]; ok {
		text = "(?P<" + reserved + kind + ">"
	} else if text == "(" || strings.HasSuffix(text, ">") {
		t.groups++
	}
	return text, limit.Nesting.Check(len(t.open))
}

// code consumes a character that is written as a number.
func (t *tokenizer) code() (r rune, ok bool) {
	text, digits := t.take(forms().code)
	if text == "" {
		return 0, false
	}
	base := 16
	if text[1:] == digits {
		base = 8
	}
	n, _ := strconv.ParseUint(digits, base, 31) // one too large is left for the parser to refuse
	return rune(n), true
}

// isReference tells an escape such as \11 from the octal number that it is with fewer groups.
func (t *tokenizer) isReference(escape string) bool {
	number, err := strconv.Atoi(escape[1:])
	return err == nil && len(escape) == len(`\11`) && escape[1] != '0' && number <= t.groups
}

// plain consumes a character or an escape that the parser understands, but passes
// line breaks and capitals through spell.
func (t *tokenizer) plain(spell func(rune) string) string {
	start := t.at
	r, size := utf8.DecodeRuneInString(t.pattern[t.at:])
	if r == '\\' {
		if text, _ := t.take(forms().property); text != "" {
			return text
		}
		r, size = utf8.DecodeRuneInString(t.pattern[t.at+1:])
		size++
		if r = map[rune]rune{'n': '\n', '\n': '\n', 'r': '\r', '\r': '\r'}[r]; r == 0 {
			t.at += size
			return t.pattern[start:t.at]
		}
	}
	if t.at += size; r == '\n' || r == '\r' || chars.IsCapital(r) {
		return spell(r)
	}
	return t.pattern[start:t.at]
}

// literal spells a character outside a class.
func (t *tokenizer) literal(r rune) string {
	if r == '\n' || r == '\r' {
		r, t.crossesLines = '\n', true
	}
	t.hasCapital = t.hasCapital || chars.IsCapital(r)
	return hex(r)
}

func hex(r rune) string { return `\x{` + strconv.FormatInt(int64(r), 16) + `}` }

func (t *tokenizer) quoted() string {
	text, _, closed := strings.Cut(t.pattern[t.at+2:], `\E`)
	if t.at += 2 + len(text); closed {
		t.at += 2
	}
	var out strings.Builder
	for _, r := range strings.ReplaceAll(text, "\r\n", "\n") {
		out.WriteString(t.literal(r))
	}
	return out.String()
}

func (t *tokenizer) class() (string, error) {
	start, negated := t.at, strings.HasPrefix(t.pattern[t.at:], "[^")
	var out strings.Builder
	if t.at++; negated {
		t.at++
	}
	out.WriteString(t.pattern[start:t.at])
	namesBreak, classes := false, ""
	spell := func(r rune) string {
		namesBreak, t.hasCapital = namesBreak || r == '\n' || r == '\r', t.hasCapital || chars.IsCapital(r)
		return hex(r)
	}
	for first, classEnd := t.at, -1; t.at < len(t.pattern); {
		switch rest := t.pattern[t.at:]; {
		case rest[0] == ']' && t.at > first:
			if t.at++; namesBreak {
				t.crossesLines = t.crossesLines || !negated
				out.WriteString(`\n`)
			}
			return out.String() + "]", nil
		case isPerlClass(rest):
			t.at += 2
			if classEnd = t.at; !strings.Contains(classes, rest[:2]) {
				classes += rest[:2]
				out.WriteString(perlClassText(rest[1]))
			}
		case strings.HasPrefix(rest, "-]") || rest[0] == '-' && (isPerlClass(rest[1:]) || t.at == classEnd): // it makes no range
			t.at++
			out.WriteString(`\-`)
		default:
			if text, _ := t.take(forms().posix); text != "" {
				out.WriteString(text)
			} else if r, ok := t.code(); ok {
				out.WriteString(spell(r))
			} else {
				out.WriteString(t.plain(spell))
			}
		}
	}
	return "", t.errorAt(start, "missing closing ]")
}
