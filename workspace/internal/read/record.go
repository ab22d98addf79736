package read

import (
	"findls/index"
	"findls/internal/decode"
	"findls/workspace/internal/wordcount"
)

// A Record is what indexing found in one version of a file. It is valid for as long
// as the file has the record's stamp, and only a Cache changes it once it is shared.
type Record struct {
	// These describe the version. They are plain values, and refer to nothing else in memory.
	Stamp   Stamp
	Reading decode.Reading
	Length  int // of the decoded text
	Blocks  []index.Block
	Words   wordcount.FileCounts

	Err error // why the file could not be read; only Stamp is then set

	cached cached
}

func (r *Record) blockLength(block int) int { return r.blockEnd(block) - int(r.Blocks[block].Offset) }

func (r *Record) blockEnd(block int) int {
	if block+1 < len(r.Blocks) {
		return int(r.Blocks[block+1].Offset)
	}
	return r.Length
}
