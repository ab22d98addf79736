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
	return o.WithoutIgnored(decompose(lineBreaks.Replace(text)))
}

// WithoutIgnored takes a decomposed text. It drops the accents and folds the case, if the options ignore those.
func (o Options) WithoutIgnored(decomposed string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case o.IgnoreAccents && chars.IsAccent(r):
			return -1
		case o.IgnoreCase:
			return chars.Fold(r)
		}
		return r
	}, decomposed)
}

// decompose returns Unicode normalization form D. Package norm inserts a joiner into
// any run of over 30 marks, so this takes those out again, and keeps only the joiners
// that the text had.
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
	s := spellings{options: o, rules: map[string]string{}, seen: map[string]bool{}}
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
			base, _ := utf8.DecodeRuneInString(letter.bare)
			baseInPattern := alphabet[base] || o.IgnoreCase && alphabet[letter.folded]
			if letter.bare == "" || baseInPattern {
				s.add(string(letter.rune))
			}
		}
	}
	return s.rules
}

// spellings collects the rules for one pattern.
type spellings struct {
	options Options
	rules   map[string]string // the canonical spelling of each other spelling
	seen    map[string]bool   // the clusters that have their rules already
}

// addClusters adds rules for each cluster of a text. A cluster is a letter with the
// marks that follow it. It may be spelled as it was typed, or with any number of its
// first marks composed into the letter.
func (s *spellings) addClusters(text string) {
	for text != "" {
		size := max(1, norm.NFC.NextBoundaryInString(text, true))
		cluster := text[:size]
		text = text[size:]
		if size == 1 || s.seen[cluster] {
			continue
		}
		s.seen[cluster] = true
		s.addCluster(cluster)
		decomposed := decompose(cluster)
		for at, r := range decomposed {
			end := at + utf8.RuneLen(r)
			s.addCluster(norm.NFC.String(decomposed[:end]) + decomposed[end:])
		}
	}
}

// addCluster adds rules for one spelling of a cluster. A rule for each of its
// characters is usually enough. If those would leave the marks in another order than
// the canonical one, the cluster gets a rule of its own.
func (s *spellings) addCluster(cluster string) {
	var piecewise strings.Builder
	for _, r := range cluster {
		s.add(string(r))
		piecewise.WriteString(s.options.canonical(string(r)))
	}
	if piecewise.String() != s.options.canonical(cluster) {
		s.add(cluster)
	}
}

// add adds the rule for a piece of text. If case is ignored, it adds one for each case
// of the first character.
func (s *spellings) add(piece string) {
	first, size := utf8.DecodeRuneInString(piece)
	cases := []rune{first}
	if s.options.IgnoreCase {
		cases = chars.Cases(first)
	}
	for _, c := range cases {
		from := string(c) + piece[size:]
		to := s.options.canonical(from)
		if len(from) > 1 && from != to { // the matcher sees to the case of an ASCII letter
			s.rules[from] = to
		}
	}
}

type accentedLetter struct {
	rune   rune
	bare   string // the letter without its accents; empty for an accent alone
	folded rune   // the first character of bare, with its case folded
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
