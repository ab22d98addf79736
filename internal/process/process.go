// Package process is about processes: how many cores this one may use, and when
// another has ended.
package process

import (
	"context"
	"time"
)

// pollUntilGone is WaitForExit for systems that can only be asked.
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

// WaitForExit reports true once a process has ended, or false once ctx is done.
// For a process that cannot be seen to begin with it reports false at once: it
// may be running outside this one's container.
func WaitForExit(ctx context.Context, pid int) bool { return waitForExit(ctx, pid) }
