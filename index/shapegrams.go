package index

import (
	"encoding/binary"
	"unicode/utf8"
)

// Shape grams describe a text by the classes of its characters. The symbol of a digit is 0, of a
// small letter a, of a capital A, and of a CR or an LF an LF. Other ASCII bytes stand for themselves.
//
//   - A shape is 2, 3 or 4 symbols: 2024-01 has the shape "00-0".
//   - A word's context is the symbols on both sides of an ASCII word (see package chars). It gives
//     two grams: one adds whether the word starts with a digit, and the other adds the word's length.
//     So 10.0.0.1 has a number between dots, and a UUID has four characters between dashes.
//   - A short word is hashed whole, ignoring case. A longer word needs no such gram, as it has enough text grams.
//
// A text counts as having a line break before and after it, so that ^ and $ are symbols too.

const (
	maxShape         = 4
	maxShortWord     = 7
	maxContextLength = 16 // longer words count as this long
)

// symbols gives the symbol of each byte. All bytes outside ASCII share one.
var symbols = func() (table [256]byte) {
	for b := range table {
		switch {
		case b >= utf8.RuneSelf:
			table[b] = utf8.RuneSelf
		case '0' <= b && b <= '9':
			table[b] = '0'
		case 'a' <= b && b <= 'z':
			table[b] = 'a'
		case 'A' <= b && b <= 'Z':
			table[b] = 'A'
		case b == '\r':
			table[b] = '\n'
		default:
			table[b] = byte(b)
		}
	}
	return table
}()

// shapeGram returns the gram for the first size symbols of a shape, which has one in each byte.
func shapeGram(shape uint32, size int) gram {
	return gramOf(shape2Kind+kind(size-2), uint32(firstBytes(uint64(shape), size)))
}

// A wordContext describes a word in four bytes. From the lowest, they are the symbol before
// the word, the symbol after it, its own first symbol, and its length.
type wordContext uint32

func newWordContext(before, after, first byte, length int) wordContext {
	return wordContext(before) | wordContext(after)<<8 | wordContext(first)<<16 | wordContext(min(length, maxContextLength))<<24
}

// plain and withLength return the values of a context's two grams. Of the word's first
// symbol, plain keeps only bit 6, which is clear in a digit and set in a letter or _.
func (c wordContext) plain() uint32      { return uint32(c) & 0x0040FFFF }
func (c wordContext) withLength() uint32 { return uint32(c) & 0xFF00FFFF }

// shortWord hashes the word at the start of eight bytes. All words longer than maxShortWord give one value.
func shortWord(eight uint64, length int) uint32 {
	return uint32((eight | caseBits) & shortWordMasks[min(length, maxShortWord+1)] * multiplier >> 32)
}

var shortWordMasks = func() (masks [maxShortWord + 2]uint64) {
	for length := range maxShortWord + 1 {
		masks[length] = firstBytes(1<<64-1, length)
	}
	return masks
}()

// eachShape visits the shapes at the start of some windows.
func (s *Signer) eachShape(windows []uint32, visit func(kind, []uint32)) {
	shapes := sized(&s.values, len(windows))
	for i, w := range windows {
		shapes[i] = uint32(symbols[byte(w)]) | uint32(symbols[byte(w>>8)])<<8 | uint32(symbols[byte(w>>16)])<<16 | uint32(symbols[w>>24])<<24
	}
	for size := maxShape; size >= 2; size-- {
		shapes = s.repeats.drop(shapes)
		visit(shape2Kind+kind(size-2), shapes)
		for i, shape := range shapes {
			shapes[i] = uint32(firstBytes(uint64(shape), size-1))
		}
	}
}

// eachWordGram visits the short words and the contexts of a padded block.
func (s *Signer) eachWordGram(padded []byte, length int, visit func(kind, []uint32)) {
	for from := 0; from < length; {
		from = s.eachWordGramOfPiece(padded, from, length, visit)
	}
}

// eachWordGramOfPiece is eachWordGram for about pieceSize words from an offset on. It returns
// the offset at which the next piece starts.
func (s *Signer) eachWordGramOfPiece(padded []byte, from, length int, visit func(kind, []uint32)) int {
	words, contexts := s.values[:0], s.windows[:0]
	for from < length && len(words) < pieceSize {
		var edges []int32
		edges, from = s.cutter.Cut(padded[:length], from)
		for i := 0; i+1 < len(edges); i += 2 {
			start, end := int(edges[i]), int(edges[i+1])
			eight := binary.LittleEndian.Uint64(padded[start : start+8])
			words = append(words, shortWord(eight, end-start))
			contexts = append(contexts, uint32(newWordContext(symbols[padded[start-1]], symbols[padded[end]], symbols[byte(eight)], end-start)))
		}
	}
	s.values, s.windows = words, contexts
	visit(wordKind, s.repeats.drop(words))
	contexts = s.repeats.drop(contexts)
	plain := words[:len(contexts)]
	for i, value := range contexts {
		plain[i], contexts[i] = wordContext(value).plain(), wordContext(value).withLength()
	}
	visit(contextKind, plain)
	visit(contextWithLengthKind, contexts)
	return from
}
