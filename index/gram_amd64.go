//go:build !purego

package index

import "findls/internal/simd"

// markGramsVector does markGrams for as many positions as it can, and returns their number.
func markGramsVector(seen *[maxBits]byte, recoded []byte, mask uint32) int {
	count := (len(recoded) - 8) &^ 7 // eight positions read sixteen bytes
	if count <= 0 || !simd.Vectors() {
		return 0
	}
	markGramsAVX2(seen, &recoded[0], count, mask&(maxBits-1))
	return count
}

//go:noescape
func markGramsAVX2(seen *[maxBits]byte, recoded *byte, count int, mask uint32)
