package process

import (
	"context"

	"golang.org/x/sys/windows"
)

func waitForExit(ctx context.Context, pid int) bool {
	handle, err := windows.OpenProcess(windows.SYNCHRONIZE, false, uint32(pid))
	if err != nil {
		return false
	}
	defer func() { _ = windows.CloseHandle(handle) }()
	return pollUntilGone(ctx, func() bool {
		state, _ := windows.WaitForSingleObject(handle, 0)
		return state != windows.WAIT_OBJECT_0
	})
}
