package ignore

import "strings"

// This file matches patterns as git does. Each glob library differs from git somewhere:
// in braces, in a ** next to other characters, or in matching characters and not bytes.

// An outcome is the result of matching. A star tries ever longer runs of text, and two
// kinds of failure tell it to stop early. That keeps the time polynomial.
type outcome int

const (
	matched outcome = iota
	failed
	failedInName     // only an earlier ** can still help, by taking a slash
	failedEverywhere // no earlier star can help
)

// wildmatch matches text from its start against pattern[at:]. Only ** crosses
// a slash.
func wildmatch(pattern string, at int, text string) outcome {
	for at < len(pattern) {
		if pattern[at] == '*' {
			return matchStars(pattern, at, text)
		}
		if text == "" {
			return failedEverywhere
		}
		ok, next := matchByte(pattern, at, text[0])
		if next < 0 {
			return failedEverywhere
		}
		if !ok {
			return failed
		}
		at = next
		text = text[1:]
	}
	if text != "" {
		return failed
	}
	return matched
}

// matchStars is wildmatch for a pattern that has a run of stars at pattern[first].
func matchStars(pattern string, first int, text string) outcome {
	rest := len(pattern) - len(strings.TrimLeft(pattern[first:], "*"))
	after := pattern[rest:]
	// Two or more stars cross slashes only if they are a whole part of the path.
	startsPart := first == 0 || pattern[first-1] == '/'
	endsPart := after == "" || after[0] == '/' || strings.HasPrefix(after, `\/`)
	crossesSlash := rest-first > 1 && startsPart && endsPart
	if crossesSlash && strings.HasPrefix(after, "/") && wildmatch(pattern, rest+1, text) == matched {
		return matched // **/ stood for no folder at all
	}
	for ; ; text = text[1:] {
		result := wildmatch(pattern, rest, text)
		switch {
		case result == matched, result == failedEverywhere, result == failedInName && !crossesSlash:
			return result
		case text == "":
			return failedEverywhere
		case text[0] == '/' && !crossesSlash:
			return failedInName
		}
	}
}

// matchByte matches the element at pattern[at], and returns where the next
// starts, or -1 if this one is malformed.
func matchByte(pattern string, at int, b byte) (ok bool, next int) {
	switch pattern[at] {
	case '?':
		return b != '/', at + 1
	case '[':
		ok, next = matchClass(pattern, at+1, b)
		return ok && b != '/', next
	}
	literal, next := escapedByte(pattern, at)
	return literal == b, next
}

// escapedByte returns the byte at pattern[at], or the one after it if that is a
// backslash. It gives -1 for next if the pattern ends in that backslash.
func escapedByte(pattern string, at int) (b byte, next int) {
	if pattern[at] == '\\' {
		at++
		if at == len(pattern) {
			return 0, -1
		}
	}
	return pattern[at], at + 1
}

// matchClass is matchByte for a class such as [a-z]. It starts after the bracket.
func matchClass(pattern string, at int, b byte) (ok bool, next int) {
	negated := at < len(pattern) && (pattern[at] == '!' || pattern[at] == '^')
	if negated {
		at++
	}
	for first := at; at >= 0 && at < len(pattern); {
		if pattern[at] == ']' && at > first {
			return ok != negated, at + 1
		}
		if name, isNamed := className(pattern[at:]); isNamed {
			ranges, known := namedClasses[name]
			if !known {
				break
			}
			for ; ranges != ""; ranges = ranges[2:] {
				ok = ok || ranges[0] <= b && b <= ranges[1]
			}
			at += len("[::]") + len(name)
			continue
		}
		var low, high byte
		low, at = escapedByte(pattern, at)
		if at >= 0 && at+1 < len(pattern) && pattern[at] == '-' && pattern[at+1] != ']' {
			high, at = escapedByte(pattern, at+1)
		}
		ok = ok || b == low || low <= b && b <= high
	}
	return false, -1
}

// className returns the name of a class such as [:alpha:] at the start of a pattern.
func className(pattern string) (name string, ok bool) {
	name, ok = strings.CutPrefix(pattern, "[:")
	if !ok {
		return "", false
	}
	name, _, closed := strings.Cut(name, "]")
	name, ok = strings.CutSuffix(name, ":")
	return name, ok && closed
}

// namedClasses holds the ends of each class's ranges, in pairs.
var namedClasses = map[string]string{
	"alnum": "09AZaz", "alpha": "AZaz", "blank": "  \t\t", "cntrl": "\x00\x1f\x7f\x7f", "digit": "09", "graph": "!~",
	"lower": "az", "print": " ~", "punct": "!/:@[`{~", "space": "  \t\n\r\r", "upper": "AZ", "xdigit": "09AFaf",
}
