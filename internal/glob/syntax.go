package glob

import (
	"strings"

	"findls/internal/fault"
)

var (
	// escapeBrackets leaves only * and ? special. Those match themselves as they are.
	escapeBrackets = strings.NewReplacer(`\`, `\\`, `[`, `\[`, `]`, `\]`, `{`, `\{`, `}`, `\}`)
	escapeStars    = strings.NewReplacer(`*`, `\*`, `?`, `\?`)
)

func escape(name string) string { return escapeStars.Replace(escapeBrackets.Replace(name)) }

func unescape(text string) string {
	var plain strings.Builder
	for at := 0; at < len(text); at++ {
		if text[at] == '\\' && at+1 < len(text) {
			at++
		}
		plain.WriteByte(text[at])
	}
	return plain.String()
}

// tokenEnd returns the end of the escape, class or single byte that starts at an offset.
func tokenEnd(text string, at int) int {
	switch text[at] {
	case '\\':
		return min(at+2, len(text))
	case '[':
		end := at + 1
		if end < len(text) && (text[end] == '!' || text[end] == '^') {
			end++
		}
		for first := end; end < len(text); end++ {
			if text[end] == '\\' {
				end++
			} else if text[end] == ']' && end > first {
				return end + 1
			}
		}
	}
	return at + 1
}

// expandBraces returns a pattern for each way to choose in the braces of a text.
func expandBraces(text string) (expanded []string, err error) {
	const longText = 1024 // counts as one alternative more, which bounds memory too
	pending, count := []string{text}, 0
	for len(pending) > 0 {
		last := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		before, options, after := cutBraces(last)
		if options == nil {
			expanded = append(expanded, last)
		}
		for _, option := range readings(options, after) {
			next := before + option + after
			count += 1 + len(next)/longText
			if err := fault.GlobAlternativesLimit.Check(count); err != nil {
				return nil, err
			}
			pending = append(pending, next)
		}
	}
	return expanded, nil
}

// cutBraces splits a text around its first braces. With none, options is nil.
func cutBraces(text string) (before string, options []string, after string) {
	depth, start := 0, 0
	for at := 0; at < len(text); at = tokenEnd(text, at) {
		switch {
		case text[at] == '{':
			if depth == 0 {
				before = text[:at]
				start = at + 1
			}
			depth++
		case text[at] == ',' && depth == 1:
			options = append(options, text[start:at])
			start = at + 1
		case text[at] == '}' && depth == 1:
			return before, append(options, text[start:at]), text[at+1:]
		case text[at] == '}':
			depth--
		}
	}
	return text, nil, ""
}

// readings adds to the options in a pair of braces what else they may mean.
func readings(options []string, after string) (all []string) {
	if len(options) == 1 { // it offers no choice, so it may be part of a name, as in {{project}}
		return []string{options[0], `\{` + options[0] + `\}`}
	}
	endsName := after == "" || after[0] == '/'
	for _, option := range options {
		trimmed := strings.TrimLeft(option, " ")
		if endsName && !strings.HasSuffix(trimmed, `\ `) {
			trimmed = strings.TrimRight(trimmed, " ")
		}
		all = append(all, option)
		if trimmed != option {
			all = append(all, trimmed)
		}
	}
	return all
}
