package rank

import "strings"

func goKind(s *site) kind {
	before := withoutEarlierNames(s.before)
	switch {
	case before == "func" || isGoReceiver(before) && startsWithAny(s.after, "(["):
		return primary
	case before == "type" || before == "var" || before == "const":
		return goDeclared(before, s.line)
	case isShortDeclaration(s.after):
		return local
	case before != "" || startsWithAny(s.after, ".:{)"):
		return use
	}
	header := s.header()
	opening, _, _ := strings.Cut(header.text, " //")
	switch {
	case opening == "type (" || opening == "var (" || opening == "const (":
		return goDeclared(firstWord(opening), header)
	case strings.HasSuffix(opening, "struct {") && !s.endsLine():
		return member
	case strings.HasSuffix(opening, "interface {") && startsWithAny(s.after, "("):
		return declaration
	}
	return use
}

// goDeclared returns the kind of what a keyword declares on a line.
func goDeclared(keyword string, l line) kind {
	switch {
	case l.indent > 0:
		return local
	case keyword == "type":
		return primary
	}
	return global
}

func isGoReceiver(before string) bool {
	return strings.HasPrefix(before, "func (") && strings.IndexByte(before, ')') == len(before)-1
}

// isShortDeclaration reports whether := follows, perhaps after more names.
func isShortDeclaration(after string) bool {
	for strings.HasPrefix(after, ",") {
		_, after = cutFirstWord(trimLeft(after[1:]))
	}
	return strings.HasPrefix(after, ":=")
}
