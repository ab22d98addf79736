package excerpt

// A hunkCheck recognises the lines that have no fingerprint, by the rows around them.
// That is all there is to go by when a client sends no baseline. A hunk is the rows
// of consecutive lines.
type hunkCheck struct {
	text     *fileText
	shown    map[int][]byte   // by line number: what the draft has there
	places   map[uint32][]int // by hash: the numbers of the file's lines with that text
	hasMoved map[int]bool     // by the number of each line whose hunk has been checked
}

func newHunkCheck(f *File, t *fileText) *hunkCheck {
	c := &hunkCheck{text: t, shown: map[int][]byte{}, places: map[uint32][]int{}, hasMoved: map[int]bool{}}
	for i := range f.lines {
		line := &f.lines[i]
		if TooLong(t.line(line.number)) { // its row has only a part of it
			c.shown[line.number] = t.line(line.number)
		} else if !line.isDeleted {
			c.shown[line.number] = append([]byte{}, f.draft.textOf(line)...)
		}
	}
	for number, hash := range t.hashes {
		c.places[hash] = append(c.places[hash], number)
	}
	return c
}

func (c *hunkCheck) fits(number int, now *fingerprint) bool {
	var then [2 * reach]neighbourHash
	for i := range then {
		if shown := c.shown[number+offsetOf(i)]; shown != nil {
			then[i] = hashNeighbour(shown)
		}
	}
	if _, isChecked := c.hasMoved[number]; !isChecked {
		c.checkHunk(number)
	}
	return !c.hasMoved[number] && neighboursAgree(then, now.neighbours, number)
}

// maxCopies is how often a line may occur in the file and still help to locate a hunk.
const maxCopies = 64

// checkHunk finds out whether the hunk around a line fits the file better somewhere else.
func (c *hunkCheck) checkHunk(number int) {
	first := number
	for c.shown[first-1] != nil {
		first--
	}
	fitting := map[int]int{} // by how far the hunk would have moved: how many of its lines would be right
	most, distinctive, end := 0, 0, first
	for ; c.shown[end] != nil; end++ {
		places := c.places[hashLine(c.shown[end])]
		if len(places) > maxCopies {
			continue
		}
		distinctive++
		for _, place := range places {
			fitting[place-end]++
			most = max(most, fitting[place-end])
		}
	}
	for n := first; n < end; n++ {
		c.hasMoved[n] = most > fitting[0] && 4*most >= 3*distinctive // a few lines may fit anywhere by chance
	}
}
