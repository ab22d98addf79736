package literal

import (
	"maps"
	"strings"
	"sync"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"findls/internal/chars"
	"findls/search/internal/respell"
)

var lineBreaks = strings.NewReplacer("\r\n", "\n", "\r", "\n")

// canonical spells text decomposed, with LF for a line break, and without
// whatever the options ignore.
func (o Options) canonical(text string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case o.IgnoreAccents && chars.IsAccent(r):
			return -1
		case o.IgnoreCase:
			return chars.Fold(r)
		}
		return r
	}, decompose(lineBreaks.Replace(text)))
}

// decompose is NFD, less the joiner that package norm adds to a run of over 30 marks.
func decompose(text string) string {
	const joiner = "\u034f"
	parts := strings.Split(text, joiner)
	for i, part := range parts {
		parts[i] = strings.ReplaceAll(norm.NFD.String(part), joiner, "")
	}
	return strings.Join(parts, joiner)
}

// otherSpellings maps whatever else could spell a part of the pattern to its
// canonical spelling. The case of ASCII letters is left to the matcher.
func (o Options) otherSpellings(pattern, canonical string) map[string]string {
	s := spellings{Options: o, rules: map[string]string{}, seen: map[string]bool{}}
	if strings.Contains(canonical, "\n") {
		maps.Copy(s.rules, respell.LineBreakRules())
	}
	alphabet := map[rune]bool{}
	for _, r := range canonical {
		if !alphabet[r] {
			alphabet[r] = true
			s.add(string(r))
		}
	}
	s.addClusters(pattern)
	s.addClusters(canonical)
	if o.IgnoreAccents {
		for _, letter := range accented() {
			if base, _ := utf8.DecodeRuneInString(letter.bare); letter.bare == "" || alphabet[base] || o.IgnoreCase && alphabet[letter.folded] {
				s.add(string(letter.rune))
			}
		}
	}
	return s.rules
}

type spellings struct {
	Options
	rules map[string]string
	seen  map[string]bool // clusters
}

// addClusters covers each letter with its marks: as it was typed, and composed
// in full or in part.
func (s *spellings) addClusters(text string) {
	for text != "" {
		size := max(1, norm.NFC.NextBoundaryInString(text, true))
		cluster := text[:size]
		if text = text[size:]; size == 1 || s.seen[cluster] {
			continue
		}
		s.seen[cluster] = true
		s.addWhole(cluster)
		decomposed := decompose(cluster)
		for at, r := range decomposed {
			end := at + utf8.RuneLen(r)
			s.addWhole(norm.NFC.String(decomposed[:end]) + decomposed[end:])
		}
	}
}

// addWhole covers one spelling of a cluster. Respelling a character at a time
// does, unless that leaves the marks in another order.
func (s *spellings) addWhole(cluster string) {
	var piecewise strings.Builder
	for _, r := range cluster {
		s.add(string(r))
		piecewise.WriteString(s.canonical(string(r)))
	}
	if piecewise.String() != s.canonical(cluster) {
		s.add(cluster)
	}
}

// add covers a piece of text, with its first character in every case that counts.
func (s *spellings) add(piece string) {
	first, size := utf8.DecodeRuneInString(piece)
	cases := []rune{first}
	if s.IgnoreCase {
		cases = chars.Cases(first)
	}
	for _, c := range cases {
		from := string(c) + piece[size:]
		if to := s.canonical(from); len(from) > 1 && from != to {
			s.rules[from] = to
		}
	}
}

type accentedLetter struct {
	rune   rune
	bare   string // without its accents; empty for an accent alone
	folded rune   // the first of bare, folded
}

// accented lists the characters that are accents or have some.
var accented = sync.OnceValue(func() (letters []accentedLetter) {
	const last = 0x1FFFF // the planes above hold ideographs and tags
	var buffer [utf8.UTFMax]byte
	for r := rune(utf8.RuneSelf); r <= last; r++ {
		decomposed := norm.NFD.Properties(utf8.AppendRune(buffer[:0], r)).Decomposition()
		if chars.IsAccent(r) || strings.ContainsFunc(string(decomposed), chars.IsAccent) {
			bare := Options{IgnoreAccents: true}.canonical(string(r))
			base, _ := utf8.DecodeRuneInString(bare)
			letters = append(letters, accentedLetter{r, bare, chars.Fold(base)})
		}
	}
	return letters
})
