package chars

import (
	"sync/atomic"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"findls/internal/simd"
)

// AppendSkeleton appends the skeleton of a text to out. The skeleton is the text
// without the differences that some search ignores: characters are decomposed, marks
// are dropped, and case is folded outside ASCII.
//
// Each character is converted by itself. So if a pattern matches in a text under any
// options, the pattern's skeleton occurs in the text's, apart from the case of ASCII
// letters.
func AppendSkeleton(out, text []byte) []byte {
	for len(text) > 0 {
		if text[0] < utf8.RuneSelf {
			plain := simd.ASCIIPrefix(text)
			out = append(out, text[:plain]...)
			text = text[plain:]
			continue
		}
		r, size := utf8.DecodeRune(text)
		out = append(out, skeletonPage(r >> 8)[r&0xFF]...)
		text = text[size:]
	}
	return out
}

// skeletons holds the skeleton of each character, in pages of 256. A page is computed
// when it is first needed, since a workspace uses few scripts.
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
		folded := Fold(part)
		// Iota is dropped too, because ignoring case makes it equal to the mark U+0345.
		if !isMark && folded != 'ι' {
			kept += string(folded)
		}
	}
	return kept
}
