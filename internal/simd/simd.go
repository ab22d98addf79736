// Package simd holds the vector loops: everything that looks at many bytes of
// text at once. Each loop has a portable twin, and none reads outside the
// slice that it is given.
package simd

// A Path is one implementation of the loops.
type Path string

// The paths, of which a machine supports Portable and at most two more.
const (
	Portable Path = "portable"
	AVX2     Path = "avx2"
	AVX512   Path = "avx512"
	NEON     Path = "neon"
)

// block is the number of positions that the assembly tests in one step.
const block = 64

// The widest supported path is in use unless a test says otherwise. Flags, not
// a Path, because the loops' callers test them for every candidate.
var useVectors, useAVX512 = flags(Paths()[len(Paths())-1])

func flags(path Path) (vectors, avx512 bool) {
	return path != Portable, path == AVX512
}

// Use switches to one of Paths until restore is called. It is for tests and
// benchmarks, and must not run beside a scan.
func Use(path Path) (restore func()) {
	vectors, avx512 := useVectors, useAVX512
	useVectors, useAVX512 = flags(path)
	return func() { useVectors, useAVX512 = vectors, avx512 }
}
