package main

import "golang.org/x/sys/unix"

// widenPipe lets a large answer reach the client in a sixteenth of the
// hand-overs. If stdout is not a pipe, or the system refuses, nothing is lost.
func widenPipe() { _, _ = unix.FcntlInt(uintptr(unix.Stdout), unix.F_SETPIPE_SZ, 1<<20) }
