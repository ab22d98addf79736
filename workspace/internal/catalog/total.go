package catalog

import (
	"findls/workspace/internal/tree"
	"findls/workspace/internal/wordcount"
)

// A WordTotal is how often a word occurs in those files of a View that have it counted.
type WordTotal struct {
	wordcount.Total
	view *View
	word int32 // the word's number in the vocabulary, or -1
}

// totalOf returns a word's total in those files of the current view that have it counted.
func (x *indexer) totalOf(word string, view *View) *WordTotal {
	total := &WordTotal{view: view, word: -1}
	if x.vocabulary != nil {
		total.word = x.vocabulary.Number(word)
	}
	if total.word >= 0 {
		total.Total = x.totals.Of(total.word)
	}
	return total
}

// LeaveOut takes a file's share out of the total, since something else is searched in its place.
func (t *WordTotal) LeaveOut(name string) {
	at, found := tree.SearchFiles(t.view.files, name)
	if !found || t.view.records[at] == nil || t.word < 0 {
		return
	}
	count := t.view.records[at].Words.Count(t.word)
	t.Count -= count
	t.Texts -= min(1, count)
}

// SkipCounted takes the files that a total covers out of the candidates.
func (c *Candidates) SkipCounted(total *WordTotal) {
	if total.word < 0 {
		return
	}
	for block, known := range c.view.knownWords {
		if known > total.word {
			c.offered.Clear(block)
		}
	}
}
