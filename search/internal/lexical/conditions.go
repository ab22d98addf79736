package lexical

import (
	"bytes"
	"slices"
	"strings"

	"findls/internal/chars"
	"findls/internal/lines"
)

// A condition says whether a region may open at an offset.
type condition func(c *Classifier, at int) bool

// after holds at the start of the text, and just after one of some bytes.
func after(set string) condition {
	return func(c *Classifier, at int) bool { return at == 0 || strings.IndexByte(set, c.text[at-1]) >= 0 }
}

var atLineStart = after("\r\n")

// ahead holds where a pattern matches.
func ahead(pattern string) condition {
	re := anchored(pattern)
	return func(c *Classifier, at int) bool { return re.Match(c.text[at:min(len(c.text), at+longestOpening)]) }
}

func not(holds condition) condition {
	return func(c *Classifier, at int) bool { return !holds(c, at) }
}

// wordBefore returns the end of the ASCII word that ends a text: enough of it for any keyword.
func wordBefore(text []byte) []byte {
	start := len(text)
	for start > max(0, len(text)-32) && text[start-1] < 0x80 && chars.IsWord(rune(text[start-1])) {
		start--
	}
	return text[start:]
}

func afterWord(word string) condition {
	return func(c *Classifier, at int) bool { return bytes.EqualFold(wordBefore(c.text[:at]), []byte(word)) }
}

// notInNumber tells a quote from the digit separator in 1'000.
func notInNumber(c *Classifier, at int) bool {
	word := wordBefore(c.text[:at])
	return len(word) == 0 || word[0] > '9' && !bytes.HasSuffix(c.text[:at-len(word)], []byte("'"))
}

// beforeOperand holds where an expression can start: there / opens a regex and
// does not divide. That is after an operator or one of the keywords, but not
// after a name, a number or one of the bytes in operandEnds. Unless LF is one of
// those, every line starts a statement.
func beforeOperand(keywords, operandEnds string) condition {
	words := strings.Fields(keywords)
	return func(c *Classifier, at int) bool {
		before := bytes.TrimRight(c.text[:at], " \t\r\n")
		if rest, continued := bytes.CutSuffix(before, []byte(`\`)); continued {
			before = bytes.TrimRight(rest, " \t")
			at = len(before)
		}
		// A ! is prefix or postfix, so it changes nothing: !/a/ and a! / 2.
		if rest := bytes.TrimRight(before, "!"); len(rest) > 0 && rest[len(rest)-1] > ' ' {
			before = rest
		}
		if len(before) > c.commentStart && len(before) <= c.commentEnd {
			before = bytes.TrimRight(c.text[:c.commentStart], " \t\r\n")
		}
		if len(before) == 0 || strings.IndexByte(operandEnds, '\n') < 0 && bytes.ContainsAny(c.text[len(before):at], "\r\n") {
			return true // the line break has ended a statement
		}
		if word := wordBefore(before); len(word) > 0 {
			return slices.Contains(words, string(word)) && !bytes.HasSuffix(before[:len(before)-len(word)], []byte("."))
		}
		last := before[len(before)-1]
		switch {
		case last == ')' && endsCondition(before):
			return true
		case bytes.HasSuffix(before, []byte("++")), bytes.HasSuffix(before, []byte("--")):
			return false // postfix operators
		case last == '.' && len(before) > 1 && before[len(before)-2]-'0' < 10:
			return false // a number, as in 1.
		}
		return last < 0x80 && strings.IndexByte(operandEnds, last) < 0
	}
}

// endsCondition reports whether text ends in the bracket that closes the
// condition of an if or a loop.
func endsCondition(text []byte) bool {
	const reach = 200
	depth := 0
	for at := len(text) - 1; at >= max(0, len(text)-reach); at-- {
		switch text[at] {
		case ')':
			depth++
		case '(':
			if depth--; depth == 0 {
				return slices.Contains([]string{"if", "while", "for"}, string(wordBefore(bytes.TrimRight(text[:at], " "))))
			}
		}
	}
	return false
}

// asArgument holds where Ruby takes an operator for the start of a literal: where
// an operand is due, or with a space before it and none after, as in "split /,/".
func asArgument(operand condition) condition {
	return func(c *Classifier, at int) bool {
		before := bytes.TrimRight(c.text[:at], " \t\r\n\\") // a line break that no backslash hides makes an operand due
		return operand(c, at) || len(before) < at && at+1 < len(c.text) &&
			len(wordBefore(bytes.TrimRight(before, "?!"))) > 0 && strings.IndexByte(" =\r\n", c.text[at+1]) < 0
	}
}

func both(a, b condition) condition {
	return func(c *Classifier, at int) bool { return a(c, at) && b(c, at) }
}

// orAfterTernary also holds after the ? of a condition, which unlike the one that
// ends a Ruby method's name stands alone.
func orAfterTernary(operand condition) condition {
	return func(c *Classifier, at int) bool { return operand(c, at) || bytes.HasSuffix(c.text[:at], []byte(" ? ")) }
}

// notMethodName fails where a Ruby operator is a name: in def /(x), a./(x) and :/.
func notMethodName(c *Classifier, at int) bool {
	before := c.text[:at]
	if label, ok := bytes.CutSuffix(before, []byte(":")); ok {
		return len(wordBefore(label)) > 0
	}
	return !bytes.HasSuffix(before, []byte(".")) && string(wordBefore(bytes.TrimSuffix(before, []byte(" ")))) != "def"
}

// atCommandStart holds where a shell reads a word as a keyword.
func atCommandStart(c *Classifier, at int) bool {
	before := bytes.TrimRight(c.text[:at], " \t")
	return after("\r\n;&|(){")(c, len(before)) || len(before) < at && slices.Contains([]string{"do", "then", "else"}, string(wordBefore(before)))
}

// atShellComment holds where a # starts a word, unless that is in a pattern such as ^(#|a).
func atShellComment(c *Classifier, at int) bool {
	if before, bracketed := bytes.CutSuffix(c.text[:at], []byte("(")); bracketed {
		return !bytes.HasSuffix(before, []byte("=~ ")) && !bytes.ContainsAny(before[max(0, len(before)-1):], "^*?+@!")
	}
	return after(" \t\r\n;&|")(c, at)
}

// endOfCommand returns the end of the line, or of the last that backslashes join to it.
func endOfCommand(text []byte, at int) int {
	for {
		end := lines.End(text, at)
		line := text[at:end]
		if backslashes := len(line) - len(bytes.TrimRight(line, `\`)); backslashes%2 == 0 || bytes.Contains(line, []byte(" #")) {
			return end
		}
		at = lines.Next(text, end)
	}
}

// atScalarStart holds where a YAML value or key starts. Elsewhere a quote is just a character.
func atScalarStart(c *Classifier, at int) bool {
	line := lineBeforeScalar(c.text[:at], " \t")
	text := bytes.TrimRight(line, " \t")
	return len(text) == 0 || len(text) < len(line) && (text[len(text)-1] == ':' || len(bytes.Trim(text, " -?")) == 0)
}

// atItemStart is atScalarStart inside brackets.
func atItemStart(c *Classifier, at int) bool {
	line := lineBeforeScalar(c.text[:at], " \t[{,")
	text := bytes.TrimRight(line, " \t")
	return len(text) == 0 || strings.IndexByte("[{,", text[len(text)-1]) >= 0 || bytes.HasSuffix(text, []byte(`":`)) ||
		len(text) < len(line) && strings.IndexByte(":?", text[len(text)-1]) >= 0
}

// lineBeforeScalar returns enough of a text's last line to go by, less the tag and the anchor that may end it.
func lineBeforeScalar(text []byte, separators string) []byte {
	line := text[max(0, len(text)-200):]
	line = line[lines.Start(line, len(line)):]
	for range 2 {
		trimmed := bytes.TrimRight(line, " \t")
		word := bytes.LastIndexAny(trimmed, separators) + 1
		if word < len(trimmed) && len(trimmed) < len(line) && (line[word] == '!' || line[word] == '&') {
			line = line[:word]
		}
	}
	return line
}

// An extent finds where a region ends, given where it starts and its pattern's group.
type extent func(text []byte, start int, delimiter string) (end int)

// untilLine ends a region after the delimiter, on the first line that starts with
// it, less any of indent, and goes on with nothing or with one of suffixes.
func untilLine(indent, suffixes string) extent {
	return func(text []byte, start int, delimiter string) int {
		for at := start; at < len(text); at = lines.Next(text, at) {
			line := text[at:lines.End(text, at)]
			rest, ok := bytes.CutPrefix(bytes.TrimLeft(line, indent), []byte(delimiter))
			if ok && (len(rest) == 0 || strings.IndexByte(suffixes, rest[0]) >= 0) {
				return at + len(line) - len(rest)
			}
		}
		return len(text)
	}
}

// throughLine ends a region with the first line that starts with a mark.
func throughLine(mark string) extent {
	return func(text []byte, start int, _ string) int {
		return lines.End(text, untilLine("", " \t")(text, start, mark))
	}
}

func toTheEnd(text []byte, _ int, _ string) int { return len(text) }

// untilTag ends a region before an HTML end tag.
func untilTag(name string) extent {
	return func(text []byte, start int, _ string) int {
		for at := start; ; at += 2 {
			next := bytes.Index(text[at:], []byte("</"))
			if next < 0 {
				return len(text)
			}
			if at += next; bytes.EqualFold(text[at+2:min(len(text), at+2+len(name))], []byte(name)) {
				return at
			}
		}
	}
}

// indentedBlock ends a YAML block scalar, whose body starts at start: before the
// first line that is indented less than its own first, or no more than its key.
// A digit in the header says how much deeper than the key the body is.
func indentedBlock(text []byte, start int, digit string) int {
	header := bytes.TrimRight(text[:start], "\r\n")
	header = header[lines.Start(header, len(header)):]
	key := bytes.TrimLeft(header, " -")
	if len(key) > 0 && (key[0] == '|' || key[0] == '>') {
		key = bytes.TrimLeft(header, " ") // an item of a list: the dash is its parent
	}
	least, first := len(header)-len(key)+1, true
	switch {
	case len(key) > 0 && (key[0] == '|' || key[0] == '>'): // its key is on an earlier line
		least = 1
	case digit != "":
		least, first = least+int(digit[0]-'1'), false
	}
	for at := start; at < len(text); at = lines.Next(text, at) {
		line := text[at:lines.End(text, at)]
		indent := len(line) - len(bytes.TrimLeft(line, " "))
		switch {
		case indent == len(line):
		case indent < least:
			return at
		case first:
			least, first = indent, false
		}
	}
	return len(text)
}
