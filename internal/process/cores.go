package process

import "runtime"

// Cores is the number of processors that the process was started with, and so
// the number of goroutines that should work side by side.
var Cores = runtime.GOMAXPROCS(0)

// KeepOneCoreSpare gives Go's scheduler one more processor than there are workers. An
// edit or a cancellation is then read at once, and not at the end of a worker's time
// slice. The spare processor also stops the scheduler from moving work to another
// thread at each system call.
func KeepOneCoreSpare() { runtime.GOMAXPROCS(Cores + 1) }
