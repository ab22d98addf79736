package cli

import (
	"os"
	"time"
	"unsafe"

	"golang.org/x/sys/windows"
)

var peekNamedPipe = windows.NewLazySystemDLL("kernel32.dll").NewProc("PeekNamedPipe")

// pipeHasData waits until a pipe has data, or is closed, or the deadline has passed.
func pipeHasData(pipe *os.File, deadline time.Time) bool {
	// A peek blocks while another process is reading the same handle, so it runs on a
	// goroutine that is abandoned if it takes too long.
	const peekTime = 20 * time.Millisecond
	answer := make(chan bool, 1)
	go func() { answer <- peekUntil(pipe, deadline) }()
	select {
	case hasData := <-answer:
		return hasData
	case <-time.After(max(0, time.Until(deadline)) + peekTime):
		return false
	}
}

// peekUntil asks again and again, as Windows cannot wait for a pipe without reading it.
func peekUntil(pipe *os.File, deadline time.Time) bool {
	for {
		var count uint32
		open, _, _ := peekNamedPipe.Call(pipe.Fd(), 0, 0, 0, uintptr(unsafe.Pointer(&count)), 0)
		if open == 0 || count > 0 || !time.Now().Before(deadline) {
			return count > 0
		}
		time.Sleep(2 * time.Millisecond)
	}
}
