package lexical

import "strings"

// The regions that many languages share, and ways to vary them.

var (
	slashComment = lineComment("//")
	hashComment  = lineComment("#")
	starComment  = region{class: Comment, open: "/*", close: "*/"}
	nestedStar   = region{class: Comment, open: "/*", close: "*/", nest: "/*"}
	doubleQuoted = quoted(`"`).onOneLine()
	singleQuoted = quoted(`'`).onOneLine()
	dollarBraces = interpolation("${", "}")
)

func lineComment(open string) region { return region{class: Comment, open: open, oneLine: true} }

// raw is a string with no escapes.
func raw(quote string) region { return region{class: String, open: quote, close: quote} }

// quoted is a string with backslash escapes.
func quoted(quote string) region {
	return region{class: String, open: quote, close: quote, escape: '\\'}
}

// interpolation is code inside a string, such as ${x}. Its opening ends in a bracket,
// and further brackets of that kind nest inside it.
func interpolation(open, closer string) region {
	return region{class: Code, open: open, close: closer, nest: open[len(open)-1:], holdsCode: true}
}

// formatField is an interpolation that may end in a format, as in {x:'>#10x}. In the
// format, quotes and comment marks open nothing. A colon inside brackets starts no
// format.
func formatField(open, closer string) region {
	format := region{class: Code, open: ":", close: "}", nest: "{", leavesClose: true, oneLine: true}
	return interpolation(open, closer).holding(interpolation("(", ")"), interpolation("[", "]"), interpolation("{", "}"), format)
}

// token is a region that consists of its opening alone: what the pattern matches, or
// else open. It keeps that text from opening or closing anything else.
func token(class Class, open, pattern string) region {
	return region{class: class, open: open, pattern: pattern}
}

func (r region) onOneLine() region {
	r.oneLine = true
	return r
}

// withExtraQuotes lets a string end in more quotes than close has, as """a"""" does.
func (r region) withExtraQuotes() region {
	r.closeRepeats = true
	return r
}

// holding sets the regions that may open inside.
func (r region) holding(inner ...region) region {
	r.inner = inner
	return r
}

// only lets the region open only where a condition holds.
func (r region) only(when condition) region {
	r.when = when
	return r
}

// prefixed sets the prefixes, which are given longest first with spaces between them.
// A final space makes the prefix optional.
func (r region) prefixed(prefixes string) region {
	r.prefixes = strings.Split(prefixes, " ")
	return r
}

// hereDocument is a string whose body starts on the line after its opening. The
// pattern's group is the delimiter that end looks for.
func hereDocument(open, pattern string, end extent, inner ...region) region {
	r := region{class: String, open: open, pattern: pattern, nextLine: true, extent: end, inner: inner}
	if inner != nil {
		r.escape = '\\'
	}
	return r
}
