package pattern

import (
	"regexp/syntax"
	"unicode/utf8"

	"findls/internal/chars"
)

// A Side is what assertions need to know of the character next to a place.
type Side uint8

// The sides.
const (
	TextEdge Side = iota // there is no character
	LF
	CR
	WordCharacter
	OtherCharacter
	Sides // the number of sides
)

// SideOf returns the side that a character makes.
func SideOf(r rune) Side {
	switch {
	case r == '\n':
		return LF
	case r == '\r':
		return CR
	case chars.IsWord(r):
		return WordCharacter
	}
	return OtherCharacter
}

var asciiSides = func() (sides [utf8.RuneSelf]Side) {
	for b := range sides {
		sides[b] = SideOf(rune(b))
	}
	return sides
}()

// SideBefore returns the side before an offset.
func SideBefore(text []byte, at int) Side {
	if at == 0 {
		return TextEdge
	}
	if b := text[at-1]; b < utf8.RuneSelf {
		return asciiSides[b]
	}
	r, _ := utf8.DecodeLastRune(text[:at])
	return SideOf(r)
}

// SideAfter returns the side after an offset.
func SideAfter(text []byte, at int) Side {
	if at == len(text) {
		return TextEdge
	}
	if b := text[at]; b < utf8.RuneSelf {
		return asciiSides[b]
	}
	r, _ := utf8.DecodeRune(text[at:])
	return SideOf(r)
}

// Our own assertions, beside those of syntax.EmptyOp.
const (
	EmptyOutsideCRLF = syntax.EmptyNoWordBoundary << 1
	// EmptyWordEdge takes more than two sides to decide, so Between leaves it out.
	EmptyWordEdge = syntax.EmptyNoWordBoundary << 2
)

// Assertions maps each node that is an assertion to its flag.
var Assertions = map[syntax.Op]syntax.EmptyOp{
	syntax.OpBeginLine:      syntax.EmptyBeginLine,
	syntax.OpEndLine:        syntax.EmptyEndLine,
	syntax.OpBeginText:      syntax.EmptyBeginText,
	syntax.OpEndText:        syntax.EmptyEndText,
	syntax.OpWordBoundary:   syntax.EmptyWordBoundary,
	syntax.OpNoWordBoundary: syntax.EmptyNoWordBoundary,
	OpOutsideCRLF:           EmptyOutsideCRLF,
	OpWordEdge:              EmptyWordEdge,
}

// Between returns the assertions that hold between two sides.
func Between(before, after Side) syntax.EmptyOp { return between[before][after] }

var between = func() (table [Sides][Sides]syntax.EmptyOp) {
	for before := range Sides {
		for after := range Sides {
			table[before][after] = decide(before, after)
		}
	}
	return table
}()

func decide(before, after Side) (hold syntax.EmptyOp) {
	insideCRLF := before == CR && after == LF
	startsLine := before <= CR && !insideCRLF
	endsLine := after <= CR && !insideCRLF
	// The nothing after a final line break is no line, and nor is an empty text.
	onLine := !startsLine || after != TextEdge
	wordBoundary := (before == WordCharacter) != (after == WordCharacter)
	for assertion, holds := range map[syntax.EmptyOp]bool{
		syntax.EmptyBeginLine:      startsLine && onLine,
		syntax.EmptyEndLine:        endsLine && onLine,
		syntax.EmptyBeginText:      before == TextEdge,
		syntax.EmptyEndText:        after == TextEdge,
		syntax.EmptyWordBoundary:   wordBoundary,
		syntax.EmptyNoWordBoundary: !wordBoundary,
		EmptyOutsideCRLF:           !insideCRLF,
	} {
		if holds {
			hold |= assertion
		}
	}
	return hold
}
