// Package process answers questions about processes: how many cores this one may use, how
// much processor time it has used, and when another one, such as the editor, has ended.
package process

import (
	"context"
	"time"
)

// pollUntilGone implements WaitForExit where the system gives no notice of an exit. It
// asks every two seconds.
func pollUntilGone(ctx context.Context, alive func() bool) bool {
	if !alive() {
		return false
	}
	ticker := time.NewTicker(2 * time.Second)
	defer ticker.Stop()
	for alive() {
		select {
		case <-ctx.Done():
			return false
		case <-ticker.C:
		}
	}
	return true
}

// WaitForExit reports true once a process has ended, or false once ctx is done. If the
// process cannot be seen at the start, it reports false at once: the process may well
// be running, outside the container that this one runs in.
func WaitForExit(ctx context.Context, pid int) bool { return waitForExit(ctx, pid) }
