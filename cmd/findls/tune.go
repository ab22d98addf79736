package main

import (
	"runtime/debug"
	"time"

	"findls/internal/process"
)

// ballast is never touched, so it takes no real memory. It makes the collector
// wait for some tens of megabytes of garbage even while the heap is small.
var ballast []byte //nolint:unused // holding it is its use

// tuneServer keeps the process near the size of what it holds. Most of that is
// index and cached text, which have no pointers: collecting often costs little,
// and the default would let the heap grow to twice their size.
func tuneServer() {
	process.KeepOneCoreSpare()
	ballast = make([]byte, 128<<20)
	debug.SetGCPercent(15)
	preferHugePages(512 << 20)
	widenPipe()
}

// tuneOneShot spends memory to save time, in a process that ends soon. Huge pages
// take some milliseconds to arrange, which only a long search earns back.
func tuneOneShot() {
	process.KeepOneCoreSpare()
	debug.SetGCPercent(800)
	time.AfterFunc(15*time.Millisecond, func() {
		ballast = make([]byte, 128<<20)
		debug.SetGCPercent(100)
		preferHugePages(256 << 20)
	})
}
