// Package respell rewrites the unusual spellings in a text to the usual one, so that a
// matcher needs to look for only one spelling. It can turn a capital Д into д, a
// composed é into e and its accent, or a CRLF into an LF.
//
// A rule replaces one string by another. Applying rules to an original text gives the
// respelled text, with a list of the edits that were made. That list converts offsets
// between the two texts. A vector scan finds where rules may apply, and a text in
// which none does is not copied.
package respell

import (
	"bytes"
	"cmp"
	"slices"
	"sort"
	"unicode/utf8"

	"findls/internal/simd"
)

// LineBreakRules spell every line break as LF.
func LineBreakRules() map[string]string { return map[string]string{"\r\n": "\n", "\r": "\n"} }

// Rules say what to rewrite. They are safe for concurrent use. Nil Rules
// rewrite nothing.
type Rules struct {
	next    func(text []byte, from int) int // finds where a rule may apply, or returns -1
	byFirst map[rune][]rule                 // by the first character that they replace, longest first
}

type rule struct{ from, to []byte }

// New prepares the rules that turn each key into its value.
func New(spellings map[string]string) *Rules {
	if len(spellings) == 0 {
		return nil
	}
	r := &Rules{byFirst: map[rune][]rule{}}
	for from, to := range spellings {
		first, _ := utf8.DecodeRuneInString(from)
		r.byFirst[first] = append(r.byFirst[first], rule{[]byte(from), []byte(to)})
	}
	var starts [][]byte
	for first, rules := range r.byFirst {
		slices.SortFunc(rules, func(a, b rule) int { return cmp.Compare(len(b.from), len(a.from)) })
		starts = append(starts, utf8.AppendRune(nil, first))
	}
	if len(starts) == 1 {
		probe := simd.NewProbe(starts[0], false)
		r.next = probe.Next
	} else {
		r.next = simd.NewSieve(starts, false).Next
	}
	return r
}

// A Text is a respelled text, as Apply leaves it. Passing the same Text to Apply again
// reuses its memory.
type Text struct {
	Bytes  []byte // the original itself if there are no edits, else buffer
	edits  []edit // in the order of the text
	buffer []byte
}

// An edit records one use of a rule. Its replacement is Bytes[start:end], and what it
// replaced ended at originalEnd in the original.
type edit struct{ start, end, originalEnd int }

// Apply rewrites original into t.
func (r *Rules) Apply(t *Text, original []byte) {
	t.Bytes = original
	t.edits = t.edits[:0]
	if r == nil {
		return
	}
	out := t.buffer[:0]
	copied := 0 // out stands for this much of the original
	for at := r.next(original, 0); at >= 0; at = r.next(original, max(at+1, copied)) {
		first, _ := utf8.DecodeRune(original[at:])
		for _, rule := range r.byFirst[first] {
			if !bytes.HasPrefix(original[at:], rule.from) {
				continue
			}
			if copied == 0 {
				out = slices.Grow(out, len(original))
			}
			out = append(out, original[copied:at]...)
			out = append(out, rule.to...)
			copied = at + len(rule.from)
			t.edits = append(t.edits, edit{start: len(out) - len(rule.to), end: len(out), originalEnd: copied})
			break
		}
	}
	if copied > 0 {
		t.buffer = append(out, original[copied:]...)
		t.Bytes = t.buffer
	}
}

// Original converts an offset in Bytes to one in the original. An offset inside a
// replacement has no counterpart, and ok is false. Where a piece of the original was
// deleted, the result is the end of that piece.
func (t *Text) Original(offset int) (original int, ok bool) {
	if len(t.edits) == 0 {
		return offset, true
	}
	next := sort.Search(len(t.edits), func(i int) bool { return t.edits[i].end > offset })
	ok = next == len(t.edits) || t.edits[next].start >= offset
	if next == 0 {
		return offset, ok
	}
	last := t.edits[next-1]
	return last.originalEnd + offset - last.end, ok
}

// Respelled converts an offset in the original, outside any rewritten piece, to
// one in Bytes.
func (t *Text) Respelled(original int) int {
	next := sort.Search(len(t.edits), func(i int) bool { return t.edits[i].originalEnd > original })
	if next == 0 {
		return original
	}
	last := t.edits[next-1]
	return last.end + original - last.originalEnd
}
