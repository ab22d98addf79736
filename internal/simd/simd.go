// Package simd holds the vector loops: everything that looks at many bytes of text at
// once. They count line breaks, find the end of ASCII text, mark the bytes of a set,
// and find candidates, which are the positions where a pattern may start. Every match
// is a candidate, but not every candidate is a match, so the caller verifies each.
//
//   - A probe finds the candidates for one pattern, by three of its rarest bytes.
//   - A sieve finds the candidates for several patterns at once.
//   - A set marks its bytes in a bitmap, for patterns that have classes and no literal.
//   - A block is the 64 positions that the assembly tests in one step.
//   - A path is one implementation of all the loops: portable Go, or assembly for one
//     instruction set. The widest that the machine supports is used.
//
// Each loop in assembly has a portable equivalent, which also handles texts that are
// too short for it. No loop reads outside the slice that it is given.
package simd

// A Path is one implementation of the loops.
type Path string

// The paths, of which a machine supports Portable and at most two more.
const (
	Portable Path = "portable"
	AVX2     Path = "avx2"
	AVX512   Path = "avx512"
	NEON     Path = "neon"
	// None runs the portable loops, and also tells the matchers to use no probe or set.
	None Path = "none"
)

// block is the number of positions that the assembly tests in one step.
const block = 64

// These describe the path in use, which is the widest supported unless a test says
// otherwise. They are flags, not a Path, because they are tested for every candidate.
var useVectors, useAVX512, useNone = flags(Paths()[len(Paths())-1])

func flags(path Path) (vectors, avx512, none bool) {
	return path != Portable && path != None, path == AVX512, path == None
}

// Use switches to None or one of Paths until restore is called. It is for tests and
// benchmarks, and must not be called while a scan runs.
func Use(path Path) (restore func()) {
	vectors, avx512, none := useVectors, useAVX512, useNone
	useVectors, useAVX512, useNone = flags(path)
	return func() { useVectors, useAVX512, useNone = vectors, avx512, none }
}

// Vectors reports whether the path in use is one in assembly.
func Vectors() bool { return useVectors }

// Off reports whether the path in use is None.
func Off() bool { return useNone }
