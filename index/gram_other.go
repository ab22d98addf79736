//go:build purego || !amd64

package index

func markGramsVector(*[maxBits]byte, []byte, uint32) int { return 0 }
