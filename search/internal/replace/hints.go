package replace

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"sync"
	"unicode"
)

// A hint is for a spelling that means something else in the replacements of
// VS Code, ripgrep, Notepad++ or Vim. It says what it means here, and what to type.

// maxHints bounds the hints for one replacement.
const maxHints = 16

func (t *Template) hint(format string, args ...any) {
	if text := fmt.Sprintf(format, args...); len(t.Hints) < maxHints && !slices.Contains(t.Hints, text) {
		t.Hints = append(t.Hints, text)
	}
}

func (t *Template) hintIsText(spelling, advice string) {
	t.hint("%s in a replacement is text here; %s", spelling, advice)
}

// A foreignSpelling is text here, and something else in another tool.
type foreignSpelling struct {
	form   *regexp.Regexp
	advice string
}

var foreignSpellings = sync.OnceValue(func() []foreignSpelling {
	return []foreignSpelling{
		{regexp.MustCompile(`^\\r`), `type \n for a line break, which takes the file's own ending`},
		{regexp.MustCompile(`^\\\$`), "type $$ for a dollar sign"},
		{regexp.MustCompile(`^\\(?:x[[:xdigit:]]{2}|c[A-Z]|[aefv])`), `type \x{…} with the character's number, or \\ to mean the backslash`},
		{regexp.MustCompile(`^\\[()?:&.]`), "leave the backslash out, unless you mean it"},
		{regexp.MustCompile(`^\$(?:\^N|\+|LAST_[A-Z_]+)`), "type $1 or ${name} for a group"},
		{regexp.MustCompile(`^\$MATCH`), "type $0 for the match"},
		{regexp.MustCompile("^\\$(?:[`']|PREMATCH|POSTMATCH)"), "put the text before or after the match in a group, and type $1"},
	}
})

// foreignReference is a group as sed, Python, Boost or ripgrep refer to one.
var foreignReference = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^(?:\\([0-9])|\\[gk][<{](\w+)[>}]|\$\+\{(\w+)\}|\$([A-Za-z_]\w*))`)
})

// hintAtForeign looks at the backslash or dollar that comes next.
func (p *parser) hintAtForeign() {
	if found := foreignReference().FindStringSubmatch(p.rest); found != nil {
		name := strings.Join(found[1:], "")
		if p.groupCalled(name) >= 0 {
			if !startsWithDigit(name) {
				name = "{" + name + "}"
			}
			p.template.hintIsText(found[0], "type $"+name+" for the group")
			return
		}
	}
	for _, spelling := range foreignSpellings() {
		if found := spelling.form.FindString(p.rest); found != "" {
			p.template.hintIsText(found, spelling.advice)
		}
	}
}

var codeWithLetter = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^\\(?:u[[:xdigit:]]{4}|U00[[:xdigit:]]{6})`) })

func (p *parser) hintAtBackslash() {
	p.hintAtForeign()
	if code := codeWithLetter().FindString(p.rest); code != "" {
		p.template.hint(`%s in a replacement is a change of case and then text; type \u{…} with the number of a whole character`, code)
	}
}

func (p *parser) hintAtDollar() {
	p.hintAtForeign()
	digit, padded := strings.CutPrefix(p.rest, "$0")
	if padded && startsWithDigit(digit) && digit[0] != '0' && p.groupCalled(digit[:1]) >= 0 {
		p.template.hint("%s in a replacement is the match and then a digit; type $%s for the group", p.rest[:3], digit[:1])
	}
	if found := angledName().FindStringSubmatch(p.rest); found != nil && p.groupCalled(found[1]) < 0 {
		p.template.hintIsText(found[0], "name a group in the pattern, as in (?<"+found[1]+">…)")
	}
}

var conditional = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`\(\?[1-9]|\?[1-9][^:]*:|\?\{\w+\}`) })

// hintAtCaseEscapes looks for the two uses in which VS Code differs from Perl: there
// \U ends with its group, and each \u covers one more character.
func (t *Template) hintAtCaseEscapes() {
	recasing, afterGroup := false, false
	for i, p := range t.pieces {
		switch p.kind {
		case upperFromHere, lowerFromHere, endCase:
			recasing, afterGroup = p.kind != endCase, false
		case upperNext, lowerNext:
			if i > 0 && (t.pieces[i-1].kind == upperNext || t.pieces[i-1].kind == lowerNext) {
				t.hint(`\u and \l change one character here, however many stand in a row; put the characters in a group, and type \U$1\E`)
			}
		case groupPiece, textPiece:
			if recasing && afterGroup && (p.kind == groupPiece || strings.ContainsFunc(p.text, unicode.IsLetter)) {
				t.hint(`\U and \L go on past their group here; type \E where they are to end`)
			}
			afterGroup = afterGroup || p.kind == groupPiece
		}
	}
}

// hintAtConditionals looks for Notepad++'s (?1yes:no) and ?{name}yes:no.
func (t *Template) hintAtConditionals(source string) {
	if found := conditional().FindString(source); found != "" {
		t.hintIsText(found, "there are no conditionals, so replace each case by itself")
	}
}
