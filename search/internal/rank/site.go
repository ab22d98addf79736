package rank

import "strings"

// A site is a name in a text, and what stands around it on its line.
type site struct {
	text          string
	name          string
	before, after string // with no blanks at either end
	end           int    // of the name
	line          line

	// The line that header was last called for, and its result. The many members of one block share it.
	asked, answer line
	walked        int // how many bytes have been read in looking for headers
}

// A line is a line of the text, without its indentation.
type line struct {
	text   string
	start  int // of its indentation
	indent int // in columns
}

// These bound the work for one match, whatever the text.
const (
	lineReach      = 256     // bytes on each side of a name
	signatureReach = 2 << 10 // bytes from a function's name to its body
	headerReach    = 4 << 10 // bytes from a line up to its header, once walked is twice the text's length
)

// moveTo goes to the last name that a match touches, so "struct sock" and "soc" both
// lead to sock. It reports false if there is none, or if its line is too long to be hand-written.
func (s *site) moveTo(start, end int, hyphens bool) bool {
	text := s.text
	inName := func(at int) bool { return isNameByte(text[at]) || hyphens && text[at] == '-' }
	for end > start && !inName(end-1) {
		end--
	}
	if end == start {
		return false
	}
	floor, ceiling := max(0, end-lineReach), min(len(text), end+lineReach)
	start = end
	for start > floor && inName(start-1) {
		start--
	}
	for end < ceiling && inName(end) {
		end++
	}
	lineStart, lineEnd := start, end
	for lineStart > floor && !isBreak(text[lineStart-1]) {
		lineStart--
	}
	if lineStart > 0 && !isBreak(text[lineStart-1]) {
		return false
	}
	for lineEnd < ceiling && !isBreak(text[lineEnd]) {
		lineEnd++
	}
	s.name = text[start:end]
	s.end = end
	s.line = s.lineBetween(lineStart, lineEnd)
	s.before = trimLeft(trimRight(text[lineStart:start]))
	s.after = trimLeft(trimRight(text[end:lineEnd]))
	return true
}

func (s *site) lineBetween(start, end int) line {
	l := line{start: start}
	for ; start < end && isBlank(s.text[start]); start++ {
		l.indent++
		if s.text[start] == '\t' {
			l.indent += 7
		}
	}
	l.text = trimRight(s.text[start:end])
	return l
}

// above returns the nearest line above another that is not blank. Its text is empty if there is none.
func (s *site) above(below line) line {
	floor := max(0, below.start-signatureReach)
	end := below.start
	for end > floor && s.text[end-1] <= ' ' {
		end--
	}
	start := end
	for start > floor && !isBreak(s.text[start-1]) {
		start--
	}
	return s.lineBetween(start, end)
}

// header returns the line that opens the block of the site. Its text is empty if there is none.
func (s *site) header() line {
	s.answer = s.headerOf(s.line)
	s.asked = s.line
	return s.answer
}

func (s *site) headerOf(inner line) line {
	if inner.indent == 0 {
		return line{}
	}
	reach := max(headerReach, 2*len(s.text)-s.walked)
	for l := inner; l.text != "" && inner.start-l.start < reach; l = s.above(l) {
		s.walked += len(l.text)
		switch {
		case l.start == s.asked.start && inner.indent == s.asked.indent:
			return s.answer
		case l.indent >= inner.indent || opensNothing(l.text):
			continue
		case l.text == "{":
			return s.above(l)
		}
		return l
	}
	return line{}
}

// opensNothing is true of comments, labels and directives, which are often indented less than their block.
func opensNothing(text string) bool {
	word, rest := cutFirstWord(text)
	return startsWithAny(text, "#/*") || rest == ":" && word != "try" && word != "else"
}

// isAssigned reports whether a plain = follows the name.
func (s *site) isAssigned() bool {
	return strings.HasPrefix(s.after, "=") && !startsWithAny(s.after[1:], "=>~")
}

// endsLine reports whether at most a comment follows the name.
func (s *site) endsLine() bool {
	return s.after == "" || strings.HasPrefix(s.after, "//") || strings.HasPrefix(s.after, "/*")
}

// opensBlock reports whether a brace is the next thing after the name, on its line or a later one.
func (s *site) opensBlock() bool {
	rest := s.text[s.end:min(len(s.text), s.end+lineReach)]
	if s.endsLine() {
		rest = rest[strings.IndexAny(rest, "\r\n")+1:]
	}
	return strings.HasPrefix(strings.TrimLeft(rest, " \t\r\n"), "{")
}

// hasBody reports whether the parameters after the name are followed by a body.
func (s *site) hasBody() bool {
	rest := s.text[s.end:min(len(s.text), s.end+signatureReach)]
	depth := 0
	for at := range len(rest) {
		switch rest[at] {
		case '(':
			depth++
		case ')':
			depth--
		case '{':
			if depth == 0 {
				return true
			}
		case '=':
			if depth == 0 && strings.HasPrefix(rest[at:], "=>") {
				return true
			}
		case ';', '}':
			if depth == 0 {
				return false
			}
		}
		if depth < 0 {
			return false
		}
	}
	return false
}

// functionKind tells the definition of a function from its prototype.
func (s *site) functionKind() kind {
	if s.hasBody() {
		return primary
	}
	return declaration
}

// variableKind tells by its block what a variable is. types are the words that open a type.
func (s *site) variableKind(types set) kind {
	if s.line.indent == 0 {
		return global
	}
	if opensType(s.header().text, types) {
		return member
	}
	return local
}

// opensType reports whether a header is that of a type, and not of a function or a value of that type.
func opensType(header string, types set) bool {
	return types.hasWordOf(header) && !strings.ContainsAny(header, "()=")
}
