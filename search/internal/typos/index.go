package typos

import (
	"slices"
	"strings"

	"findls/index"
	"findls/internal/lines"
	"findls/search/internal/literal"
)

// maxPlaces is about how many places for a typo the index is asked about. The size of
// the query grows with its square, so a longer pattern has several characters to a place.
const maxPlaces = 24

// indexQuery returns a query that a block meets if it holds a match or, for a pattern
// with line breaks, that some block of the match meets.
func indexQuery(characters []string, maxTypos int, options literal.Options) index.Query {
	contains := index.Contains
	if !options.IgnoreCase && !options.IgnoreAccents {
		contains = containsInCase
	}
	if slices.Contains(characters, "\n") {
		// The lines of a match may lie in different blocks, so only one can be asked for.
		var alternatives []index.Query
		for _, part := range cut(len(characters), maxTypos) {
			alternatives = append(alternatives, contains(lines.Longest(strings.Join(characters[part.start:part.end], ""))))
		}
		return index.Any(alternatives...)
	}
	return withTypos(contains, "", characters, maxTypos, (len(characters)+maxPlaces-1)/maxPlaces)
}

// containsInCase asks for a text in its own case.
func containsInCase(text string) index.Query {
	if !strings.Contains(text, "K") {
		return index.ContainsExactly(text)
	}
	// The Kelvin sign is another spelling of K, and the index does not record its case.
	return index.Any(index.ContainsExactly(text), index.All(index.Contains(text), index.NonASCII()))
}

// withTypos asks for a known text followed by some characters with typos. It has an
// alternative for each place of the first typo, where a place is step characters. That
// rules out far more blocks than asking for one of a few pieces.
//
// A character that is changed or dropped, or has another added before it, leaves the
// text on both sides of it intact. So those three typos share an alternative.
func withTypos(contains func(string) index.Query, known string, rest []string, typos, step int) index.Query {
	if typos == 0 || len(rest) == 0 {
		return contains(known + strings.Join(rest, ""))
	}
	var alternatives []index.Query
	for at := 0; at < len(rest); at += step {
		before := known + strings.Join(rest[:at], "")
		end := at + step
		switch {
		case step > 1:
			end++ // a swap may reach into the next place
		case at+1 < len(rest):
			alternatives = append(alternatives, withTypos(contains, before+rest[at+1]+rest[at], rest[at+2:], typos-1, step))
		}
		after := withTypos(contains, "", rest[min(end, len(rest)):], typos-1, step)
		alternatives = append(alternatives, index.All(contains(before), after))
	}
	return index.Any(alternatives...)
}
