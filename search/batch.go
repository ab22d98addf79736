package search

import (
	"sync"

	"findls/search/internal/rank"
	"findls/workspace"
)

// A batch is some parts, and what one worker found in them.
type batch struct {
	number int // its place in the order of results
	parts  []workspace.Part

	count   int    // of its matches
	files   []File // the collector gives each its share of matches and edits
	matches []Match
	edits   []Edit
	scores  []rank.Score // only if the order is ByRelevance
	text    []byte       // holds the previews and edits, as the memory of the scanned text is used again
	notices []placedNotice
	// textsSize is the number of bytes in the Text fields of its files.
	textsSize int

	filesScanned, bytesScanned int
}

// A placedNotice is a notice, with the number of its batch's matches that came before it. So a
// truncated answer gets only the notices before its end, however far the workers had got.
type placedNotice struct {
	notice workspace.Notice
	after  int
}

var batches = sync.Pool{New: func() any { return new(batch) }}

func newBatch(number int) *batch {
	b := batches.Get().(*batch)
	b.number = number
	return b
}

func (b *batch) note(notice workspace.Notice) {
	b.notices = append(b.notices, placedNotice{notice, b.count})
}

// size is a measure of the memory that the batch holds.
func (b *batch) size() int {
	const bytesPerMatch = 256
	return 1 + len(b.files) + len(b.matches) + b.textsSize/bytesPerMatch
}

// full reports whether the batch should be emptied before it takes more.
func (b *batch) full() bool { return len(b.matches) >= 8<<10 || len(b.text) >= 4<<20 }

// clearResults keeps the parts, and the memory for more results.
func (b *batch) clearResults() {
	clear(b.files) // they may hold whole texts
	*b = batch{number: b.number, parts: b.parts, files: b.files[:0], matches: b.matches[:0], edits: b.edits[:0], scores: b.scores[:0], text: b.text[:0]}
}

func (b *batch) release() {
	clear(b.parts) // they would keep old snapshots alive
	b.parts = b.parts[:0]
	b.clearResults()
	batches.Put(b)
}
