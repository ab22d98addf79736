package chars

import (
	"sync/atomic"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"findls/internal/simd"
)

// AppendSkeleton appends what is left of text when all is taken away that some
// search ignores: composition, marks, and case outside ASCII. It works a
// character at a time, so if a pattern matches in a text under any options, the
// pattern's skeleton is part of the text's, but for ASCII case.
func AppendSkeleton(out, text []byte) []byte {
	for len(text) > 0 {
		if text[0] < utf8.RuneSelf {
			plain := simd.ASCIIPrefix(text)
			out, text = append(out, text[:plain]...), text[plain:]
			continue
		}
		r, size := utf8.DecodeRune(text)
		out, text = append(out, skeletonPage(r >> 8)[r&0xFF]...), text[size:]
	}
	return out
}

// skeletons is filled a page at a time: a workspace uses few scripts.
var skeletons [unicode.MaxRune>>8 + 1]atomic.Pointer[[256]string]

func skeletonPage(number rune) *[256]string {
	page := skeletons[number].Load()
	if page == nil {
		page = new([256]string)
		for low := range page {
			page[low] = skeleton(number<<8 | rune(low))
		}
		skeletons[number].Store(page)
	}
	return page
}

func skeleton(r rune) (kept string) {
	for _, part := range norm.NFD.String(string(r)) {
		isMark := IsAccent(part) || norm.NFD.PropertiesString(string(part)).CCC() != 0
		// Iota goes too, because it is a case of the mark U+0345.
		if part = Fold(part); !isMark && part != 'ι' {
			kept += string(part)
		}
	}
	return kept
}
