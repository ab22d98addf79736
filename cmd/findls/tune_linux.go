package main

import (
	"runtime"

	"golang.org/x/sys/unix"
)

// widenPipe lets a large answer reach the client in a sixteenth of the
// hand-overs. If stdout is not a pipe, or the system refuses, nothing is lost.
func widenPipe() { _, _ = unix.FcntlInt(uintptr(unix.Stdout), unix.F_SETPIPE_SZ, 1<<20) }

// preferHugePages asks for huge pages under the next so many bytes of heap, which
// many systems give only on request. A search touches the index and the cache all
// over, and in a virtual machine page faults and TLB misses are much of its time.
// Go has no such setting, so this marks an untouched block and frees it for reuse.
func preferHugePages(size int) {
	_ = unix.Madvise(make([]byte, size), unix.MADV_HUGEPAGE) // only advice
	runtime.GC()
}
