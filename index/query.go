package index

import (
	"slices"
	"strconv"
	"strings"

	"findls/internal/simd"
)

// A Query is a condition that every block with a match meets. The zero Query
// is met by all blocks.
type Query struct {
	root node
	// label is only for printing. It does not identify a query: Contains and
	// ContainsExactly print alike, but ask for different grams.
	label string
}

// Contains is met by blocks that may hold a text, which has no line break, in
// any case or spelling.
func Contains(text string) Query { return contains(text, false) }

// ContainsExactly is met by blocks that may hold these very bytes, of which none
// is a line break.
func ContainsExactly(text string) Query {
	// Signatures record the case of ASCII letters only.
	return contains(text, simd.IsASCII([]byte(text)))
}

func contains(text string, matchCase bool) Query {
	grams := gramsOf(text, matchCase)
	if len(grams) == 0 {
		return Query{}
	}
	return Query{root: allOf(grams...), label: strconv.Quote(text)}
}

// NonASCII is met by blocks that hold something other than ASCII.
func NonASCII() Query { return Query{root: flagNonASCII.query(), label: "non-ASCII"} }

// All is met by blocks that meet every one of the queries.
func All(queries ...Query) (all Query) {
	terms, labels := rootsAndLabels(queries)
	return Query{root: and(terms), label: strings.Join(labels, " and ")}
}

// Any is met by blocks that meet one of the queries, of which there must be at least one.
func Any(queries ...Query) Query {
	if slices.ContainsFunc(queries, func(q Query) bool { return !q.Narrows() }) {
		return Query{}
	}
	alternatives, labels := rootsAndLabels(queries)
	label := strings.Join(labels, " or ")
	if len(labels) != 1 {
		label = "(" + label + ")"
	}
	return Query{root: or(alternatives), label: label}
}

// rootsAndLabels returns the trees and the labels of those queries that narrow a search.
// A label that several have is returned once.
func rootsAndLabels(queries []Query) (roots []node, labels []string) {
	roots = make([]node, 0, len(queries))
	printed := make(map[string]bool, len(queries))
	for _, q := range queries {
		if !q.Narrows() {
			continue
		}
		roots = append(roots, q.root)
		if !printed[q.label] {
			printed[q.label] = true
			labels = append(labels, q.label)
		}
	}
	return roots, labels
}

// Narrows reports whether a block can fail the query.
func (q Query) Narrows() bool { return q.root.op != opEvery }

// String describes the query to a person.
func (q Query) String() string {
	if !q.Narrows() {
		return "every block"
	}
	return q.label
}
