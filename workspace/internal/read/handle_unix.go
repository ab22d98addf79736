//go:build unix

package read

import "golang.org/x/sys/unix"

// A handle is an open file, as a bare descriptor. An os.File takes several more
// system calls to open, which would be most of the cost of reading a small file.
type handle int

func open(name string) (handle, error) {
	for {
		// O_NONBLOCK keeps this from hanging if a pipe has just taken the file's place.
		fd, err := unix.Open(name, unix.O_RDONLY|unix.O_CLOEXEC|unix.O_NONBLOCK|unix.O_NOCTTY, 0)
		if err != unix.EINTR {
			return handle(fd), err
		}
	}
}

func (h handle) close() { _ = unix.Close(int(h)) }

// readOnce may read less than the file holds. The end of the file is no error.
func (h handle) readOnce(buffer []byte, offset int64) (int, error) {
	for {
		if n, err := unix.Pread(int(h), buffer, offset); err != unix.EINTR {
			return n, err
		}
	}
}

func (h handle) stamp() (Stamp, error) {
	var info unix.Stat_t
	err := unix.Fstat(int(h), &info)
	return toStamp(&info), err
}

// StampOf follows links, and gives the zero stamp if it finds nothing.
func StampOf(name string) Stamp {
	var info unix.Stat_t
	if unix.Stat(name, &info) != nil {
		return Stamp{}
	}
	return toStamp(&info)
}

//nolint:unconvert // the fields' types differ between systems
func toStamp(info *unix.Stat_t) Stamp {
	kind := Special
	switch info.Mode & unix.S_IFMT {
	case unix.S_IFREG:
		kind = Regular
	case unix.S_IFDIR:
		kind = Folder
	}
	return Stamp{
		Identity: Identity{Device: uint64(info.Dev), Inode: info.Ino, Kind: kind},
		Size:     info.Size,
		Modified: info.Mtim.Nano(),
		Changed:  info.Ctim.Nano(),
		Links:    uint32(info.Nlink),
	}
}
