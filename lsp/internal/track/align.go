package track

import "sort"

// An alignment says which lines of two versions of a text are certainly the same
// lines. The others lie in regions, each of which has changed in some way.
type alignment struct {
	old, now []uint32 // the lines' hashes
	regions  []region // in order
}

// A region is the lines from oldFrom to oldTo, which have become those from nowFrom to nowTo.
type region struct{ oldFrom, oldTo, nowFrom, nowTo int }

func align(old, now []uint32) *alignment {
	a := &alignment{old: old, now: now}
	a.split(region{0, len(old), 0, len(now)})
	return a
}

// split cuts a region at the lines that it has once in each version, as patience diff does.
func (a *alignment) split(r region) {
	shorter, head, tail := min(r.oldTo-r.oldFrom, r.nowTo-r.nowFrom), 0, 0
	for head < shorter && a.old[r.oldFrom+head] == a.now[r.nowFrom+head] {
		head++
	}
	if head == max(r.oldTo-r.oldFrom, r.nowTo-r.nowFrom) { // nothing has changed
		return
	}
	for tail < shorter && a.old[r.oldTo-1-tail] == a.now[r.nowTo-1-tail] {
		tail++
	}
	// Where the equal ends overlap, the change may have been anywhere in the overlap.
	overlap := max(0, head+tail-shorter)
	head, tail = head-overlap, tail-overlap
	r = region{r.oldFrom + head, r.oldTo - tail, r.nowFrom + head, r.nowTo - tail}
	anchors := a.anchors(r)
	if len(anchors) == 0 {
		a.regions = append(a.regions, r)
		return
	}
	for _, anchor := range anchors {
		a.split(region{r.oldFrom, anchor.old, r.nowFrom, anchor.now})
		r.oldFrom, r.nowFrom = anchor.old+1, anchor.now+1
	}
	a.split(r)
}

type pair struct{ old, now int }

// anchors returns the longest list of lines that a region has once in each version, and in the same order.
func (a *alignment) anchors(r region) []pair {
	inOld, inNow := singles(a.old, r.oldFrom, r.oldTo), singles(a.now, r.nowFrom, r.nowTo)
	type link struct {
		pair
		previous *link
	}
	var ends []*link // of the best list of each length
	for old := r.oldFrom; old < r.oldTo; old++ {
		now, isThere := inNow[a.old[old]]
		if !isThere || now < 0 || inOld[a.old[old]] < 0 {
			continue
		}
		length := sort.Search(len(ends), func(i int) bool { return ends[i].now > now })
		next := &link{pair: pair{old, now}}
		if length > 0 {
			next.previous = ends[length-1]
		}
		if length == len(ends) {
			ends = append(ends, nil)
		}
		ends[length] = next
	}
	if len(ends) == 0 {
		return nil
	}
	anchors := make([]pair, len(ends))
	for i, l := len(ends)-1, ends[len(ends)-1]; l != nil; i, l = i-1, l.previous {
		anchors[i] = l.pair
	}
	return anchors
}

// singles maps each hash in a range of lines to the number of its line, or to -1 if several lines have it.
func singles(hashes []uint32, from, to int) map[uint32]int {
	numbers := make(map[uint32]int, to-from)
	for number := from; number < to; number++ {
		if _, isSeen := numbers[hashes[number]]; isSeen {
			numbers[hashes[number]] = -1
		} else {
			numbers[hashes[number]] = number
		}
	}
	return numbers
}

// linesFor returns the lines of the new version that an old line may have become. resembles
// reports whether a new line looks like an edited copy of the old one.
func (a *alignment) linesFor(old int, hash uint32, resembles func(now int) bool) (found []int) {
	next := sort.Search(len(a.regions), func(i int) bool { return a.regions[i].oldTo > old })
	isInRegion := next < len(a.regions) && a.regions[next].oldFrom <= old
	switch {
	case old == lost:
		return a.changedLinesWith(hash)
	case !isInRegion && next == 0:
		return []int{old}
	case !isInRegion:
		return []int{old + a.regions[next-1].nowTo - a.regions[next-1].oldTo}
	}
	r := a.regions[next]
	before, copies := linesWith(hash, a.old, r.oldFrom, old), linesWith(hash, a.now, r.nowFrom, r.nowTo)
	growth := len(copies) - len(linesWith(hash, a.old, r.oldFrom, r.oldTo))
	// Among the lines that equal it, the old line has moved by no more than the number that were added or removed.
	found = copies[min(len(copies), max(0, len(before)+min(0, growth))):min(len(copies), len(before)+max(0, growth)+1)]
	if growth >= 0 {
		return found
	}
	// There are fewer copies, so this one may have been moved away, or edited.
	for _, moved := range a.changedLinesWith(hash) {
		if moved < r.nowFrom || moved >= r.nowTo {
			found = append(found, moved)
		}
	}
	isLineForLine := r.oldTo-r.oldFrom == r.nowTo-r.nowFrom
	inOld := singles(a.old, r.oldFrom, r.oldTo)
	for now := r.nowFrom; now < r.nowTo; now++ {
		_, isOld := inOld[a.now[now]]
		if !isOld && (isLineForLine && now-r.nowFrom == old-r.oldFrom || !isLineForLine && resembles(now)) {
			found = append(found, now)
		}
	}
	return found
}

// changedLinesWith returns the lines with a hash in the regions that have gained such a line.
func (a *alignment) changedLinesWith(hash uint32) (found []int) {
	for _, r := range a.regions {
		if copies := linesWith(hash, a.now, r.nowFrom, r.nowTo); len(copies) > len(linesWith(hash, a.old, r.oldFrom, r.oldTo)) {
			found = append(found, copies...)
		}
	}
	return found
}

func linesWith(hash uint32, hashes []uint32, from, to int) (numbers []int) {
	for number := from; number < to; number++ {
		if hashes[number] == hash {
			numbers = append(numbers, number)
		}
	}
	return numbers
}
