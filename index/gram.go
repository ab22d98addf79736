package index

import "encoding/binary"

// Grams are taken from a text's skeleton (see chars.AppendSkeleton), so that one
// signature serves a search under any options. Four kinds are hashed at each position:
//
//   - A short gram is 3 bytes, ignoring case. It serves short patterns.
//   - A cased gram is the same 3 bytes with their case, so that a search for
//     PM_RESUME skips the blocks that only have pm_resume. Without a capital it
//     equals the short gram, and so costs no further bit.
//   - A long gram is 6 bytes, ignoring case, and rules out far more blocks. Those
//     with an LF or a tab are left out: there are many, and few patterns need them.
//   - A word gram is a long gram that lies within a word, hashed a second time. A
//     short name has few grams, most of them common, so its rare one gets two bits.

const (
	shortGramSize = 3
	longGramSize  = 6
)

// These masks repeat one byte eight times, to work on eight bytes of text at once.
const (
	ones     = 0x0101010101010101
	caseBits = 0x20 * ones
	wordBits = 0x40 * ones // set in letters and _, and in few other bytes
	highBits = 0x80 * ones
)

// recode copies text in a form that is quick to hash, and pads it with at least eight
// LFs if there is room. In the copy only capitals lack bit 5, so setting that bit
// ignores case, and only LFs and tabs have bit 7. Some other bytes become equal, which
// can make the index offer more blocks, but never fewer.
func recode(out, text []byte) {
	end := copy(out, text)
	for at := end; at < min(len(out), end+16); at++ {
		out[at] = '\n'
	}
	for at := 0; at < end+8 && at+8 <= len(out); at += 8 {
		eight := binary.LittleEndian.Uint64(out[at:])
		low := eight &^ highBits
		// Adding 0x80-first sets bit 7 of the bytes from first up, and adding 0x7F-last
		// sets it in those above last. Together they flag a range of bytes.
		capitals := (low + (0x80-'A')*ones) &^ (low + (0x7F-'Z')*ones) &^ eight & highBits
		breaks := (low + (0x80-'\t')*ones) &^ (low + (0x7F-'\n')*ones) &^ eight & highBits
		binary.LittleEndian.PutUint64(out[at:], (low|caseBits)&^(capitals>>2)|breaks)
	}
}

// The hash is the top bits of a 32-bit product, which vector code can compute for
// eight positions at a time. The multipliers are odd, and their bits are well mixed.
const (
	shortMultiplier = 0x9E3779B1
	headMultiplier  = 0x85EBCA6B
	tailMultiplier  = 0xC2B2AE35
	wordMultiplier  = 0x27D4EB2F
	hashShift       = 32 - hashBits
)

func firstThree(eight uint64) uint32 { return uint32(eight) & (1<<24 - 1) }

// The next three functions hash the grams at the start of eight recoded bytes.

func casedGram(eight uint64) uint32 { return firstThree(eight) * shortMultiplier >> hashShift }
func shortGram(eight uint64) uint32 { return casedGram(eight | caseBits) }

// longGrams returns the hashes of the long gram and the word gram. Where there is no
// such gram the hash is 0, a bit that says nothing about grams.
func longGrams(eight uint64) (long, word uint32) {
	const six = 1<<48 - 1
	eight |= caseBits
	// These masks are all ones or all zeros. Branches in their place would be
	// mispredicted several times a line.
	unbroken := uint32(int64(eight&highBits&six-1) >> 63) // there is no LF or tab
	inWord := uint32(int64(^eight&wordBits&six-1) >> 63)  // all six look like letters
	hash := (firstThree(eight)*headMultiplier + firstThree(eight>>24)*tailMultiplier) & unbroken
	return hash >> hashShift, hash * wordMultiplier & inWord >> hashShift
}

// markGrams sets seen[hash&mask] for the grams at each position that has eight bytes
// to read. Vector code takes as many positions as it can, and the loop takes the rest.
func markGrams(seen *[maxBits]byte, recoded []byte, mask uint32) {
	for at := markGramsVector(seen, recoded, mask); at <= len(recoded)-8; at++ {
		eight := binary.LittleEndian.Uint64(recoded[at : at+8])
		seen[shortGram(eight)&mask] = 1
		seen[casedGram(eight)&mask] = 1
		long, word := longGrams(eight)
		seen[long&mask] = 1
		seen[word&mask] = 1
	}
}
