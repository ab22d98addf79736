package typos

import (
	"slices"
	"strings"

	"findls/index"
	"findls/internal/lines"
)

// maxPlaces is about how many places for a typo the index is asked about. The size of
// the query grows with its square, so a longer pattern has several characters to a place.
const maxPlaces = 16

// indexQuery returns a query that a block meets if it holds a match or, for a pattern
// with line breaks, that some block of the match meets.
func indexQuery(characters []string, maxTypos int) index.Query {
	if slices.Contains(characters, "\n") {
		// The lines of a match may lie in different blocks, so only one can be asked for.
		var alternatives []index.Query
		for _, part := range cut(len(characters), maxTypos) {
			alternatives = append(alternatives, index.Contains(lines.Longest(strings.Join(characters[part.start:part.end], ""))))
		}
		return index.Any(alternatives...)
	}
	return withTypos("", characters, maxTypos, (len(characters)+maxPlaces-1)/maxPlaces)
}

// withTypos asks for a known text followed by some characters with typos. It has an
// alternative for each place of the first typo, where a place is step characters. That
// rules out far more blocks than asking for one of a few pieces.
//
// A character that is changed or dropped, or has another added before it, leaves the
// text on both sides of it intact. So those three typos share an alternative.
func withTypos(known string, rest []string, typos, step int) index.Query {
	if typos == 0 || len(rest) == 0 {
		return index.Contains(known + strings.Join(rest, ""))
	}
	var alternatives []index.Query
	for at := 0; at < len(rest); at += step {
		before := known + strings.Join(rest[:at], "")
		end := at + step
		switch {
		case step > 1:
			end++ // a swap may reach into the next place
		case at+1 < len(rest):
			alternatives = append(alternatives, withTypos(before+rest[at+1]+rest[at], rest[at+2:], typos-1, step))
		}
		after := withTypos("", rest[min(end, len(rest)):], typos-1, step)
		alternatives = append(alternatives, index.All(index.Contains(before), after))
	}
	return index.Any(alternatives...)
}
