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
	dollarBraces = hole("${", "}")
)

func lineComment(open string) region { return region{class: Comment, open: open, oneLine: true} }

// raw is a string with no escapes.
func raw(quote string) region { return region{class: String, open: quote, close: quote} }

// quoted is a string with backslash escapes.
func quoted(quote string) region {
	return region{class: String, open: quote, close: quote, escape: '\\'}
}

// hole is code inside a string. The bracket that ends open nests in it.
func hole(open, closer string) region {
	return region{class: Code, open: open, close: closer, nest: open[len(open)-1:], holdsCode: true}
}

// field is a hole that may end in a format, as in {x:'>#10x}, where quotes and
// comment marks open nothing. A colon inside brackets starts no format.
func field(open, closer string) region {
	format := region{class: Code, open: ":", close: "}", nest: "{", yields: true, oneLine: true}
	return hole(open, closer).holding(hole("(", ")"), hole("[", "]"), hole("{", "}"), format)
}

// token is a region that is all opening: a pattern, or just open.
func token(class Class, open, pattern string) region {
	return region{class: class, open: open, pattern: pattern}
}

func (r region) onOneLine() region {
	r.oneLine = true
	return r
}

func (r region) withExtraQuotes() region {
	r.greedy = true
	return r
}

func (r region) holding(inner ...region) region {
	r.inner = inner
	return r
}

func (r region) only(when condition) region {
	r.when = when
	return r
}

// prefixed takes the prefixes with spaces between, longest first. A final space
// makes them optional.
func (r region) prefixed(prefixes string) region {
	r.prefixes = strings.Split(prefixes, " ")
	return r
}

func hereDocument(open, pattern string, end extent, inner ...region) region {
	r := region{class: String, open: open, pattern: pattern, nextLine: true, extent: end, inner: inner}
	if inner != nil {
		r.escape = '\\'
	}
	return r
}
