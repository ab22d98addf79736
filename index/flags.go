package index

import (
	"math/bits"
	"unicode"
	"unicode/utf8"

	"findls/internal/chars"
	"findls/internal/simd"
)

// The flags of a block say which characters it holds outside ASCII, how long its longest line is, and
// how long its longest run of each of runClasses is. They have the first word of a signature to
// themselves, so no other gram sets a flag by chance.
type flags uint64

const flagWords = 1

const (
	flagNonASCII flags = 1 << iota
	// The characters outside ASCII that \d, \s, and a k or an s in any case also match.
	flagNonASCIIDigit
	flagNonASCIISpace
	flagFoldsToASCII

	firstLineFlag = iota
	firstRunFlag  = firstLineFlag + len(lineLengths)
)

// lineLengths each have a flag for a line of at least so many bytes.
var lineLengths = [...]int{80, 81, 100, 120, 140, 160, 200, 250, 300, 500, 1000, 4000}

// runLengths each have a flag for each class, for a run of at least so many bytes of that class.
var runLengths = [...]int{8, 10, 16, 20, 30, 40}

// runClasses are digits, hex digits, capitals, small letters, letters, word characters, blanks and tabs.
var runClasses = [...]func(b byte) bool{
	func(b byte) bool { return symbols[b] == '0' },
	func(b byte) bool { return symbols[b] == '0' || 'a' <= b|0x20 && b|0x20 <= 'f' },
	func(b byte) bool { return symbols[b] == 'A' },
	func(b byte) bool { return symbols[b] == 'a' },
	func(b byte) bool { return symbols[b] == 'A' || symbols[b] == 'a' },
	isWordByte,
	func(b byte) bool { return b == ' ' || b == '\t' },
	func(b byte) bool { return b == '\t' },
}

func isWordByte(b byte) bool { return b < utf8.RuneSelf && chars.IsWord(rune(b)) }

func runFlag(class, length int) flags { return 1 << (firstRunFlag + len(runClasses)*length + class) }

// flagOf returns the rarest flag that a character outside ASCII sets.
func flagOf(r rune) flags {
	const longS, kelvin = 0x17F, 0x212A
	switch {
	case r == longS || r == kelvin:
		return flagFoldsToASCII
	case unicode.IsDigit(r):
		return flagNonASCIIDigit
	case unicode.IsSpace(r):
		return flagNonASCIISpace
	}
	return flagNonASCII
}

func characterFlags(block []byte) (f flags) {
	for at := 0; at < len(block); {
		r, size := utf8.DecodeRune(block[at:])
		if r >= utf8.RuneSelf {
			f |= flagNonASCII | flagOf(r)
		}
		at += size
	}
	return f
}

// A runMeter finds the longest runs of a text.
type runMeter struct{ bitmap []uint64 }

var (
	lineBytes = simd.NewSet(func(b byte) bool { return symbols[b] != '\n' }, true)
	runBytes  = func() (sets [len(runClasses)]simd.Set) {
		for class, holds := range runClasses {
			sets[class] = simd.NewSet(holds, false)
		}
		return sets
	}()
)

// flags returns the flags for a block's longest line and longest runs.
func (m *runMeter) flags(block []byte) (f flags) {
	bitmap := sized(&m.bitmap, len(block)/64+1)
	lineBytes.Mark(bitmap, block)
	for i := range lengthsReached(bitmap, lineLengths[:]) {
		f |= 1 << (firstLineFlag + i)
	}
	for class := range runBytes {
		runBytes[class].Mark(bitmap, block)
		for i := range lengthsReached(bitmap, runLengths[:]) {
			f |= runFlag(class, i)
		}
	}
	return f
}

// lengthsReached takes lengths in rising order, and returns how many of them are at most the
// length of the longest run of ones in a bitmap.
func lengthsReached(bitmap []uint64, lengths []int) (count int) {
	for at := 0; count < len(lengths); count++ {
		found := findRun(bitmap[at:], lengths[count])
		if found < 0 {
			break
		}
		at += found
	}
	return count
}

// findRun looks for the first run of so many ones. It returns the index of the word in which that
// run starts, or of an earlier word. It returns -1 if there is no such run.
func findRun(bitmap []uint64, length int) int {
	// An AND of a word with a shifted copy keeps only the bits at which a longer run starts. After
	// all these shifts, a bit is left where a run of the full length starts.
	var shifts [6]uint
	for i, covered := 0, 1; covered < min(length, 64); i++ {
		shifts[i] = uint(min(covered, min(length, 64)-covered))
		covered += int(shifts[i])
	}
	carried := 0 // the length of the run of ones at the end of the words so far
	for i, word := range bitmap {
		if word == 0 {
			carried = 0
			continue
		}
		starts := word & (word >> (shifts[0] & 63))
		starts &= starts >> (shifts[1] & 63)
		starts &= starts >> (shifts[2] & 63)
		starts &= starts >> (shifts[3] & 63)
		starts &= starts >> (shifts[4] & 63)
		starts &= starts >> (shifts[5] & 63)
		if carried+bits.TrailingZeros64(^word) >= length || starts != 0 && length <= 64 {
			return i - (carried+63)/64
		}
		if word != 1<<64-1 {
			carried = 0
		}
		carried += bits.LeadingZeros64(^word)
	}
	return -1
}

// query is met by the blocks that have any of the flags.
func (f flags) query() node {
	var alternatives []node
	for ; f != 0; f &= f - 1 {
		alternatives = append(alternatives, allOf(newGram(flagKind, uint32(bits.TrailingZeros64(uint64(f))))))
	}
	return or(alternatives)
}
