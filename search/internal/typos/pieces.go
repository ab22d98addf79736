package typos

import (
	"bytes"
	"fmt"
	"math/bits"
	"strings"
	"unicode/utf8"

	"findls/internal/chars"
	"findls/internal/simd"
)

// A stretch is some characters of the pattern.
type stretch struct{ start, end int }

// cut divides a pattern into one stretch more than there are typos, so that each match
// holds one of them exactly. A character is left out between two stretches, or else one
// swap could spoil both.
func cut(length, maxTypos int) (parts []stretch) {
	count := maxTypos + 1
	kept := length - maxTypos
	for i := range count {
		parts = append(parts, stretch{start: i*kept/count + i, end: (i+1)*kept/count + i})
	}
	return parts
}

// A piece is ASCII text that stands at a place in the pattern.
type piece struct {
	text  []byte
	place int // in characters
}

// pieces are what the vector scan looks for. A candidate that is all ASCII holds one of
// them. Other characters have too many spellings, so the matcher runs around each.
type pieces struct {
	list       []piece
	sieve      *simd.Sieve // nil if the list is empty
	ignoreCase bool

	// For mayBeCandidate.
	length, maxTypos int
	multiline        bool
	places           [utf8.RuneSelf]uint64 // where the pattern has a byte, in its first 64 characters
}

func newPieces(characters []string, maxTypos int, ignoreCase bool) *pieces {
	p := &pieces{ignoreCase: ignoreCase, length: min(len(characters), 64), maxTypos: maxTypos}
	for place, character := range characters {
		p.multiline = p.multiline || character == "\n"
		if len(character) > 1 || place >= p.length {
			continue
		}
		for i, r := range chars.Cases(rune(character[0])) {
			if r < utf8.RuneSelf && (i == 0 || ignoreCase) {
				p.places[r] |= 1 << place
			}
		}
	}
	for _, part := range cut(len(characters), maxTypos) {
		p.add(strings.Join(characters[part.start:part.end], ""), part.start)
	}
	if len(p.list) > 0 {
		p.sieve = simd.NewSieve(p.texts(), ignoreCase)
	}
	return p
}

// add adds the piece for a stretch. That is its longest line, as line breaks have
// several spellings.
func (p *pieces) add(text string, place int) {
	if !simd.IsASCII([]byte(text)) {
		return
	}
	var longest piece
	for line := range strings.SplitSeq(text, "\n") {
		if len(line) > len(longest.text) {
			longest = piece{text: []byte(line), place: place}
		}
		place += len(line) + 1
	}
	if longest.text == nil {
		p.list = append(p.list, piece{text: []byte("\n")}, piece{text: []byte("\r")})
		return
	}
	p.list = append(p.list, longest)
}

func (p *pieces) texts() (texts [][]byte) {
	for _, piece := range p.list {
		texts = append(texts, piece.text)
	}
	return texts
}

func (p *pieces) String() string {
	if p.sieve == nil {
		return "each character outside ASCII"
	}
	return fmt.Sprintf("each of %.60q, and each character outside ASCII", p.texts())
}

// isHit reports whether a piece is at an offset, in what may be an ASCII candidate.
func (p *pieces) isHit(text []byte, at int) bool {
	for i := range p.list {
		piece := &p.list[i]
		if at+len(piece.text) > len(text) || text[at]|0x20 != piece.text[0]|0x20 {
			continue
		}
		found := text[at : at+len(piece.text)]
		isEqual := bytes.Equal(found, piece.text) || p.ignoreCase && bytes.EqualFold(found, piece.text)
		if isEqual && p.mayBeCandidate(text, at-piece.place) {
			return true
		}
	}
	return false
}

// mayBeCandidate is a test that costs far less than the matcher. If the pattern is laid
// on ASCII text at a shift where a piece of a candidate fits, then each typo loses at
// most one of its characters, and moves the others by at most one place.
func (p *pieces) mayBeCandidate(text []byte, shift int) bool {
	from, to := shift-p.maxTypos, shift+p.length+p.maxTypos
	if p.multiline || from < 0 || to > len(text) || p.length+2*p.maxTypos > 64 {
		return true
	}
	var found uint64
	near := uint64(1)<<(2*p.maxTypos+1) - 1 // the places that a byte may stand for, counted from -2*maxTypos
	margin := uint(2*p.maxTypos) % 64
	for _, b := range text[from:to] {
		found |= p.places[b%utf8.RuneSelf] << margin & near
		near <<= 1
	}
	return bits.OnesCount64(found) >= p.length-p.maxTypos
}
