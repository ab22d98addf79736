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

// after holds at the start of the text, and just after any of the bytes in set.
func after(set string) condition {
	return func(c *Classifier, at int) bool { return at == 0 || strings.IndexByte(set, c.text[at-1]) >= 0 }
}

var atLineStart = after("\r\n")

// ahead holds where a regexp matches the text that follows.
func ahead(pattern string) condition {
	re := anchored(pattern)
	return func(c *Classifier, at int) bool { return re.Match(c.text[at:min(len(c.text), at+longestOpening)]) }
}

func not(holds condition) condition {
	return func(c *Classifier, at int) bool { return !holds(c, at) }
}

// wordBefore returns the ASCII word at the end of a text, or its last 32 bytes, which
// is enough for any keyword.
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

// notInNumber holds for a quote that is not a digit separator, as the one in 1'000 is.
func notInNumber(c *Classifier, at int) bool {
	word := wordBefore(c.text[:at])
	if len(word) == 0 {
		return true
	}
	// A later group of digits may start with a letter, as in 0xFF'AB'CD.
	return word[0] > '9' && !bytes.HasSuffix(c.text[:at-len(word)], []byte("'"))
}

// beforeOperand holds where an expression can start. There a / opens a regex, while
// elsewhere it divides. An expression can start after an operator or one of the
// keywords. It cannot start after a name, a number or one of the bytes in operandEnds.
// If operandEnds has no LF, a line break ends a statement, so an expression can also
// start any line.
func beforeOperand(keywords, operandEnds string) condition {
	words := strings.Fields(keywords)
	return func(c *Classifier, at int) bool {
		before := bytes.TrimRight(c.text[:at], " \t\r\n")
		if rest, continued := bytes.CutSuffix(before, []byte(`\`)); continued {
			before = bytes.TrimRight(rest, " \t")
			at = len(before)
		}
		// A ! can come before an operand, as in !/a/, or after one, as in a! / 2. So
		// what comes before the ! decides.
		if rest := bytes.TrimRight(before, "!"); len(rest) > 0 && rest[len(rest)-1] > ' ' {
			before = rest
		}
		if len(before) > c.commentStart && len(before) <= c.commentEnd { // look behind the comments
			before = bytes.TrimRight(c.text[:c.commentStart], " \t\r\n")
		}
		if len(before) == 0 || strings.IndexByte(operandEnds, '\n') < 0 && bytes.ContainsAny(c.text[len(before):at], "\r\n") {
			return true // the line break has ended a statement
		}
		if word := wordBefore(before); len(word) > 0 {
			// After a dot, a keyword is just the name of a member.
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
			depth--
			if depth == 0 {
				keyword := wordBefore(bytes.TrimRight(text[:at], " "))
				return slices.Contains([]string{"if", "while", "for"}, string(keyword))
			}
		}
	}
	return false
}

// asArgument holds where Ruby takes an operator for the start of a literal: where
// an operand is due, or with a space before it and none after, as in "split /,/".
func asArgument(operand condition) condition {
	return func(c *Classifier, at int) bool {
		if operand(c, at) {
			return true
		}
		// Any line break that is trimmed here follows a backslash: after any other, operand holds.
		before := bytes.TrimRight(c.text[:at], " \t\r\n\\")
		spaceBefore := len(before) < at
		spaceAfter := at+1 >= len(c.text) || strings.IndexByte(" =\r\n", c.text[at+1]) >= 0 // or the = of /=
		return spaceBefore && !spaceAfter && len(wordBefore(bytes.TrimRight(before, "?!"))) > 0
	}
}

func both(a, b condition) condition {
	return func(c *Classifier, at int) bool { return a(c, at) && b(c, at) }
}

// orAfterTernary holds where operand does, and also after the ? of a conditional
// expression. That ? has spaces around it, unlike the one that ends the name of a Ruby
// method.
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
	if after("\r\n;&|(){")(c, len(before)) {
		return true
	}
	return len(before) < at && slices.Contains([]string{"do", "then", "else"}, string(wordBefore(before)))
}

// atShellComment holds where a # starts a word, unless that is in a pattern such as ^(#|a).
func atShellComment(c *Classifier, at int) bool {
	if before, bracketed := bytes.CutSuffix(c.text[:at], []byte("(")); bracketed {
		return !bytes.HasSuffix(before, []byte("=~ ")) && !bytes.ContainsAny(before[max(0, len(before)-1):], "^*?+@!")
	}
	return after(" \t\r\n;&|")(c, at)
}

// endOfCommand returns the end of the line that holds an offset. If backslashes
// continue that line, it returns the end of the last line that they join to it.
func endOfCommand(text []byte, at int) int {
	for {
		end := lines.End(text, at)
		line := text[at:end]
		backslashes := len(line) - len(bytes.TrimRight(line, `\`))
		hasComment := bytes.Contains(line, []byte(" #"))
		if backslashes%2 == 0 || hasComment {
			return end
		}
		at = lines.Next(text, end)
	}
}

// atScalarStart holds where a YAML value or key starts. Elsewhere a quote is just a character.
func atScalarStart(c *Classifier, at int) bool {
	line := lineBeforeScalar(c.text[:at], " \t")
	text := bytes.TrimRight(line, " \t")
	if len(text) == 0 {
		return true
	}
	// A space must follow the colon of a key, or the marks that start an item or a key.
	spaceBefore := len(text) < len(line)
	return spaceBefore && (text[len(text)-1] == ':' || len(bytes.Trim(text, " -?")) == 0)
}

// atItemStart is atScalarStart inside brackets.
func atItemStart(c *Classifier, at int) bool {
	line := lineBeforeScalar(c.text[:at], " \t[{,")
	text := bytes.TrimRight(line, " \t")
	if len(text) == 0 {
		return true
	}
	last := text[len(text)-1]
	if strings.IndexByte("[{,", last) >= 0 || bytes.HasSuffix(text, []byte(`":`)) {
		return true
	}
	spaceBefore := len(text) < len(line)
	return spaceBefore && (last == ':' || last == '?')
}

// lineBeforeScalar returns the last line of a text, or its last 200 bytes. It drops a
// YAML tag (!name) and anchor (&name) from the end, since those may stand before any
// value.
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
