package simd

import "math"

// commonestFirst orders ASCII by its frequency in a mix of Go, C, JavaScript,
// Python and English prose.
const commonestFirst = " etrsinao\nlcdupf\th_m.,g=()-by/0x\"v*:wkETS'A1;I{}C2RNPO`LD43>MF[]6qB#U\\G58&z+j|VHW!<97XYK%@~Q?$Z^J\r"

// frequency estimates, for each byte, its share of a text in which someone would
// search for that byte.
var frequency = func() (share [256]float32) {
	for b := range share {
		switch {
		case b >= 0xC0:
			// Someone who looks for Cyrillic has Cyrillic text, where every
			// other byte is one of two lead bytes.
			share[b] = 0.1
		case b >= 0x80:
			share[b] = 0.01
		default:
			share[b] = 0.00001
		}
	}
	for rank, b := range []byte(commonestFirst) {
		// A curve fitted to the measured shares: 17% for the space, 0.3% at rank 48.
		share[b] = float32(0.13 / math.Sqrt(float64(rank+1)) * math.Exp(-float64(rank)/28))
	}
	return share
}()

// Frequency estimates the share of a text's positions that hold b.
func Frequency(b byte, ignoreCase bool) float32 {
	if ignoreCase && isLetter(b) {
		return frequency[b] + frequency[b^caseBit]
	}
	return frequency[b]
}

// caseBit is all that differs between the two cases of an ASCII letter.
const caseBit = 0x20

func isLetter(b byte) bool { return (b|caseBit)-'a' < 26 }
