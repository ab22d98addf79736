package cli

import (
	"io"
	"io/fs"
	"os"
	"time"
)

// pipeWait is how long a pipe has, from the start of a search, to bring its first
// data. A shell starts both sides of a pipe at once, and a small search can be over
// before the other side has written.
const pipeWait = 50 * time.Millisecond

const unreadStdinNotice = `findls: searching the current folder, not standard input; add "-" as a PATH to search the input, or "." to silence this`

// hasUnreadData reports whether a file has bytes to read, without reading any. If it
// is an empty pipe that is still open, it waits for them until the deadline.
func hasUnreadData(file *os.File, deadline time.Time) bool {
	info, err := file.Stat()
	if err != nil {
		return false
	}
	switch info.Mode().Type() {
	case 0: // a regular file
		offset, err := file.Seek(0, io.SeekCurrent)
		return err == nil && offset < info.Size()
	case fs.ModeNamedPipe:
		return pipeHasData(file, deadline)
	case fs.ModeSocket: // Node and Neovim give every child a socket as its input, so to wait would slow each of their searches
		return pipeHasData(file, time.Now())
	}
	return false // a terminal, or /dev/null
}
