// Package track follows places in a text while the text changes, from one version to the next.
//
// A place starts as one offset in a line. To follow it, the lines of the two versions are
// aligned (align.go), and then the old and the new text of its line are compared. An edit
// around a place widens it to the stretch in which it may now be.
//
// The places are matches that the user has excluded from a replacement, and to lose one would be
// worse than to exclude too much. So where equal lines leave a doubt, a place is taken to be on all of them.
package track

import (
	"bytes"
	"encoding/base64"
	"encoding/binary"
	"slices"
	"unicode"

	"findls/internal/fault"
	"findls/internal/lines"
	"findls/internal/pack"
)

// Places are some places in the latest version of a text. The zero value has none.
type Places struct {
	hashes []uint32 // of each line, without its white space
	places []place
}

// A place is a stretch of a line, from one column up to and including another.
type place struct {
	line     int    // its number, or the constant lost if the line is gone
	text     []byte // of the line
	from, to int
}

const lost = -1

// A Stretch is where a place is, as offsets in the text. Both ends are included.
type Stretch struct{ From, To int }

// Update follows the places into a new version of the text, adds some at the given offsets, and returns where all of them are.
func (p *Places) Update(text []byte, added []int) (stretches []Stretch) {
	starts := lines.Starts(text)
	lineAt := func(number int) []byte { return text[starts[number]:lines.End(text, starts[number])] }
	hashes := make([]uint32, len(starts))
	for number := range starts {
		hashes[number] = hashOf(lineAt(number))
	}
	alignment := align(p.hashes, hashes)
	var followed []place
	for _, old := range p.places {
		numbers := alignment.linesFor(old.line, hashOf(old.text), func(number int) bool { return old.resembles(lineAt(number)) })
		for _, number := range numbers {
			from, to := followInLine(old, lineAt(number))
			followed = append(followed, place{line: number, text: lineAt(number), from: from, to: to})
		}
		if len(numbers) == 0 {
			old.line = lost
			followed = append(followed, old)
		}
	}
	for _, offset := range added {
		number, _ := slices.BinarySearch(starts, offset+1)
		column := offset - starts[number-1]
		followed = append(followed, place{line: number - 1, text: lineAt(number - 1), from: column, to: column})
	}
	p.hashes, p.places = hashes, nil
	seen := map[Stretch]bool{}
	for _, next := range followed {
		if next.line != lost {
			stretch := Stretch{starts[next.line] + next.from, starts[next.line] + next.to}
			if seen[stretch] {
				continue
			}
			seen[stretch] = true
			stretches = append(stretches, stretch)
		}
		p.places = append(p.places, next)
	}
	return stretches
}

// Lost returns how many places are on no line of the latest version, or all of them if the text is gone.
func (p *Places) Lost(isGone bool) (count int) {
	for _, place := range p.places {
		if isGone || place.line == lost {
			count++
		}
	}
	return count
}

func isSpace(b byte) bool { return b == ' ' || b == '\t' }

func withoutSpace(line []byte) []byte { return slices.DeleteFunc(bytes.Clone(line), isSpace) }

func hashOf(line []byte) uint32 { return pack.Checksum(0, withoutSpace(line)) }

func sharedEnds(a, b []byte) (head, tail int) {
	for head < min(len(a), len(b)) && a[head] == b[head] {
		head++
	}
	for tail < min(len(a), len(b)) && a[len(a)-1-tail] == b[len(b)-1-tail] {
		tail++
	}
	return head, tail
}

// resembles reports whether a line may be the place's line after an edit.
func (p place) resembles(line []byte) bool {
	word := p.text[p.from:]
	if end := bytes.IndexFunc(word, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) }); end >= 0 {
		word = word[:end]
	}
	old, line := withoutSpace(p.text), withoutSpace(line)
	head, tail := sharedEnds(old, line)
	switch {
	case len(line) == 0:
		return false
	case 2*(head+tail) >= min(len(old), len(line)):
		return true
	case head+tail > 0 && len(word) > 0 && bytes.Contains(line, word):
		return true
	}
	return bytes.ContainsFunc(old, unicode.IsLetter) && bytes.Contains(line, old)
}

// followInLine returns where a place is in a new version of its line.
func followInLine(old place, line []byte) (from, to int) {
	if bytes.Equal(old.text, line) {
		return old.from, old.to
	}
	// The work is done without white space, so that indenting or formatting a line loses nothing.
	before, after := withoutSpace(old.text), withoutSpace(line)
	from, to = len(withoutSpace(old.text[:old.from])), len(withoutSpace(old.text[:old.to]))
	if !bytes.Equal(before, after) {
		head, tail := sharedEnds(before, after)
		growth := len(after) - len(before)
		// Where the shared ends overlap, the edit may have been anywhere in the overlap.
		overlap := max(0, head+tail-min(len(before), len(after)))
		head, tail = head-overlap, tail-overlap
		move := func(offset, ifInside int) int {
			switch {
			case offset < head:
				return offset
			case offset >= len(before)-tail:
				return offset + growth
			}
			return ifInside
		}
		from, to = move(from, head), move(to, len(after)-tail)
	}
	return withSpace(line, from, false), withSpace(line, to, true)
}

// withSpace returns the offset in a line that has count bytes before it, not counting white space.
// If white space follows those bytes, isAfter chooses between its start and its end.
func withSpace(line []byte, count int, isAfter bool) (offset int) {
	for ; offset < len(line) && (count > 0 || isAfter && isSpace(line[offset])); offset++ {
		if !isSpace(line[offset]) {
			count--
		}
	}
	return offset
}

// String returns the places as a text for a client to hold. The format may change
// between releases, as no client keeps the text beyond its session.
func (p *Places) String() string {
	var hashes []byte
	for _, hash := range p.hashes {
		hashes = binary.LittleEndian.AppendUint32(hashes, hash)
	}
	var w pack.Writer
	w.Bytes(hashes)
	w.Int(len(p.places))
	for _, place := range p.places {
		w.Int(place.line - lost)
		w.Bytes(place.text)
		w.Int(place.to)
		w.Int(place.from)
	}
	return base64.StdEncoding.EncodeToString(w)
}

// Parse reads what String gave. The empty text has no places.
func Parse(state string) (*Places, error) {
	p := new(Places)
	if state == "" {
		return p, nil
	}
	data, err := base64.StdEncoding.DecodeString(state)
	r := pack.NewReader(data)
	for hash := range slices.Chunk(r.Bytes(), 4) {
		if r.Require(len(hash) == 4) {
			p.hashes = append(p.hashes, binary.LittleEndian.Uint32(hash))
		}
	}
	for range r.Count() {
		next := place{line: r.Below(len(p.hashes)+1) + lost, text: r.Bytes()}
		next.to = r.Below(len(next.text) + 1)
		next.from = r.Below(next.to + 1)
		p.places = append(p.places, next)
	}
	if err != nil || r.Finish() != nil {
		return nil, fault.Invalid("state", "it is not from an answer to findls/track")
	}
	return p, nil
}
