package search

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"findls/search/internal/rank"
	"findls/workspace"
)

// A ranker holds the best matches so far, and delivers them best first. Those of
// one score keep the order in which they came.
type ranker struct {
	ctx     context.Context
	limit   int // 0 for none
	deliver func([]File) error

	tiers []tier // by falling score
	held  int
	last  *heldFile
	arena arena

	count, fileCount int // of what was delivered
	rounds           int // how many times it has held roundSize matches, and so delivered early
}

// A tier is the held matches of one score.
type tier struct {
	score   rank.Score
	entries []entry
}

// An entry is a match or, if only counts are wanted, a file.
type entry struct {
	file  *heldFile
	match *Match
	edit  *Edit
}

// A heldFile is a File without its matches. Once no entry points to it, its text is freed.
type heldFile struct {
	File
	delivered bool
}

const (
	// roundSize bounds the memory of a search with a high limit, or none. Matches are
	// ranked and delivered in rounds of this many.
	roundSize = 200_000
	// deliverySize is how many entries go out at once.
	deliverySize = 512
)

// add takes the files of a batch, and the scores of their matches.
func (r *ranker) add(files []File, scores []rank.Score) error {
	for i := range files {
		file := &files[i]
		if r.last == nil || r.last.URI != file.URI {
			r.last = &heldFile{File: *file}
			r.last.Matches, r.last.Edits = nil, nil
		}
		for at := range max(1, len(file.Matches)) {
			if err := r.endRoundIfFull(); err != nil {
				return err
			}
			r.offer(file, at, scores[0])
			scores = scores[1:]
		}
	}
	return r.deliver(nil) // Find promises to call deliver often
}

func (r *ranker) endRoundIfFull() error {
	if r.held < roundSize {
		return nil
	}
	r.rounds++
	return r.deliverHeld()
}

// offer holds a match of a file, if it is among the best.
func (r *ranker) offer(file *File, at int, score rank.Score) {
	if r.limit > 0 && r.count+r.held == r.limit {
		if r.held == 0 || score <= r.tiers[len(r.tiers)-1].score {
			return
		}
		r.dropWorst()
	}
	e := entry{file: r.last}
	if file.Matches != nil {
		e.match = r.arena.match(&file.Matches[at])
	}
	if file.Edits != nil {
		e.edit = &Edit{Old: r.arena.bytes(file.Edits[at].Old), New: r.arena.bytes(file.Edits[at].New)}
	}
	i, found := slices.BinarySearchFunc(r.tiers, score, func(t tier, score rank.Score) int { return cmp.Compare(score, t.score) })
	if !found {
		r.tiers = slices.Insert(r.tiers, i, tier{score: score})
	}
	r.tiers[i].entries = append(r.tiers[i].entries, e)
	r.held++
}

func (r *ranker) dropWorst() {
	worst := &r.tiers[len(r.tiers)-1]
	last := len(worst.entries) - 1
	worst.entries = slices.Delete(worst.entries, last, last+1) // which clears it
	if last == 0 {
		r.tiers = r.tiers[:len(r.tiers)-1]
	}
	r.held--
}

// deliverHeld delivers all that is held, best first.
func (r *ranker) deliverHeld() error {
	b := newBatch(0)
	defer b.release()
	for _, t := range r.tiers {
		for entries := range slices.Chunk(t.entries, deliverySize) {
			if err := context.Cause(r.ctx); err != nil {
				return err
			}
			r.fill(b, entries)
			if err := r.deliver(b.files); err != nil {
				return err
			}
			b.clearResults()
		}
	}
	r.tiers = nil
	r.held = 0
	return nil
}

// fill writes entries into an empty batch, with one File for those of a text that come in a row.
func (r *ranker) fill(b *batch, entries []entry) {
	first := 0 // of the last file's entries
	for i, e := range entries {
		if i == 0 || e.file != entries[i-1].file {
			b.files = append(b.files, e.file.File)
			first = i
		}
		if !e.file.delivered {
			e.file.delivered = true
			r.fileCount++
		}
		file := &b.files[len(b.files)-1]
		if e.match == nil {
			r.count += file.Count
			continue
		}
		b.matches = append(b.matches, *e.match)
		file.Matches = b.matches[first:]
		file.Count = len(file.Matches)
		r.count++
		if e.edit != nil {
			b.edits = append(b.edits, *e.edit)
			file.Edits = b.edits[first:]
		}
	}
}

// finish delivers the matches that are still held. The collector's summary counts all
// matches that were ranked, so finish corrects it to count those that were delivered.
func (r *ranker) finish(c *collector) error {
	if err := r.deliverHeld(); err != nil {
		return err
	}
	const advice = "; narrow the search to rank them all"
	switch {
	case r.rounds > 0:
		message := fmt.Sprintf("the matches are ranked %d at a time, those of the nearest files first", roundSize)
		c.notices.add(workspace.Notice{Kind: workspace.NoticeScope, Message: message + advice})
	case c.summary.Truncated:
		message := fmt.Sprintf("only the %d matches of the nearest files are ranked", c.summary.Count)
		c.notices.add(workspace.Notice{Kind: workspace.NoticeScope, Message: message + advice})
	}
	c.summary.Truncated = c.summary.Truncated || r.count < c.summary.Count
	c.summary.Count = r.count
	c.summary.FileCount = r.fileCount
	return nil
}

// An arena copies matches out of their batches, with few allocations.
type arena struct {
	matches []Match
	text    []byte
	preview []byte // the latest preview, which the other matches of its line share
}

func (a *arena) match(m *Match) *Match {
	if len(a.matches) == cap(a.matches) {
		a.matches = make([]Match, 0, min(2*cap(a.matches)+16, 256))
	}
	if string(m.Preview.Text) != string(a.preview) {
		a.preview = a.bytes(m.Preview.Text)
	}
	a.matches = append(a.matches, *m)
	copied := &a.matches[len(a.matches)-1]
	copied.Preview.Text = a.preview
	return copied
}

func (a *arena) bytes(text []byte) []byte {
	if len(text) > cap(a.text)-len(a.text) {
		a.text = make([]byte, 0, max(len(text), min(2*cap(a.text)+1024, 32<<10)))
	}
	at := len(a.text)
	a.text = append(a.text, text...)
	return slices.Clip(a.text[at:])
}
