package search

import (
	"context"

	"findls/internal/chars"
	"findls/internal/fault"
	"findls/workspace"
	"findls/workspace/rope"
)

// Occurrences returns the query for the word at or just before a position. Its
// pattern is empty off a word.
func Occurrences(ctx context.Context, snapshot workspace.Snapshot, uri string, at rope.Position) (Query, error) {
	text, offset, err := locate(ctx, snapshot, uri, at)
	if err != nil {
		return Query{}, err
	}
	// Look close by first: the line may be megabytes long.
	for reach := 256; ; reach *= 16 {
		from, to := max(0, offset-reach), min(text.Len(), offset+reach)
		if word := chars.WordAt(text.Bytes(from, to, nil), offset-from); len(word) < reach/2 || len(word) > fault.PatternLimit.Max {
			return Query{Pattern: string(word), WholeWord: true}, nil
		}
	}
}

func locate(ctx context.Context, snapshot workspace.Snapshot, uri string, at rope.Position) (text rope.Rope, offset int, err error) {
	if text, _, err = snapshot.Text(ctx, uri); err != nil {
		return text, 0, fault.Invalid("textDocument.uri", "%s cannot be searched: %v", uri, err)
	}
	offset, _ = text.Offset(at, snapshot.Encoding)
	return text, offset, nil
}

// A Step asks for the match next to a position.
type Step struct {
	URI      string
	At       rope.Position
	Query    Query
	Backward bool
	Range    *rope.Range
	Clip     bool // as in a Scope
}

// A Neighbor is the match that a Step leads to.
type Neighbor struct {
	Range        rope.Range
	Index, Total int // Index counts from 1
	Wrapped      bool
}

// Next returns the first match that starts at or after a position or, backward,
// the last that starts before it. It wraps around, and gives nil if there is none.
func Next(ctx context.Context, snapshot workspace.Snapshot, step Step) (*Neighbor, error) {
	text, offset, err := locate(ctx, snapshot, step.URI, step.At)
	if err != nil {
		return nil, err
	}
	at := text.Position(offset, snapshot.Encoding)
	var first, last, before, after Neighbor
	request := Request{Query: step.Query, Scope: workspace.Scope{URIs: []string{step.URI}, Range: step.Range, Clip: step.Clip}}
	summary, err := Find(ctx, snapshot, request, func(files []File) error {
		for _, file := range files {
			for i := range file.Matches {
				if last = (Neighbor{Range: file.Matches[i].Range, Index: last.Index + 1}); last.Index == 1 {
					first = last
				}
				if last.Range.Start.Before(at) {
					before = last
				} else if after.Index == 0 {
					after = last
				}
			}
		}
		return nil
	})
	if err != nil || summary.Count == 0 {
		return nil, err
	}
	next, around := after, first
	if step.Backward {
		next, around = before, last
	}
	if next.Index == 0 {
		next, next.Wrapped = around, true
	}
	next.Total = summary.Count
	return &next, nil
}
