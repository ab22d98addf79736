package rank

import "strings"

// The rules for SQL, style sheets, markup and files of data.

var sqlObjects = setOf("table view function procedure index trigger type sequence schema domain database exists column")

func sqlKind(s *site) kind {
	before := strings.ToLower(strings.TrimRight(s.before, "\"`["))
	if qualifier, ok := strings.CutSuffix(before, "."); ok {
		before, _ = cutLastWord(qualifier)
	}
	before = trimRight(before)
	switch {
	case firstWord(before) == "create" && sqlObjects[lastWord(before)]:
		return primary
	case strings.HasSuffix(before, "add column"):
		return member
	case before == "" && createsTable(strings.ToLower(s.header().text)), createsTable(before) && endsWithAny(before, "(,"):
		return member
	}
	return use
}

func createsTable(text string) bool {
	return firstWord(text) == "create" && strings.Contains(text, " table ") && !strings.Contains(text, " as")
}

func styleKind(s *site) kind {
	isVariable := s.before == "$" || s.before == "@" || strings.HasPrefix(s.name, "--") && !endsWithAny(s.before, "(")
	switch {
	case isVariable && startsWithAny(s.after, ":"):
		return global
	case s.before == "@mixin" || s.before == "@function" || s.before == "@keyframes":
		return primary
	case !endsWithAny(s.before, ".#%") || strings.Contains(s.before, ": ") || startsWithAny(s.before, "@"):
		return use
	case len(s.before) == 1 && (s.opensBlock() || s.after == ","):
		return primary
	case strings.Contains(s.after, "{") || endsWithAny(s.after, ",") || s.opensBlock():
		return member // a part of a longer selector
	}
	return use
}

// pageKind judges the scripts and styles of a page.
func pageKind(s *site) kind { return max(javaScriptKind(s), styleKind(s)) }

// attributeKind judges the value of an attribute.
func attributeKind(s *site) kind {
	if !endsWithAny(s.before, `"'`) || !startsWithAny(s.after, `"'`) {
		return use
	}
	switch lastWord(strings.TrimRight(s.before, `"'= `)) {
	case "id":
		return global
	case "name":
		return member
	}
	return use
}

// keyKind has the rules for JSON and YAML.
func keyKind(s *site) kind {
	before := trimRight(strings.TrimRight(s.before, `"'`))
	after := trimLeft(strings.TrimLeft(s.after, `"'`))
	isKey := startsWithAny(after, ":") && (before == "" || before == "-" || endsWithAny(before, "{,"))
	if isKey || endsWithAny(s.before, "&") && s.text[s.end-len(s.name)-1] == '&' {
		return member
	}
	return use
}

func tomlKind(s *site) kind {
	after := trimLeft(strings.TrimLeft(s.after, `"'`))
	isTable := startsWithAny(s.before, "[") && s.line.indent == 0 && startsWithAny(after, "]")
	if isTable || startsWithAny(after, "=") && !strings.Contains(s.before, "=") {
		return member
	}
	return use
}
