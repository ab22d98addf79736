package index

import "encoding/binary"

// Four kinds of gram are hashed at each position of a text:
//
//   - 3 bytes in any case, for short patterns;
//   - 3 bytes as they are, so that PM_RESUME is not looked for wherever pm_resume
//     is. With no capital in it, this is the first again and costs no bit;
//   - 6 bytes in any case, which turn away far more blocks, unless a line break or
//     a tab is among them. Those would be many, and few patterns depend on them;
//   - the same 6 bytes by another hash, if they lie within a word. A short name has
//     few grams, most of them common, so the rare one has to count double.

const (
	shortGramSize = 3
	longGramSize  = 6
)

const (
	ones     = 0x0101010101010101
	caseBits = 0x20 * ones
	wordBits = 0x40 * ones // set in letters and _, and in few other bytes
	highBits = 0x80 * ones
)

// recode copies text for hashing, and puts at least eight line breaks after it.
// Only capitals lack bit 5, and only line breaks and tabs have bit 7. Some other bytes
// fall together, which offers a few more blocks and no fewer.
func recode(out, text []byte) {
	end := copy(out, text)
	for at := end; at < min(len(out), end+16); at++ {
		out[at] = '\n'
	}
	for at := 0; at < end+8 && at+8 <= len(out); at += 8 {
		eight := binary.LittleEndian.Uint64(out[at:])
		low := eight &^ highBits
		capitals := (low + (0x80-'A')*ones) &^ (low + (0x7F-'Z')*ones) &^ eight & highBits
		breaks := (low + (0x80-'\t')*ones) &^ (low + (0x7F-'\n')*ones) &^ eight & highBits
		binary.LittleEndian.PutUint64(out[at:], (low|caseBits)&^(capitals>>2)|breaks)
	}
}

// The hash is 32-bit multiplication, which vector code can do eight at a time. The
// multipliers are odd, and have their bits well mixed.
const (
	shortMultiplier = 0x9E3779B1
	headMultiplier  = 0x85EBCA6B
	tailMultiplier  = 0xC2B2AE35
	wordMultiplier  = 0x27D4EB2F
	hashShift       = 32 - hashBits
)

func three(eight uint64) uint32 { return uint32(eight) & (1<<24 - 1) }

// These hash the gram at the start of eight recoded bytes.

func casedGram(eight uint64) uint32 { return three(eight) * shortMultiplier >> hashShift }
func shortGram(eight uint64) uint32 { return casedGram(eight | caseBits) }

// longGrams gives bit 0, which tells nothing, for a kind that does not apply.
func longGrams(eight uint64) (long, word uint32) {
	const six = 1<<48 - 1
	eight |= caseBits
	// All ones or none: branches would be mispredicted several times a line.
	unbroken, inWord := uint32(int64(eight&highBits&six-1)>>63), uint32(int64(^eight&wordBits&six-1)>>63)
	hash := (three(eight)*headMultiplier + three(eight>>24)*tailMultiplier) & unbroken
	return hash >> hashShift, hash * wordMultiplier & inWord >> hashShift
}

// markGrams marks the grams at each position that has eight bytes to read.
func markGrams(seen *[maxBits]byte, recoded []byte, mask uint32) {
	for at := markGramsVector(seen, recoded, mask); at <= len(recoded)-8; at++ {
		eight := binary.LittleEndian.Uint64(recoded[at : at+8])
		seen[shortGram(eight)&mask] = 1
		seen[casedGram(eight)&mask] = 1
		long, word := longGrams(eight)
		seen[long&mask], seen[word&mask] = 1, 1
	}
}
