package process

import (
	"context"
	"os"

	"golang.org/x/sys/unix"
)

// waitForExit sleeps on a pidfd, so that an idle server never wakes.
func waitForExit(ctx context.Context, pid int) bool {
	fd, err := unix.PidfdOpen(pid, unix.PIDFD_NONBLOCK)
	if err != nil { // before Linux 5.10, or there is no such process
		return pollUntilGone(ctx, func() bool { return unix.Kill(pid, 0) != unix.ESRCH })
	}
	file := os.NewFile(uintptr(fd), "pidfd")
	defer file.Close()
	// Closing the file ends the wait below with an error.
	stop := context.AfterFunc(ctx, func() { _ = file.Close() })
	defer stop()
	conn, err := file.SyscallConn()
	if err != nil {
		return false
	}
	// A pidfd becomes readable when its process ends. Read sleeps until then.
	err = conn.Read(func(fd uintptr) bool {
		ready, _ := unix.Poll([]unix.PollFd{{Fd: int32(fd), Events: unix.POLLIN}}, 0)
		return ready > 0
	})
	return err == nil
}
