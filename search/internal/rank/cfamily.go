package rank

import "strings"

// The rules for C, C++, Objective-C, C# and Java, where a type and not a keyword
// comes before most names that are defined.

var (
	cTypes      = setOf("struct union enum class interface record namespace protocol implementation concept")
	cEnum       = setOf("enum NS_ENUM NS_OPTIONS")
	cStatements = setOf(`return else goto case new delete throw throws sizeof do await yield import package using
		extends implements instanceof assert is as in co_return co_await`)
	cQualifiers = setOf("static const volatile extern inline typedef struct union enum class public private protected final")
	afterCType  = setOf("extends implements final sealed permits where")
)

func cKind(s *site) kind {
	previous := lastWord(s.before)
	switch {
	case startsWithAny(s.before, "#"):
		return directiveKind(s)
	case s.before == "":
		return cLineStartKind(s)
	case s.before == "using" && s.isAssigned():
		return primary
	case cTypes[previous]:
		return cTagKind(s, previous)
	case startsWithAny(s.before, "}") && startsWithAny(s.after, ";,=[_") && isCType("struct_body"+s.before[1:]):
		return cVariableKind(s) // or the name that a typedef gives
	case startsWithAny(s.before, "+-") && endsWithAny(s.before, ")") && s.line.indent == 0:
		return s.functionKind() // a method of Objective-C
	case strings.HasSuffix(s.before, "(*") && startsWithAny(s.after, ")[") && isCType(trimRight(s.before[:len(s.before)-2])):
		return cVariableKind(s)
	case s.line.indent == 0 && isDefiningMacro(s.before) && startsWithAny(s.after, ",)"):
		return declaration // what a macro does is a guess
	case endsWithAny(s.before, "{,") && isInEnumOnOneLine(s.before):
		return global
	case strings.HasSuffix(s.before, "::"):
		return cQualifiedKind(s)
	case startsWithAny(s.after, "("):
		if isCType(s.before) {
			return s.functionKind()
		}
	case isAfterCVariable(s) && isCType(withoutEarlierNames(s.before)) && cQualifiers.skip(s.before) != "":
		return cVariableKind(s)
	}
	return use
}

func directiveKind(s *site) kind {
	if trimLeft(s.before[1:]) != "define" {
		return use
	}
	if s.after == s.name {
		return declaration // it only announces the constant of an enum
	}
	return primary
}

// cTagKind judges a name after a word such as struct.
func cTagKind(s *site, keyword string) kind {
	switch {
	case s.opensBlock() || afterCType[firstWord(s.after)] || startsWithAny(s.before, "@"):
		return primary
	case startsWithAny(s.after, ":<") && !endsWithAny(s.after, ";") || keyword == "record" && startsWithAny(s.after, "("):
		return primary
	case startsWithAny(s.after, ";") && s.before == keyword:
		return declaration
	}
	return use
}

// cLineStartKind judges a name that starts its line.
func cLineStartKind(s *site) kind {
	isCall := startsWithAny(s.after, "(")
	switch {
	case isCall && s.line.indent == 0:
		if isCType(s.above(s.line).text) {
			return s.functionKind()
		}
		if s.name != strings.ToUpper(s.name) && s.hasBody() {
			return primary
		}
	case isCall && endsWithAny(s.after, ";"):
		return use
	case isCall && s.name != strings.ToUpper(s.name):
		return use
	case isCall || s.endsLine() || startsWithAny(s.after, ",;") || s.isAssigned() && !endsWithAny(s.after, ";"):
		if header := s.header().text; opensType(header, cEnum) || strings.HasPrefix(header, "typedef NS_") {
			return global
		}
	}
	return use
}

// cQualifiedKind judges a name after ::, which is defined only outside functions.
func cQualifiedKind(s *site) kind {
	if s.line.indent > 0 || strings.ContainsAny(s.before, "(=") {
		return use
	}
	if startsWithAny(s.after, "(") {
		return s.functionKind()
	}
	if s.isAssigned() || s.after == ";" {
		return global
	}
	return use
}

func cVariableKind(s *site) kind {
	first := firstWord(s.before)
	switch {
	case first == "extern":
		return declaration
	case first == "typedef":
		return primary
	case first == "public" || first == "private" || first == "protected":
		return member
	case s.line.indent > 0 && endsWithAny(s.after, ",)") && !s.isAssigned():
		return use // a parameter
	}
	return s.variableKind(cTypes)
}

// isAfterCVariable reports whether what follows a name may follow a variable that is being defined.
func isAfterCVariable(s *site) bool {
	after := s.after
	for strings.HasPrefix(after, "__") { // an attribute
		_, after = cutFirstWord(after)
		if startsWithAny(after, "(") {
			return true
		}
	}
	isProperty := startsWithAny(after, "{") || after == "" && s.opensBlock()
	return isProperty || startsWithAny(after, ";,[=:") && !strings.HasPrefix(after, "==") && !strings.HasPrefix(after, "::")
}

// isCType reports whether a text may be a type with its modifiers, and nothing else.
func isCType(text string) bool {
	if firstWord(text) == "" && !startsWithAny(text, "@") {
		return false
	}
	depth := 0 // of angle brackets
	for at := range len(text) {
		b := text[at]
		switch {
		case b == '<':
			depth++
		case b == '>' && depth > 0:
			depth--
		case b == ',' && depth > 0:
		case !isNameByte(b) && !isBlank(b) && strings.IndexByte("*&[]:.?@", b) < 0:
			return false
		}
	}
	isOperand := endsWithAny(text, ".:[") || strings.HasSuffix(text, "&&") || strings.HasSuffix(text, " ?")
	return depth == 0 && !isOperand && !cStatements.hasWordOf(text)
}

// isDefiningMacro is true of texts such as "static DEFINE_MUTEX(".
func isDefiningMacro(before string) bool {
	opening, isOpen := strings.CutSuffix(before, "(")
	rest, macro := cutLastWord(opening)
	return isOpen && macro == strings.ToUpper(macro) && (rest == "static" || strings.Contains(macro, "DEFINE"))
}

func isInEnumOnOneLine(before string) bool {
	header, constants, isOpen := strings.Cut(before, "{")
	return isOpen && opensType(header, cEnum) && !strings.Contains(constants, "}")
}
