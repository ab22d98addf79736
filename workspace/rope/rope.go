// Package rope holds text as a persistent balanced tree, and owns every
// conversion between byte offsets and lines and columns.
//
// Text is valid UTF-8. A line ends at LF, CRLF or a lone CR. No leaf splits a
// character or a CRLF, so the summary of a node is the sum of its children's.
//
// An edit makes new nodes on one path and shares all others, so what [Rope.Count] has
// counted in a node holds for every version that has the node, and is freed with it.
package rope

import (
	"slices"
	"sync/atomic"
)

// A Rope is an immutable text: a copy of the value is a snapshot. The zero Rope
// is empty.
type Rope struct{ root *node }

// New returns a rope that shares the memory of text, which must not change
// afterwards.
func New(text []byte) Rope { return Rope{build(text, 0)} }

// Len returns the length in bytes.
func (r Rope) Len() int { return r.root.sum().bytes }

// edits numbers the edits of all ropes, since two that start from one version must differ.
var edits atomic.Uint64

// Replace returns the rope with text in place of the bytes from start to end.
// Both lie between characters. It copies text.
func (r Rope) Replace(start, end int, text []byte) Rope {
	if r.root == nil {
		return New(slices.Clone(text))
	}
	// Rebuilding a margin on both sides keeps leaves from dwindling, and keeps a
	// CR in one leaf with an LF that the edit brings next to it.
	margin := leafSize/4 + 1
	_, from := r.root.leafAt(max(0, start-margin))
	last, lastStart := r.root.leafAt(min(r.Len(), end+margin))
	to := lastStart.bytes + last.bytes

	edited := make([]byte, 0, start-from.bytes+len(text)+to-end)
	edited = r.root.appendTo(edited, from.bytes, start)
	edited = append(edited, text...)
	edited = r.root.appendTo(edited, end, to)
	return Rope{r.root.splice(from.bytes, to, build(edited, edits.Add(1)))}
}

// Bytes returns the text from start to end, not to be modified. It is copied
// only if an edit lies inside, and then into *scratch unless scratch is nil.
func (r Rope) Bytes(start, end int, scratch *[]byte) []byte {
	if start >= end {
		return nil
	}
	n := r.root
	for n.text == nil {
		middle := n.left.bytes
		switch {
		case end <= middle:
			n = n.left
		case start >= middle:
			n, start, end = n.right, start-middle, end-middle
		default:
			if scratch == nil {
				scratch = new([]byte)
			}
			*scratch = n.appendTo(slices.Grow((*scratch)[:0], end-start), start, end)
			return *scratch
		}
	}
	return n.text[start:end:end]
}

// A Span is a run of whole lines, in one piece of memory.
type Span struct {
	Text   []byte
	Offset int  // of Text in the whole text
	Line   int  // the number of its first line
	ASCII  bool // Text is known to hold nothing else

	rope Rope // the rope that the span was taken from, if any
}

// Span returns the lines from start to end, each of which is the start of a
// line or the end of the text. Its memory is that of Bytes.
func (r Rope) Span(start, end int, scratch *[]byte) Span {
	before, through := r.root.prefix(start), r.root.prefix(end)
	return Span{
		Text:   r.Bytes(start, end, scratch),
		Offset: start,
		Line:   before.breaks,
		ASCII:  through.runes-before.runes == end-start,
		rope:   r,
	}
}
