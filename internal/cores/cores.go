// Package cores says how many goroutines should work side by side.
package cores

import "runtime"

// Count is the number of processors that the process was started with.
var Count = runtime.GOMAXPROCS(0)

// KeepOneSpare gives Go's scheduler a processor more than there are workers. An
// edit or a cancellation is then read at once, and not at the end of a worker's
// time slice. Nor does the scheduler move work to another thread at each system call.
func KeepOneSpare() { runtime.GOMAXPROCS(Count + 1) }
