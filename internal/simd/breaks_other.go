//go:build purego || !amd64

package simd

const hasBreaksVector = false

func breaksVector(*byte, int) (count, afterLast int) { panic("unreachable") }
