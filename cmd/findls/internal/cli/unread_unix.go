//go:build unix

package cli

import (
	"errors"
	"os"
	"time"

	"golang.org/x/sys/unix"
)

// pipeHasData waits until a pipe has data, or is closed, or the deadline has passed.
func pipeHasData(pipe *os.File, deadline time.Time) bool {
	descriptor := int(pipe.Fd())
	for {
		timeout := max(0, time.Until(deadline).Milliseconds())
		readable := []unix.PollFd{{Fd: int32(descriptor), Events: unix.POLLIN}}
		_, err := unix.Poll(readable, int(timeout))
		if !errors.Is(err, unix.EINTR) {
			break
		}
	}
	// The end of the input wakes poll too, so only a count tells that there is data.
	count, err := unix.IoctlGetInt(descriptor, fionread)
	return err == nil && count != 0
}
