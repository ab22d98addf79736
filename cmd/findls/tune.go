package main

import (
	"runtime"
	"runtime/debug"
	"time"

	"findls/internal/process"
)

// ballast is a large allocation that is never touched, and so takes no real memory. The
// garbage collector runs when the heap has grown by some percentage. With the ballast
// counted in, that is tens of megabytes even while the rest of the heap is small.
var ballast []byte //nolint:unused // it only has to stay allocated

// tuneServer keeps the process near the size of its live data, where Go's default would
// let it grow to twice that. Most of the data is index and cached text. Those have no
// pointers to follow, so collecting garbage often costs little.
func tuneServer() {
	process.KeepOneCoreSpare()
	ballast = make([]byte, 128<<20)
	debug.SetGCPercent(15)
	preferHugePages(512 << 20)
	growStdoutPipe()
}

// A scavenger returns the garbage to the system, which Go by itself does only over minutes.
type scavenger struct{}

func (scavenger) Idle() {
	go func() {
		runtime.GC() // pooled buffers outlast one collection
		debug.FreeOSMemory()
	}()
}

// tuneOneShot spends memory to save time, in a process that ends soon. Huge pages
// take some milliseconds to arrange, so it asks for them only once a search has run
// long enough to gain from them.
func tuneOneShot() {
	process.KeepOneCoreSpare()
	debug.SetGCPercent(800)
	time.AfterFunc(15*time.Millisecond, func() {
		ballast = make([]byte, 128<<20)
		debug.SetGCPercent(100)
		preferHugePages(256 << 20)
	})
}
