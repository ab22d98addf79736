package rank

import "strings"

// The rules for Rust, Kotlin and Swift, where a keyword comes before most names that are defined.

var (
	rustTypes = setOf("struct union")
	enums     = setOf("enum")
)

func rustKind(s *site) kind {
	rest, keyword := cutLastWord(s.before)
	if keyword == "mut" {
		rest, keyword = cutLastWord(rest)
	}
	switch keyword {
	case "fn":
		return s.functionKind()
	case "struct", "enum", "union", "trait", "type", "mod":
		return primary
	case "const", "static":
		if startsWithAny(s.after, ":") && !endsWithAny(rest, "*'<,") {
			return global
		}
	case "let":
		return local
	}
	switch {
	case s.before == "macro_rules!":
		return primary
	case s.before != "" && s.before != "pub" && s.before != "pub(crate)" || strings.HasPrefix(s.after, "::"):
		return use
	case opensType(s.header().text, enums):
		return global
	case startsWithAny(s.after, ":") && opensType(s.header().text, rustTypes):
		return member
	}
	return use
}

var kotlinTypes = setOf("class interface object typealias")

func kotlinKind(s *site) kind {
	keyword := lastWord(s.before)
	_, receiver, isFunction := strings.Cut(s.before, "fun ")
	switch {
	case keyword == "fun" || kotlinTypes[keyword]:
		return primary
	case isFunction && endsWithAny(receiver, ".>") && !strings.Contains(receiver, "(") && startsWithAny(s.after, "("):
		return primary
	case keyword == "val" || keyword == "var":
		if kotlinTypes.hasWordOf(s.before) || kotlinTypes.hasWordOf(s.header().text) {
			return member
		}
		return s.variableKind(nil)
	case s.before == "" && enums.hasWordOf(s.header().text) || isInEnumOnOneLine(s.before):
		return global
	}
	return use
}

var swiftTypes = setOf("class struct enum protocol actor typealias associatedtype extension")

func swiftKind(s *site) kind {
	keyword := lastWord(withoutEarlierNames(s.before))
	switch {
	case keyword == "func" && firstWord(s.header().text) == "protocol" || keyword == "extension":
		return declaration
	case keyword == "func" || swiftTypes[keyword]:
		return primary
	case keyword == "let" || keyword == "var":
		return s.variableKind(swiftTypes)
	case keyword == "case" && opensType(s.header().text, enums):
		return global
	}
	return use
}
