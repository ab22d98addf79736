//go:build unix && !linux

package process

import (
	"context"

	"golang.org/x/sys/unix"
)

func waitForExit(ctx context.Context, pid int) bool {
	return pollUntilGone(ctx, func() bool { return unix.Kill(pid, 0) != unix.ESRCH })
}
