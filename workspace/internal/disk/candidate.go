package disk

// A Candidate is a file that may hold a match, and where in it.
type Candidate struct {
	*File
	content *content // nil if the whole file is to be read
	offered bitset   // its blocks start at bit first
	first   int
}

// Unlisted returns the candidate for a file that no View need hold.
func Unlisted(name, realPath string) Candidate {
	return Candidate{File: &File{Path: name, realPath: realPath}}
}

// nextBlock returns the first offered block from one on, or the number of blocks.
func (c *Candidate) nextBlock(block int) int {
	return c.offered.next(c.first+block, c.first+len(c.content.blocks)) - c.first
}

// Cost estimates the work of reading and scanning it, in bytes.
func (c *Candidate) Cost() int {
	const opening, unknown = 8 << 10, 24 << 10
	if !c.content.indexed() {
		return unknown
	}
	return opening + c.offeredBytes()
}

func (c *Candidate) offeredBytes() (n int) {
	for block := c.nextBlock(0); block < len(c.content.blocks); block = c.nextBlock(block + 1) {
		n += c.content.blockLength(block)
	}
	return n
}
