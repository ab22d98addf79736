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
	// None is Portable, and has the matchers do without their skip loop.
	None Path = "none"
)

// block is the number of positions that the assembly tests in one step.
const block = 64

// The widest supported path is in use unless a test says otherwise. These are
// flags, not a Path, because they are tested for every candidate.
var useVectors, useAVX512, useNone = flags(Paths()[len(Paths())-1])

func flags(path Path) (vectors, avx512, none bool) {
	return path != Portable && path != None, path == AVX512, path == None
}

// Use switches to None or one of Paths until restore is called. It is for tests
// and benchmarks, and must not run beside a scan.
func Use(path Path) (restore func()) {
	vectors, avx512, none := useVectors, useAVX512, useNone
	useVectors, useAVX512, useNone = flags(path)
	return func() { useVectors, useAVX512, useNone = vectors, avx512, none }
}

// Vectors reports whether the path in use is one in assembly.
func Vectors() bool { return useVectors }

// Off reports whether the path in use is None.
func Off() bool { return useNone }
