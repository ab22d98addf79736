package search

import (
	"sync"

	"findls/workspace"
)

// A batch is some parts, and what one worker found in them.
type batch struct {
	number int
	parts  []workspace.Part

	files   []File // their Matches are set when the batch is collected
	matches []Match
	edits   []Edit
	text    []byte // holds the previews and edits, as the scanned text does not last
	notices []placedNotice

	filesScanned, bytesScanned int
}

// A placedNotice comes after so many of its batch's matches. A truncated answer
// has just the notices before its end, however far the workers had got.
type placedNotice struct {
	workspace.Notice
	after int
}

var batches = sync.Pool{New: func() any { return new(batch) }}

func newBatch(number int) *batch {
	b := batches.Get().(*batch)
	b.number = number
	return b
}

func (b *batch) size() int { return 1 + len(b.files) + len(b.matches) }

// full reports whether the batch should be emptied before it takes more.
func (b *batch) full() bool { return len(b.matches) >= 8<<10 || len(b.text) >= 4<<20 }

func (b *batch) clear() {
	*b = batch{number: b.number, parts: b.parts, files: b.files[:0], matches: b.matches[:0], edits: b.edits[:0], text: b.text[:0]}
}

func (b *batch) release() {
	clear(b.parts) // they would keep old snapshots alive
	b.parts = b.parts[:0]
	b.clear()
	batches.Put(b)
}

// A collector applies the limit to batches in order, and delivers them.
type collector struct {
	summary Summary
	limit   int
	notices notices
	deliver Deliver
}

func (c *collector) collect(b *batch) error {
	c.summary.FilesScanned += b.filesScanned
	c.summary.BytesScanned += b.bytesScanned
	files, taken := b.files, 0
	for i := range files {
		f := &files[i]
		if room := c.limit - c.summary.Count; c.limit > 0 && f.Count > room {
			f.Count, c.summary.Truncated = room, true
		}
		if len(b.matches) > 0 {
			f.Matches = b.matches[taken : taken+f.Count]
		}
		if len(b.edits) > 0 {
			f.Edits = b.edits[taken : taken+f.Count]
		}
		taken += f.Count
		if c.summary.Count += f.Count; c.summary.Truncated {
			files = files[:i+min(1, f.Count)]
			break
		}
	}
	for _, notice := range b.notices {
		if notice.after <= taken {
			c.notices.add(notice.Notice)
		}
	}
	if err := c.deliver(files); err != nil || !c.summary.Truncated {
		return err
	}
	return errEnough
}
