package rank

import "strings"

var (
	scriptModifiers = setOf("export default declare abstract async public private protected static readonly override get set accessor")
	scriptTypes     = setOf("class interface type enum")
)

// javaScriptKind has the rules for TypeScript too.
func javaScriptKind(s *site) kind {
	before := trimRight(strings.TrimRight(s.before, "*#$"))
	keyword := scriptModifiers.skip(before)
	switch keyword {
	case "class", "interface", "enum", "const enum", "namespace":
		return primary
	case "type":
		if startsWithAny(s.after, "=<") { // and not in a list of imports
			return primary
		}
	case "const", "let", "var":
		return scriptVariableKind(s)
	case "":
		return scriptMemberKind(s, before != "")
	}
	switch {
	case lastWord(before) == "function":
		return s.functionKind()
	case !s.isAssigned() || !endsWithAny(before, "."):
		return use
	case isScriptFunction(s.after[1:]):
		return primary
	case strings.HasSuffix(before, "exports.") || strings.HasSuffix(before, ".prototype."):
		return declaration
	case before == "this.":
		return local
	}
	return use
}

func scriptVariableKind(s *site) kind {
	switch {
	case strings.Contains(s.after, "require("):
		return use
	case s.line.indent == 0 || firstWord(s.before) == "export":
		return global
	}
	return local
}

// scriptMemberKind judges a name that has at most modifiers before it.
func scriptMemberKind(s *site, hasModifiers bool) kind {
	if firstWord(s.before) == "export" || !s.endsLine() && !startsWithAny(s.after, "(<:?!=;,") {
		return use
	}
	header := s.header().text
	if startsWithAny(header, "}>)") || firstWord(header) == "extends" || firstWord(header) == "implements" {
		header = s.headerStart().text
	}
	keyword := firstWord(scriptModifiers.skip(header))
	inType := scriptTypes[keyword] || strings.Contains(header, "= class")
	switch {
	case keyword == "enum" || strings.Contains(header, "const enum "):
		return global
	case s.endsLine() || startsWithAny(s.after, ","):
		return use
	case startsWithAny(s.after, "(<"):
		if inType || hasModifiers {
			return s.functionKind()
		}
		if strings.HasSuffix(s.after, ") {") && strings.Count(s.after, "(") == 1 {
			return primary // a method of an object
		}
	case inType || hasModifiers:
		return member
	case startsWithAny(s.after, ":") && isScriptFunction(s.after[1:]):
		return declaration
	case startsWithAny(s.after, ":") && endsWithAny(header, "{"):
		return local
	}
	return use
}

// headerStart returns the first line of a header that takes several.
func (s *site) headerStart() line {
	last := s.header()
	l := s.above(last)
	for l.indent > last.indent && last.start-l.start < signatureReach {
		l = s.above(l)
	}
	return l
}

func isScriptFunction(value string) bool {
	value = scriptModifiers.skip(trimLeft(value))
	return firstWord(value) == "function" || startsWithAny(value, "(") && strings.Contains(value, "=>")
}
