package loose

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// typographic lists what a straight quote or a hyphen matches beside itself.
var typographic = map[rune]string{
	'\'': "‘’‚‛‹›ʼ",
	'"':  "“”„‟«»",
	'-':  "\u2010\u2011\u2012\u2013\u2014\u2015\u2212", // the hyphens, the dashes and the minus sign
}

// A form says how to make a text plain for one pattern. It changes white space, a kind of
// quote or hyphens only if the pattern has some.
type form struct {
	spaces   bool
	straight map[rune]rune // for each quote and hyphen, the straight ones included
	kept     [256]bool     // the bytes that never start anything that changes
}

func newForm(source string) *form {
	f := &form{spaces: strings.ContainsFunc(source, unicode.IsSpace), straight: map[rune]rune{}}
	for straight, others := range typographic {
		if !strings.ContainsRune(source, straight) {
			continue
		}
		for _, r := range others + string(straight) {
			f.straight[r] = straight
		}
	}
	for b := range f.kept {
		isSpace := b < utf8.RuneSelf && f.spaces && unicode.IsSpace(rune(b))
		f.kept[b] = !isSpace && (b < utf8.RuneSelf || !utf8.RuneStart(byte(b)))
	}
	return f
}

func (f *form) isTypographic(mark rune) bool { return f.straight[mark] != mark }

// marks returns the quotes and hyphens of a text.
func (f *form) marks(text []byte) (marks []rune) {
	for _, r := range string(text) {
		if f.straight[r] != 0 {
			marks = append(marks, r)
		}
	}
	return marks
}

// next returns the byte of the plain form for what starts at an offset, and where that ends.
func (f *form) next(text []byte, at int) (plain byte, end int) {
	end = at
	for f.spaces && end < len(text) {
		r, size := utf8.DecodeRune(text[end:])
		if !unicode.IsSpace(r) {
			break
		}
		end += size
	}
	if end > at {
		return ' ', end
	}
	if r, size := utf8.DecodeRune(text[at:]); f.straight[r] != 0 {
		return byte(f.straight[r]), at + size
	}
	return text[at], at + 1
}

// appendPlain appends the plain form of what starts between two offsets, and returns
// where the last of that ends.
func (f *form) appendPlain(out, text []byte, at, stop int) (plain []byte, end int) {
	for at < stop {
		b := text[at]
		if f.kept[b] {
			at++
		} else {
			b, at = f.next(text, at)
		}
		out = append(out, b)
	}
	return out, at
}

// A cursor converts offsets in the plain form, in increasing order, to those in the text.
type cursor struct {
	form            *form
	text            []byte
	plain, original int
}

func (c *cursor) advance(plain int) (original int) {
	for ; c.plain < plain; c.plain++ {
		if c.form.kept[c.text[c.original]] {
			c.original++
		} else {
			_, c.original = c.form.next(c.text, c.original)
		}
	}
	return c.original
}
