package watch

import (
	"encoding/binary"
	"errors"
	"io/fs"
	"path/filepath"
	"runtime"
	"syscall"
	"unsafe"

	"golang.org/x/sys/windows"

	"findls/internal/paths"
	"findls/internal/process"
)

// New starts a watcher that calls wake when there is something to Drain.
func New(wake func()) (Watcher, error) {
	r := newRecursive(wake, watchSubtree)
	if process.IsUnderWine() {
		r.onNewFolder = makeWineForget
	}
	return r, nil
}

// makeWineForget works around two faults of Wine. It reports a moved folder under its old name, and it
// never watches a deep folder again once an earlier watch has ended. Opening and closing a watch of
// the folder itself makes Wine drop what it knows of it.
func makeWineForget(folder string) {
	if w, _ := watchSubtree(folder, &collector{wake: func() {}}); w != nil {
		w.close()
	}
}

// bufferSize is the most that a network share accepts. It also sizes the system's own queue. Tests shrink it.
var bufferSize = 64 << 10

const eventKinds = windows.FILE_NOTIFY_CHANGE_FILE_NAME | windows.FILE_NOTIFY_CHANGE_DIR_NAME |
	windows.FILE_NOTIFY_CHANGE_ATTRIBUTES | windows.FILE_NOTIFY_CHANGE_SIZE |
	windows.FILE_NOTIFY_CHANGE_LAST_WRITE | windows.FILE_NOTIFY_CHANGE_SECURITY

// A folderWatch is a subtree that calls ReadDirectoryChangesW, on a thread of its own.
//
// The file system queues an event within the call that makes the change. The pending read is then
// completed on the thread that began it, before that thread runs on. So once that thread has been asked
// to flush, and finds its read still pending, every earlier change has been recorded.
type folderWatch struct {
	path   string
	events *collector

	folder     windows.Handle
	overlapped windows.Overlapped
	buffer     []byte

	attention windows.Handle // an event that makes the thread look at requests
	requests  chan request
	ended     chan struct{}
}

// A request is to flush, or to stop.
type request struct {
	stop bool
	done chan struct{}
}

func watchSubtree(path string, events *collector) (subtree, error) {
	w := &folderWatch{path: path, events: events, buffer: make([]byte, bufferSize), requests: make(chan request, 1), ended: make(chan struct{})}
	started := make(chan error)
	go w.run(started)
	err := <-started
	switch {
	case err == nil:
		return w, nil
	case errors.Is(err, fs.ErrNotExist), errors.Is(err, fs.ErrPermission), errors.Is(err, windows.ERROR_DIRECTORY):
		return nil, nil
	}
	return nil, err
}

func (w *folderWatch) flush() { w.ask(request{}) }

func (w *folderWatch) close() {
	w.ask(request{stop: true})
	<-w.ended
	_ = windows.CloseHandle(w.attention)
}

func (w *folderWatch) ask(r request) {
	r.done = make(chan struct{})
	select {
	case w.requests <- r:
		_ = windows.SetEvent(w.attention)
	case <-w.ended:
	}
	select {
	case <-r.done:
	case <-w.ended:
	}
}

// run serves the watch until changes are lost. It then closes the
// folder, so that a user who is deleting the folder need not wait.
func (w *folderWatch) run(started chan<- error) {
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	defer close(w.ended)
	err := w.open()
	defer w.release()
	if err != nil {
		_ = windows.CloseHandle(w.attention)
	}
	started <- err
	for err == nil {
		_, err = windows.WaitForMultipleObjects([]windows.Handle{w.attention, w.overlapped.HEvent}, false, windows.INFINITE)
		var asked request
		select {
		case asked = <-w.requests:
		default:
		}
		if asked.stop {
			return
		}
		if err == nil {
			err = w.recordAll()
		}
		// A share may refuse only now. It is polled anyway, and a new watch would be refused again.
		isRefused := errors.Is(err, windows.ERROR_NOT_SUPPORTED) || errors.Is(err, windows.ERROR_INVALID_FUNCTION)
		if err != nil && (!isRefused || !isRemote(w.path)) {
			w.events.recordLoss()
		}
		if asked.done != nil {
			close(asked.done)
		}
	}
}

func (w *folderWatch) open() (err error) {
	w.folder, err = paths.OpenHandle(w.path, windows.FILE_LIST_DIRECTORY, windows.FILE_FLAG_OVERLAPPED)
	if err != nil {
		return err
	}
	w.attention, err = windows.CreateEvent(nil, 0, 0, nil)
	if err != nil {
		return err
	}
	w.overlapped.HEvent, err = windows.CreateEvent(nil, 1, 0, nil)
	if err != nil {
		return err
	}
	return w.startRead()
}

// release waits for a pending read to end, since until then the system may write to the buffer.
func (w *folderWatch) release() {
	if w.folder == windows.InvalidHandle {
		return
	}
	if windows.CancelIoEx(w.folder, &w.overlapped) == nil {
		_ = windows.GetOverlappedResult(w.folder, &w.overlapped, new(uint32), true)
	}
	_ = windows.CloseHandle(w.folder)
	_ = windows.CloseHandle(w.overlapped.HEvent)
}

func (w *folderWatch) startRead() error {
	return windows.ReadDirectoryChanges(w.folder, &w.buffer[0], uint32(len(w.buffer)), true, eventKinds, nil, &w.overlapped, 0)
}

var errOverflow = errors.New("the queue of events overflowed")

// recordAll reads until no event is left, and leaves a read pending.
func (w *folderWatch) recordAll() error {
	// Two reads empty the queue as it was: the pending one, and one for what piled up behind
	// it. Wine may take more. The bound keeps a flood of later events from holding up a search.
	const maxReads = 256
	for range maxReads {
		// A wait enters the system, which then completes the read if it
		// can. Merely looking at the read's status would not complete it.
		state, err := windows.WaitForSingleObject(w.overlapped.HEvent, 0)
		if state != windows.WAIT_OBJECT_0 {
			return err
		}
		var length uint32
		err = windows.GetOverlappedResult(w.folder, &w.overlapped, &length, false)
		switch {
		case err != nil:
			return err
		case length == 0:
			return errOverflow
		}
		w.record(w.buffer[:length])
		if err := w.startRead(); err != nil {
			return err
		}
	}
	return nil
}

// record takes a list of FILE_NOTIFY_INFORMATION.
func (w *folderWatch) record(list []byte) {
	const nameOffset = 12
	for len(list) >= nameOffset {
		order := binary.LittleEndian
		next, action, nameSize := order.Uint32(list), order.Uint32(list[4:]), order.Uint32(list[8:])
		name := list[nameOffset:][:nameSize]
		relative := syscall.UTF16ToString(unsafe.Slice((*uint16)(unsafe.Pointer(unsafe.SliceData(name))), len(name)/2))
		change := Replaced
		if action == windows.FILE_ACTION_MODIFIED {
			change = Written
		}
		w.events.record(paths.Join(w.path, filepath.ToSlash(relative)), change)
		if next == 0 {
			return
		}
		list = list[next:]
	}
}
