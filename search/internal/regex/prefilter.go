package regex

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"findls/internal/chars"
	"findls/internal/simd"
	"findls/matchers"
	"findls/search/internal/respell"
)

const (
	// maxSieve is the most strings for which the sieve's eight buckets still rule out most places.
	maxSieve = 64
	// A rate is the share of a text's positions at which a string occurs. Above maxRate, which
	// is about once in every line, a prefilter costs more than it saves.
	maxRate = 0.03
	// Above commonRate a screen is likely to be faster than a prefilter.
	commonRate = 0.002
)

// A prefilter finds something that every match needs, far faster than a DFA
// steps. With no strings, that is any character outside ASCII.
type prefilter struct {
	strings    [][]byte
	ignoreCase bool
	// rules respell a text as the strings are spelled: its letters outside ASCII if
	// case is ignored, and its line breaks. asciiRules are enough for an ASCII text.
	rules, asciiRules *respell.Rules
	nonASCII          bool
	common            bool // its strings are expected every few lines

	algorithm matchers.Algorithm // for one string
	matcher   matchers.Matcher
	sieve     *simd.Sieve // for several
}

func newPrefilter(n needs) *prefilter {
	p := &prefilter{ignoreCase: n.ignoreCase, nonASCII: n.nonASCII}
	for _, c := range n.choices {
		if len(c) <= maxSieve && c.rate(n.ignoreCase) <= maxRate {
			p.prepare(c, n.exactBreaks)
			// Only for single bytes is the estimate good enough to do without a trial.
			p.common = len(c[0]) == 1 && c.rate(n.ignoreCase) > commonRate
			return p
		}
	}
	if n.nonASCII {
		return p
	}
	return nil
}

func (p *prefilter) prepare(c choice, exactBreaks bool) {
	spellings := map[string]string{}
	if !exactBreaks && slices.ContainsFunc(c, func(s string) bool { return strings.Contains(s, "\n") }) {
		spellings = respell.LineBreakRules()
	}
	p.asciiRules = respell.New(spellings)
	for _, s := range c {
		p.strings = append(p.strings, []byte(s))
		for _, r := range s {
			for _, other := range chars.Cases(r)[1:] {
				if p.ignoreCase && isNonASCII(other) {
					spellings[string(other)] = string(r)
				}
			}
		}
	}
	p.rules = respell.New(spellings)
	if len(c) > 1 {
		p.sieve = simd.NewSieve(p.strings, p.ignoreCase)
		return
	}
	p.algorithm, _ = matchers.Choose(p.strings[0], p.ignoreCase)
	p.matcher, _ = matchers.New(p.algorithm, p.strings[0], p.ignoreCase) // the string is not empty
}

func (p *prefilter) describe() string {
	switch {
	case p.matcher != nil:
		return fmt.Sprintf("where %s finds %.60q", p.algorithm, p.strings[0])
	case p.sieve != nil:
		return fmt.Sprintf("where a vector sieve finds one of %.60q", p.strings)
	}
	return "that are not all ASCII"
}

// A filter is the state of a prefilter in one text. A hit is a place where it finds what it looks for.
type filter struct {
	*prefilter
	respelled respell.Text
	cannotHit bool // the text is ASCII, and a match is not
	hit       int
	onHit     func(shift int) matchers.Verdict
}

func (f *filter) reset(text []byte, ascii bool) {
	f.cannotHit = ascii && f.nonASCII
	if ascii {
		f.asciiRules.Apply(&f.respelled, text)
	} else {
		f.rules.Apply(&f.respelled, text)
	}
	if f.onHit == nil {
		f.onHit = func(shift int) matchers.Verdict {
			f.hit = shift
			return matchers.Stop
		}
	}
}

// next returns the offset of the first hit from one on, or -1.
func (f *filter) next(from int) int {
	from = f.respelled.Respelled(from)
	text := f.respelled.Bytes[from:]
	f.hit = -1
	switch {
	case f.cannotHit:
	case f.matcher != nil:
		f.matcher.Scan(text, f.onHit)
	case f.sieve != nil:
		f.hit = f.sieve.Next(text, 0)
		for f.hit >= 0 && !f.startsWithOne(text[f.hit:]) {
			f.hit = f.sieve.Next(text, f.hit+1)
		}
	default:
		if plain := simd.ASCIIPrefix(text); plain < len(text) {
			f.hit = plain
		}
	}
	if f.hit < 0 {
		return -1
	}
	original, _ := f.respelled.Original(from + f.hit) // characters are respelled one for one
	return original
}

func (f *filter) startsWithOne(text []byte) bool {
	for _, s := range f.strings {
		if len(s) <= len(text) && s[0]|0x20 == text[0]|0x20 &&
			(string(s) == string(text[:len(s)]) || f.ignoreCase && bytes.EqualFold(s, text[:len(s)])) {
			return true
		}
	}
	return false
}
