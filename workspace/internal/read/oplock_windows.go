package read

import (
	"errors"
	"unsafe"

	"golang.org/x/sys/windows"
)

// An oplock keeps a reader out of the user's way. However a file is shared, an open handle makes some
// operations fail: renaming a folder above the file, saving over it, opening it with no sharing. With a
// read-handle oplock, Windows makes them wait until the handle is closed, and a reader closes it at once.
type oplock struct {
	overlapped windows.Overlapped
	input      struct { // REQUEST_OPLOCK_INPUT_BUFFER
		version, length uint16
		level, flags    uint32
	}
	output [6]uint32 // REQUEST_OPLOCK_OUTPUT_BUFFER
}

// request reports whether the oplock was granted. Windows grants none on a file that others are
// writing, nor on some file systems. The oplock must not move in memory until awaitEnd has returned.
func (o *oplock) request(file windows.Handle) (granted bool) {
	const (
		fsctlRequestOplock     = 0x00090240
		cacheRead, cacheHandle = 1, 2
		flagRequest            = 1
	)
	event, err := windows.CreateEvent(nil, 1, 0, nil)
	if err != nil {
		return false
	}
	o.overlapped.HEvent = event
	o.input.version, o.input.length = 1, uint16(unsafe.Sizeof(o.input))
	o.input.level, o.input.flags = cacheRead|cacheHandle, flagRequest
	var returned uint32
	err = windows.DeviceIoControl(file, fsctlRequestOplock,
		(*byte)(unsafe.Pointer(&o.input)), uint32(unsafe.Sizeof(o.input)),
		(*byte)(unsafe.Pointer(&o.output)), uint32(unsafe.Sizeof(o.output)), &returned, &o.overlapped)
	if !errors.Is(err, windows.ERROR_IO_PENDING) { // the request stays pending for as long as the oplock is held
		_ = windows.CloseHandle(event)
		return false
	}
	return true
}

// awaitEnd waits for the request to end. The caller must first close the file, which ends the request.
func (o *oplock) awaitEnd() {
	_, _ = windows.WaitForSingleObject(o.overlapped.HEvent, windows.INFINITE)
	_ = windows.CloseHandle(o.overlapped.HEvent)
}

// StepAside holds an oplock on a file or folder that the caller is about to open in another way.
// The caller releases it after it has closed its own handle.
func StepAside(name string) (release func()) {
	h, err := open(name)
	if err != nil {
		return func() {}
	}
	return h.close
}
