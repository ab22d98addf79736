package wordcount

// A Total is how often a word occurs, and in how many texts.
type Total struct{ Count, Texts int }

// Totals are the sums of the counts of a changing set of files. The zero Totals has none.
type Totals struct {
	byNumber    []Total
	countsBytes int
}

// Add adds the counts of a file.
func (t *Totals) Add(counts *FileCounts) {
	t.byNumber = append(t.byNumber, make([]Total, max(0, int(counts.Known)-len(t.byNumber)))...)
	t.change(counts, 1)
}

// Remove takes away counts that were added.
func (t *Totals) Remove(counts *FileCounts) { t.change(counts, -1) }

func (t *Totals) change(counts *FileCounts, sign int) {
	for number, count := range counts.all() {
		t.byNumber[number].Count += sign * count
		t.byNumber[number].Texts += sign
	}
	t.countsBytes += sign * len(counts.entries)
}

// Of returns a word's total in the files whose counts cover it.
func (t *Totals) Of(number int32) Total {
	if int(number) >= len(t.byNumber) {
		return Total{}
	}
	return t.byNumber[number]
}

// Bytes returns the memory that the totals and the counts of their files take.
func (t *Totals) Bytes() int { return 16*len(t.byNumber) + t.countsBytes }
