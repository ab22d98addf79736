package lexical

import (
	"bytes"
	"strings"

	"findls/internal/lines"
)

// An extent finds where a region ends, given where it starts and its delimiter.
type extent func(text []byte, start int, delimiter string) (end int)

// untilLine ends a region just after its delimiter, on the first line that starts with
// that. The bytes in indent may come before the delimiter. After it the line must end,
// or go on with one of the bytes in suffixes.
func untilLine(indent, suffixes string) extent {
	return func(text []byte, start int, delimiter string) int {
		for at := start; at < len(text); at = lines.Next(text, at) {
			line := text[at:lines.End(text, at)]
			rest, ok := bytes.CutPrefix(bytes.TrimLeft(line, indent), []byte(delimiter))
			if ok && (len(rest) == 0 || strings.IndexByte(suffixes, rest[0]) >= 0) {
				return at + len(line) - len(rest)
			}
		}
		return len(text)
	}
}

// throughLine ends a region with the first line that starts with a mark.
func throughLine(mark string) extent {
	return func(text []byte, start int, _ string) int {
		return lines.End(text, untilLine("", " \t")(text, start, mark))
	}
}

func toTheEnd(text []byte, _ int, _ string) int { return len(text) }

// untilTag ends a region before an HTML end tag.
func untilTag(name string) extent {
	return func(text []byte, start int, _ string) int {
		for at := start; ; at += 2 {
			next := bytes.Index(text[at:], []byte("</"))
			if next < 0 {
				return len(text)
			}
			at += next
			if bytes.EqualFold(text[at+2:min(len(text), at+2+len(name))], []byte(name)) {
				return at
			}
		}
	}
}

// indentedBlock ends a YAML block scalar, whose body starts at start. The scalar ends
// before the first line that is indented less than the body, or no more than the
// scalar's key. The first line of the body sets its indentation, unless a digit in the
// header says how much deeper than the key it is.
func indentedBlock(text []byte, start int, digit string) int {
	header := bytes.TrimRight(text[:start], "\r\n")
	header = header[lines.Start(header, len(header)):]
	key := bytes.TrimLeft(header, " -")
	if len(key) > 0 && (key[0] == '|' || key[0] == '>') {
		key = bytes.TrimLeft(header, " ") // an item of a list: the dash is its parent
	}
	least := len(header) - len(key) + 1 // the least indentation of a line of the body
	firstLineDecides := true
	switch {
	case len(key) > 0 && (key[0] == '|' || key[0] == '>'): // its key is on an earlier line
		least = 1
	case digit != "":
		least += int(digit[0] - '1')
		firstLineDecides = false
	}
	for at := start; at < len(text); at = lines.Next(text, at) {
		line := text[at:lines.End(text, at)]
		indent := len(line) - len(bytes.TrimLeft(line, " "))
		switch {
		case indent == len(line): // a blank line ends nothing
		case indent < least:
			return at
		case firstLineDecides:
			least = indent
			firstLineDecides = false
		}
	}
	return len(text)
}
