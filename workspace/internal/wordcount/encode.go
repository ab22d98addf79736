package wordcount

import (
	"bytes"
	"encoding/binary"

	"findls/internal/pack"
)

// Encode writes a vocabulary, which may be nil, the counts of some files, and their totals.
func Encode(v *Vocabulary, files []*FileCounts) []byte {
	var totals Totals
	for _, counts := range files {
		totals.Add(counts)
	}
	w := make(pack.Writer, 0, totals.Bytes()+8*len(files)+maxLength*len(totals.byNumber))
	w.Int(len(totals.byNumber))
	for number, total := range totals.byNumber {
		var spelling []byte
		for _, part := range v.pages[number>>pageBits][number%(1<<pageBits)] {
			spelling = binary.LittleEndian.AppendUint64(spelling, part)
		}
		w.Bytes(bytes.TrimRight(spelling, "\x00"))
		w.Int(total.Count)
		w.Int(total.Texts)
	}
	w.Int(len(files))
	for _, counts := range files {
		w.Int(int(counts.Known))
		w.Bytes(counts.entries)
	}
	return w
}

// Decoded is what Encode wrote.
type Decoded struct {
	Vocabulary *Vocabulary // nil if the vocabulary has no word
	Counts     []FileCounts
	Totals     Totals
}

// Decode reads what Encode wrote. The counts share the memory of data.
func Decode(data []byte) (Decoded, error) {
	r := pack.NewReader(data)
	d := Decoded{Totals: Totals{byNumber: make([]Total, r.Below(maxWords+1))}}
	if len(d.Totals.byNumber) > 0 {
		d.Vocabulary = new(Vocabulary)
	}
	for number := range d.Totals.byNumber {
		var padded [maxLength]byte
		var w word
		w.key.set(&padded, copy(padded[:], r.Bytes()))
		w.hash = w.key.hash()
		d.Vocabulary.add(&w)
		r.Require(int(d.Vocabulary.size.Load()) == number+1)
		d.Totals.byNumber[number] = Total{Count: r.Int(), Texts: r.Int()}
	}
	d.Counts = make([]FileCounts, r.Count())
	for i := range d.Counts {
		d.Counts[i] = FileCounts{Known: int32(r.Below(len(d.Totals.byNumber) + 1)), entries: r.Bytes()}
		d.Totals.countsBytes += len(d.Counts[i].entries)
	}
	return d, r.Finish()
}
