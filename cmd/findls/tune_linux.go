package main

import (
	"runtime"

	"golang.org/x/sys/unix"
)

// growStdoutPipe raises the pipe's capacity from 64 KiB to 1 MiB, so that a large answer
// has to wait for the client less often. If stdout is not a pipe, or the system refuses,
// nothing is lost.
func growStdoutPipe() { _, _ = unix.FcntlInt(uintptr(unix.Stdout), unix.F_SETPIPE_SZ, 1<<20) }

// preferHugePages asks that the next size bytes of heap be in huge pages, which many
// systems give only on request. A search touches the index and the cache all over, and
// in a virtual machine page faults and TLB misses are much of its time.
//
// Go has no option for this. So the function allocates a block, marks it without touching it,
// and has the collector free it. Later allocations then use the marked addresses.
func preferHugePages(size int) {
	_ = unix.Madvise(make([]byte, size), unix.MADV_HUGEPAGE) // it is only advice, so a failure does no harm
	runtime.GC()
}
