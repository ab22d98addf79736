package search

import (
	"context"

	"findls/workspace"
	"findls/workspace/rope"
)

// A Step asks for the match next to a position in one text.
type Step struct {
	URI      string
	At       rope.Position
	Query    Query
	Backward bool
	// Range and Clip limit the search to a part of the text, as they do in a Scope.
	Range *rope.Range
	Clip  bool
}

// A Neighbor is the match that a Step leads to.
type Neighbor struct {
	Range        rope.Range
	Index, Total int  // Index counts from 1
	Wrapped      bool // the step went past one end of the text, and continued from the other end
}

// Next returns the first match that starts at or after a position or, backward,
// the last that starts before it. It wraps around, and gives nil if there is none.
//
// In an open document it keeps the counts of the last few queries, and after an edit
// counts only what has changed. A query that may cross lines, or has Within, is
// searched for in all of the text each time.
func Next(ctx context.Context, snapshot workspace.Snapshot, step Step) (*Neighbor, error) {
	text, offset, err := locate(ctx, snapshot, step.URI, step.At)
	if err != nil {
		return nil, err
	}
	if snapshot.Documents().Get(step.URI) != nil {
		counter, err := newMatchCounter(ctx, text, step.Query)
		if err != nil {
			return nil, err
		}
		if counter != nil {
			return counter.next(snapshot, step, offset)
		}
	}
	return nextBySearch(ctx, snapshot, step, text.Position(offset, snapshot.Positions()))
}

func (s *Step) scope() workspace.Scope {
	return workspace.Scope{URIs: []string{s.URI}, Range: s.Range, Clip: s.Clip}
}

// nextBySearch answers Next by listing every match.
func nextBySearch(ctx context.Context, snapshot workspace.Snapshot, step Step, at rope.Position) (*Neighbor, error) {
	var seen neighbors[rope.Range]
	_, err := Find(ctx, snapshot, Request{Query: step.Query, Scope: step.scope()}, func(files []File) error {
		for _, file := range files {
			for i := range file.Matches {
				place := file.Matches[i].Range
				seen.add(place, 1, place.Start.Before(at))
			}
		}
		return nil
	})
	if err != nil || seen.total == 0 {
		return nil, err
	}
	next, wrapped := seen.pick(step.Backward)
	return &Neighbor{Range: next.place, Index: next.index, Total: seen.total, Wrapped: wrapped}, nil
}

// neighbors are the matches that a Step can lead to: those just before and after a position,
// and the first and last of the text. A Place is where a match is, or a part of the text with several.
type neighbors[Place any] struct {
	total                      int
	first, before, after, last numberedMatch[Place]
}

// A numberedMatch is a match, given by a place that may hold other matches too.
type numberedMatch[Place any] struct {
	place Place
	skip  int // the matches before it in that place
	index int // among all matches, from 1; 0 if there is no such match
}

// add takes the next place in the text. Either all its count matches start before the position, or none does.
func (n *neighbors[Place]) add(place Place, count int, isBefore bool) {
	if count == 0 {
		return
	}
	first := numberedMatch[Place]{place: place, index: n.total + 1}
	n.total += count
	n.last = numberedMatch[Place]{place: place, skip: count - 1, index: n.total}
	if n.first.index == 0 {
		n.first = first
	}
	if isBefore {
		n.before = n.last
	} else if n.after.index == 0 {
		n.after = first
	}
}

// pick returns the match that a step leads to.
func (n *neighbors[Place]) pick(backward bool) (next numberedMatch[Place], wrapped bool) {
	next, afterWrapping := n.after, n.first
	if backward {
		next, afterWrapping = n.before, n.last
	}
	if next.index == 0 {
		return afterWrapping, true
	}
	return next, false
}
