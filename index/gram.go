package index

import "encoding/binary"

// Three kinds of gram are hashed at each position of a text:
//
//   - 3 bytes in any case, for short patterns;
//   - 6 bytes in any case, which turn away far more blocks;
//   - 3 bytes as they are, so that PM_RESUME is not looked for wherever pm_resume
//     is. With no capital in it, this is the first again and costs no bit.

const (
	ones     = 0x0101010101010101
	caseBits = 0x20 * ones
	highBits = 0x80 * ones
)

// recode copies text for hashing, and puts at least eight line breaks after it.
// Only capitals lack bit 5, and only line breaks have bit 7. Some other bytes fall
// together, which offers a few more blocks and no fewer.
func recode(out, text []byte) {
	end := copy(out, text)
	for at := end; at < min(len(out), end+16); at++ {
		out[at] = '\n'
	}
	for at := 0; at < end+8 && at+8 <= len(out); at += 8 {
		eight := binary.LittleEndian.Uint64(out[at:])
		low := eight &^ highBits
		capitals := (low + (0x80-'A')*ones) &^ (low + (0x7F-'Z')*ones) &^ eight & highBits
		breaks := ^(((low ^ '\n'*ones) + 0x7F*ones) | eight) & highBits
		binary.LittleEndian.PutUint64(out[at:], (low|caseBits)&^(capitals>>2)|breaks)
	}
}

func hash(gram uint64) uint64 {
	const multiplier = 0x9E3779B97F4A7C15 // 2^64 over the golden ratio
	return gram * multiplier >> (64 - hashBits)
}

// These hash the gram at the start of eight recoded bytes.

func shortGram(eight uint64) uint64 { return hash((eight | caseBits) & (1<<24 - 1)) }
func casedGram(eight uint64) uint64 { return hash(eight & (1<<24 - 1)) }

// No query spans lines, so grams that do all share one bit. They would be a fifth of the rest.
func longGram(eight uint64) uint64 {
	gram := (eight | caseBits) & (1<<48 - 1)
	onOneLine := uint64(int64(gram&highBits-1) >> 63) // all ones or none: a branch would be mispredicted twice a line
	return hash(gram & onOneLine)
}
