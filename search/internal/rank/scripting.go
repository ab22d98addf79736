package rank

import "strings"

// The rules for Python, Ruby, PHP, Lua and the shell.

func pythonKind(s *site) kind {
	isBound := s.isAssigned() || startsWithAny(s.after, ":") && len(s.after) > 1
	switch {
	case s.before == "def" || s.before == "async def" || s.before == "class":
		if strings.HasSuffix(s.above(s.line).text, "overload") {
			return declaration
		}
		return primary
	case s.before == "self." && isBound:
		if strings.HasPrefix(pythonScope(s), "def __init__") {
			return member
		}
		return local
	case withoutEarlierNames(s.before) != "" || endsWithAny(s.after, ","):
		return use
	case !isBound && (!startsWithAny(s.after, ",") || !strings.Contains(s.after, " = ")):
		return use
	}
	switch firstWord(pythonScope(s)) {
	case "":
		return global
	case "class":
		return member
	case "def", "async":
		return local
	}
	return use // an argument, or a key
}

var pythonBranches = setOf("if elif else try except finally with for while")

// pythonScope returns the nearest header that is not that of a branch or a loop.
func pythonScope(s *site) string {
	header := s.header()
	for pythonBranches[firstWord(header.text)] {
		header = s.headerOf(header)
	}
	if startsWithAny(header.text, ")") {
		return "def" // the end of a long signature
	}
	return header.text
}

func rubyKind(s *site) kind {
	first := firstWord(s.before)
	switch {
	case lastWord(s.before) == "def" || s.before == "def self." || s.before == "class" || s.before == "module":
		return primary
	case (first == "class" || first == "module") && strings.HasSuffix(s.before, "::") && !strings.Contains(s.before, "<"):
		return primary
	case strings.HasPrefix(first, "attr_") && endsWithAny(s.before, ":"):
		return member
	case !s.isAssigned():
		return use
	case s.before == "$" || s.before == "" && (s.line.indent == 0 || 'A' <= s.name[0] && s.name[0] <= 'Z'):
		return global
	case s.before == "" || s.before == "@":
		return local
	}
	return use
}

var phpModifiers = setOf("public private protected static abstract final readonly var")

func phpKind(s *site) kind {
	switch phpModifiers.skip(trimLeft(strings.TrimPrefix(s.before, "<?php"))) {
	case "function", "function &":
		return s.functionKind()
	case "class", "interface", "trait", "enum":
		return primary
	case "const", "case":
		if s.isAssigned() || s.after == ";" {
			return global
		}
	}
	switch {
	case endsWithAny(s.before, "$") && phpModifiers[firstWord(s.before)] && !strings.Contains(s.before, "("):
		return member
	case s.before == "$" && s.isAssigned():
		return s.variableKind(nil)
	}
	return use
}

func luaKind(s *site) kind {
	owner := strings.TrimPrefix(s.before, "local ")
	isFunction := s.isAssigned() && firstWord(trimLeft(s.after[1:])) == "function"
	switch {
	case isFunction || firstWord(owner) == "function" && !strings.Contains(owner, "(") && startsWithAny(s.after, "("):
		return primary
	case strings.Contains(s.after, "require"):
		return use
	case withoutEarlierNames(s.before) == "local":
		return s.variableKind(nil)
	case s.isAssigned() && s.line.indent == 0:
		return global
	case s.isAssigned() && s.before == "" && endsWithAny(s.header().text, "{"):
		return local
	}
	return use
}

var shellDeclarers = setOf("export readonly declare typeset alias")

func shellKind(s *site) kind {
	switch {
	case s.before == "function" || s.before == "" && strings.HasPrefix(s.after, "()"):
		return primary
	case !s.isAssigned() || endsWithAny(s.before, "$"):
		return use
	case s.before == "" && s.line.indent == 0 || shellDeclarers[firstWord(s.before)]:
		return global
	case s.before == "" || firstWord(s.before) == "local":
		return local
	}
	return use
}
