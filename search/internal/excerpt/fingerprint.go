package excerpt

// A line may have the text and the number of a row, and yet not be the row's line: after lines
// were added or removed above, another } or "return nil" may have that number. This file
// decides whether it is still the same line.

import (
	"bytes"
	"unicode"

	"findls/internal/lines"
	"findls/internal/pack"
)

// reach is how many lines on each side of a line make up its window.
const reach = 3

// A fingerprint is what was around a line when the draft last knew its place for certain.
type fingerprint struct {
	isSet      bool
	place      uint64 // a hash of all the file's lines, and of this one's number
	window     uint32 // a hash of the line and its neighbours
	neighbours [2 * reach]neighbourHash
	// Whether the file had no other line with the same text, and none with the same window.
	isLineUnique, isWindowUnique bool
}

// A neighbourHash is a short hash of a neighbouring line, or 0 if that line is unknown. Its
// lowest bit says that the line has a letter or a digit: a } or a blank line fits anywhere.
type neighbourHash uint16

func hashNeighbour(line []byte) neighbourHash {
	w := neighbourHash(hashLine(line))&^1 | 2
	if bytes.ContainsFunc(line, func(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) }) {
		w |= 1
	}
	return w
}

// offsetOf returns how far a neighbour is from its line: -reach to -1, and then 1 to reach.
func offsetOf(neighbour int) int {
	if neighbour < reach {
		return neighbour - reach
	}
	return neighbour - reach + 1
}

// hashLine gives 0 for an empty line, so the lines beyond a text's ends count as empty.
func hashLine(line []byte) uint32 { return pack.Checksum(0, line) }

// A fileText is a text by lines. Its hashes leave out line endings, which an editor may change as it opens a file.
type fileText struct {
	text   []byte
	starts []int
	hashes []uint32
	hash   uint64

	lineCounts, windowCounts map[uint32]int // nil until they are needed
}

const hashPrime = 1099511628211

func newFileText(text []byte) *fileText {
	t := &fileText{text: text, starts: lines.Starts(text)}
	t.hashes = make([]uint32, len(t.starts))
	var running uint64
	for number := range t.starts {
		t.hashes[number] = hashLine(t.line(number))
		running = (running ^ uint64(t.hashes[number]) + 1) * hashPrime
		if t.hashes[number] != 0 { // empty lines at the end do not count
			t.hash = running
		}
	}
	return t
}

func (t *fileText) has(number int) bool { return 0 <= number && number < len(t.starts) }

// line returns a line without its ending, or nil if there is none.
func (t *fileText) line(number int) []byte {
	if !t.has(number) {
		return nil
	}
	return t.text[t.starts[number]:lines.End(t.text, t.starts[number])]
}

func (t *fileText) hashAt(number int) uint32 {
	if !t.has(number) {
		return 0
	}
	return t.hashes[number]
}

func (t *fileText) placeOf(number int) uint64 { return (t.hash + uint64(number)) * hashPrime }

func (t *fileText) windowAt(number int) uint32 {
	var hash uint64
	for n := number - reach; n <= number+reach; n++ {
		hash = (hash ^ uint64(t.hashAt(n)) + 1) * hashPrime
	}
	return uint32(hash ^ hash>>32)
}

// countCopies counts how often the text and the window of each of some lines occur in the file.
func (t *fileText) countCopies(wanted []sourceLine) {
	t.lineCounts, t.windowCounts = map[uint32]int{}, map[uint32]int{}
	for _, line := range wanted {
		t.lineCounts[t.hashAt(line.number)] = 0
		t.windowCounts[t.windowAt(line.number)] = 0
	}
	for number, hash := range t.hashes {
		if _, isWanted := t.lineCounts[hash]; !isWanted {
			continue
		}
		t.lineCounts[hash]++
		window := t.windowAt(number)
		if _, isWanted := t.windowCounts[window]; isWanted {
			t.windowCounts[window]++
		}
	}
}

// fingerprints returns the fingerprint that each of some lines has in this text.
func (t *fileText) fingerprints(wanted []sourceLine) []fingerprint {
	t.countCopies(wanted)
	all := make([]fingerprint, len(wanted))
	for i, line := range wanted {
		f := &all[i]
		f.isSet, f.place, f.window = true, t.placeOf(line.number), t.windowAt(line.number)
		f.isLineUnique, f.isWindowUnique = t.lineCounts[t.hashAt(line.number)] == 1, t.windowCounts[f.window] <= 1
		for j := range f.neighbours {
			f.neighbours[j] = hashNeighbour(t.line(line.number + offsetOf(j)))
		}
	}
	return all
}

// objections returns, for each of the file's lines, why it must not be edited in a text, or the zero Reason.
func (f *File) objections(t *fileText) []Reason {
	reasons := make([]Reason, len(f.lines))
	now := t.fingerprints(f.lines)
	var hunks *hunkCheck
	for i := range f.lines {
		line := &f.lines[i]
		switch {
		case !line.isDeleted && TooLong(t.line(line.number)):
			reasons[i] = tooLong
		case !line.isDeleted && (!t.has(line.number) || string(t.line(line.number)) != f.draft.textOf(line)):
			reasons[i] = changed
		case line.fingerprint.isSet:
			if !line.fingerprint.fits(&now[i], line.number) {
				reasons[i] = moved
			}
		default:
			if hunks == nil {
				hunks = newHunkCheck(f, t)
			}
			if !hunks.fits(line.number, &now[i]) {
				reasons[i] = moved
			}
		}
	}
	return reasons
}

// fits reports whether a line that reads the same as it did, and has the same number, is the same line.
func (then *fingerprint) fits(now *fingerprint, number int) bool {
	return then.place == now.place ||
		then.window == now.window && then.isWindowUnique && now.isWindowUnique ||
		then.isLineUnique && now.isLineUnique && neighboursAgree(then.neighbours, now.neighbours, number)
}

// neighboursAgree reports whether a line's neighbours are similar enough to its earlier ones for it to be the same line.
func neighboursAgree(then, now [2 * reach]neighbourHash, number int) bool {
	var same, different [2]int // among the lines without a letter or a digit, and those with one
	differsAbove := false
	for i, old := range then {
		switch {
		case old == 0 || number+offsetOf(i) < 0:
		case old == now[i]:
			same[old&1]++
		default:
			different[old&1]++
			differsAbove = differsAbove || offsetOf(i) < 0
		}
	}
	if number == 0 {
		same[1]++ // the start of the file
	}
	if same[0] == 0 {
		different[1] += different[0]
	}
	// Only a change above a line can put another in its place, so a change below gets the benefit of the doubt.
	return different[1] == 0 || same[1] > different[1] || same[1] == different[1] && !differsAbove
}
