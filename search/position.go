package search

import (
	"context"

	"findls/internal/chars"
	"findls/internal/fault"
	"findls/workspace"
	"findls/workspace/rope"
)

// WordAt returns the word at or just before a position, or "" if there is none.
func WordAt(ctx context.Context, snapshot workspace.Snapshot, uri string, at rope.Position) (string, error) {
	text, offset, err := locate(ctx, snapshot, uri, at)
	if err != nil {
		return "", err
	}
	// Look close by first: the line may be megabytes long.
	for reach := 256; ; reach *= 16 {
		from, to := max(0, offset-reach), min(text.Len(), offset+reach)
		word := chars.WordAt(text.Bytes(from, to, nil), offset-from)
		if len(word) < reach/2 || len(word) > fault.PatternLimit.Max {
			return string(word), nil
		}
	}
}

func locate(ctx context.Context, snapshot workspace.Snapshot, uri string, at rope.Position) (text rope.Rope, offset int, err error) {
	text, err = snapshot.Text(ctx, uri)
	if err != nil {
		return text, 0, fault.Invalid("textDocument.uri", "%s cannot be searched: %v", uri, err)
	}
	offset, _ = text.Offset(at, snapshot.Positions())
	return text, offset, nil
}

// A Step asks for the match next to a position in one text.
type Step struct {
	URI      string
	At       rope.Position
	Query    Query
	Backward bool
	// Range and Clip keep it to a part of the text, as they do in a Scope.
	Range *rope.Range
	Clip  bool
}

// A Neighbor is the match that a Step leads to.
type Neighbor struct {
	Range        rope.Range
	Index, Total int  // Index counts from 1
	Wrapped      bool // the step went past the end of the text, and on from the other
}

// Next returns the first match that starts at or after a position or, backward,
// the last that starts before it. It wraps around, and gives nil if there is none.
func Next(ctx context.Context, snapshot workspace.Snapshot, step Step) (*Neighbor, error) {
	text, offset, err := locate(ctx, snapshot, step.URI, step.At)
	if err != nil {
		return nil, err
	}
	seen := neighbors{at: text.Position(offset, snapshot.Positions())}
	request := Request{Query: step.Query, Scope: workspace.Scope{URIs: []string{step.URI}, Range: step.Range, Clip: step.Clip}}
	summary, err := Find(ctx, snapshot, request, seen.add)
	if err != nil || summary.Count == 0 {
		return nil, err
	}
	next, afterWrapping := seen.after, seen.first
	if step.Backward {
		next, afterWrapping = seen.before, seen.last
	}
	if next.Index == 0 {
		next = afterWrapping
		next.Wrapped = true
	}
	next.Total = summary.Count
	return &next, nil
}

// neighbors are the matches around a position, and at both ends of its text. One
// that has not been seen has the Index 0.
type neighbors struct {
	at                         rope.Position
	first, before, after, last Neighbor
}

func (n *neighbors) add(files []File) error {
	for _, file := range files {
		for i := range file.Matches {
			n.last = Neighbor{Range: file.Matches[i].Range, Index: n.last.Index + 1}
			if n.first.Index == 0 {
				n.first = n.last
			}
			if n.last.Range.Start.Before(n.at) {
				n.before = n.last
			} else if n.after.Index == 0 {
				n.after = n.last
			}
		}
	}
	return nil
}
