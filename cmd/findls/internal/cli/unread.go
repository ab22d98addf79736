package cli

import (
	"io"
	"io/fs"
	"os"
	"time"
)

// pipeGrace is the time, from the start of a search, in which a pipe's first data
// still counts as waiting. A shell starts both sides of a pipe at once, and a small
// search can be over before the other side has written.
const pipeGrace = 50 * time.Millisecond

const unreadStdin = `findls: searching the current folder, not standard input; add "-" as a PATH to search the input, or "." to silence this`

// dataWaits reports whether a file has bytes to read, and reads none. An empty pipe
// that is still open is given until the deadline.
func dataWaits(file *os.File, deadline time.Time) bool {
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
	case fs.ModeSocket: // what Node and Neovim give their children, who should not be slowed
		return pipeHasData(file, time.Now())
	}
	return false // a terminal, or /dev/null
}
