package ignore

import "strings"

// The glob libraries all differ from git somewhere: in braces, in ** next to
// other characters, in bytes against characters. This follows git.

type outcome int

const (
	matched outcome = iota
	failed
	// The last two spare outer stars their retries, which keeps matching polynomial.
	failedInName // no longer start within this path component can help
	failedForGood
)

// wildmatch matches text from its start against pattern[at:]. Only ** crosses
// a slash.
func wildmatch(pattern string, at int, text string) outcome {
	for at < len(pattern) {
		if pattern[at] == '*' {
			return matchStars(pattern, at, text)
		}
		if text == "" {
			return failedForGood
		}
		ok, next := matchByte(pattern, at, text[0])
		if next < 0 {
			return failedForGood
		}
		if !ok {
			return failed
		}
		at, text = next, text[1:]
	}
	if text != "" {
		return failed
	}
	return matched
}

func matchStars(pattern string, first int, text string) outcome {
	rest := len(pattern) - len(strings.TrimLeft(pattern[first:], "*"))
	after := pattern[rest:]
	crossesSlash := rest-first > 1 && (first == 0 || pattern[first-1] == '/') &&
		(after == "" || after[0] == '/' || strings.HasPrefix(after, `\/`))
	if crossesSlash && strings.HasPrefix(after, "/") && wildmatch(pattern, rest+1, text) == matched {
		return matched // **/ stood for no folder at all
	}
	for ; ; text = text[1:] {
		result := wildmatch(pattern, rest, text)
		switch {
		case result == matched, result == failedForGood, result == failedInName && !crossesSlash:
			return result
		case text == "":
			return failedForGood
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

func escapedByte(pattern string, at int) (b byte, next int) {
	if pattern[at] == '\\' {
		if at++; at == len(pattern) {
			return 0, -1
		}
	}
	return pattern[at], at + 1
}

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

func className(pattern string) (name string, ok bool) {
	if name, ok = strings.CutPrefix(pattern, "[:"); !ok {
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
