package replace

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
	"unicode/utf8"
)

// A parser reads the replacement for a regex.
type parser struct {
	template *Template
	rest     string
	names    []string        // of the regex's groups, from group 0 on
	text     strings.Builder // what has been read since the last piece
}

// Parse reads the replacement for a regex whose groups, from group 0 on, have
// these names. A $ or \ that starts nothing known stands for itself.
func Parse(source string, names []string) (*Template, error) {
	p := &parser{template: new(Template), rest: source, names: names}
	for p.rest != "" {
		var err error
		switch p.rest[0] {
		case '\\':
			err = p.parseBackslash()
		case '$':
			err = p.parseDollar()
		default:
			p.keepByte()
		}
		if err != nil {
			return nil, err
		}
	}
	p.endText()
	p.template.hintAtCaseEscapes()
	p.template.hintAtConditionals(source)
	return p.template, nil
}

func (p *parser) keepByte() {
	p.text.WriteByte(p.rest[0])
	p.rest = p.rest[1:]
}

func (p *parser) endText() {
	p.template.addText(p.text.String())
	p.text.Reset()
}

// take adds a piece, which the next length bytes spell.
func (p *parser) take(next piece, length int) {
	p.endText()
	p.template.pieces = append(p.template.pieces, next)
	p.rest = p.rest[length:]
}

// takeText adds a text, if its spelling comes next.
func (p *parser) takeText(spelling, text string) bool {
	rest, ok := strings.CutPrefix(p.rest, spelling)
	if ok {
		p.text.WriteString(text)
		p.rest = rest
	}
	return ok
}

// A \u before four hex digits is a code only if the first is no letter, since \uface means Face.
var codePoint = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^\\(?:[ux]\{([[:xdigit:]]+)\}|u([0-9][[:xdigit:]]{3}))`)
})

var caseEscapes = map[string]pieceKind{`\u`: upperNext, `\l`: lowerNext, `\U`: upperFromHere, `\L`: lowerFromHere, `\E`: endCase}

func (p *parser) parseBackslash() error {
	if p.takeText(`\\`, `\`) || p.takeText(`\t`, "\t") || p.takeText(`\n`, "\n") || p.takeText(`\r\n`, "\r\n") {
		return nil
	}
	if code := codePoint().FindStringSubmatch(p.rest); code != nil {
		number, err := strconv.ParseUint(code[1]+code[2], 16, 31)
		if err != nil || !utf8.ValidRune(rune(number)) {
			return fmt.Errorf(`%.40s names no character; type one as in \u{1F600}, or \\ for a backslash`, code[0])
		}
		p.take(piece{kind: textPiece, text: string(rune(number))}, len(code[0])) // even an LF is just that character
		return nil
	}
	p.hintAtBackslash()
	if kind, ok := caseEscapes[p.rest[:min(2, len(p.rest))]]; ok {
		p.take(piece{kind: kind}, 2)
	} else {
		p.keepByte()
	}
	return nil
}

func (p *parser) parseDollar() error {
	if p.takeText("$$", "$") {
		return nil
	}
	p.hintAtDollar()
	name, length := p.reference()
	if length == 0 {
		p.keepByte()
		return nil
	}
	group := p.groupCalled(name)
	if group < 0 {
		return fmt.Errorf("the pattern has no group %.40s; write $$ for a dollar sign", p.rest[:length])
	}
	p.template.UsesGroups = p.template.UsesGroups || group > 0
	p.take(piece{kind: groupPiece, group: group}, length)
	return nil
}

var angledName = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^\$<(\w+)>`) })

// reference reads $&, $1, ${name} or $<name>. Its length is 0 if the dollar is just text.
func (p *parser) reference() (name string, length int) {
	after := p.rest[1:]
	switch {
	case strings.HasPrefix(after, "&"):
		return "0", 2
	case strings.HasPrefix(after, "{"):
		end := strings.IndexAny(after, "}$")
		if end < 0 {
			return "", len(p.rest)
		}
		if after[end] == '$' { // as in ${$1}, a JavaScript template with a group in it
			return "", 0
		}
		return after[1:end], len("${}") + end - 1
	case strings.HasPrefix(after, "<"):
		// As in JavaScript, it is text if the pattern names no groups at all.
		found := angledName().FindStringSubmatch(p.rest)
		if found == nil || p.groupCalled(found[1]) < 0 && slices.Max(p.names) == "" {
			return "", 0
		}
		return found[1], len(found[0])
	case !startsWithDigit(after):
		return "", 0
	case after[0] != '0' && startsWithDigit(after[1:]) && p.groupCalled(after[:2]) >= 0:
		return after[:2], 3 // a second digit counts only if there is such a group
	}
	return after[:1], 2
}

func startsWithDigit(text string) bool { return text != "" && '0' <= text[0] && text[0] <= '9' }

// groupCalled returns the group with a name or a number, or -1.
func (p *parser) groupCalled(name string) int {
	number, err := strconv.ParseUint(name, 10, 16)
	switch {
	case err == nil && int(number) < len(p.names):
		return int(number)
	case err == nil || name == "":
		return -1
	}
	return slices.Index(p.names, name)
}
