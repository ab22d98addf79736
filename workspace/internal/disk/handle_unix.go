//go:build unix

package disk

import "golang.org/x/sys/unix"

// A handle is a bare descriptor. An os.File costs several more system calls to
// open, which would be most of the price of a small file.
type handle int

func open(name string) (handle, error) {
	for {
		// O_NONBLOCK, in case a pipe has just taken the file's place.
		fd, err := unix.Open(name, unix.O_RDONLY|unix.O_CLOEXEC|unix.O_NONBLOCK|unix.O_NOCTTY, 0)
		if err != unix.EINTR {
			return handle(fd), err
		}
	}
}

func (h handle) close() { _ = unix.Close(int(h)) }

func (h handle) readOnce(buffer []byte, offset int64) (int, error) {
	for {
		if n, err := unix.Pread(int(h), buffer, offset); err != unix.EINTR {
			return n, err
		}
	}
}

func (h handle) stamp() (stamp, error) {
	var info unix.Stat_t
	err := unix.Fstat(int(h), &info)
	return toStamp(&info), err
}

// stampOf follows links, and gives the zero stamp if it finds nothing.
func stampOf(name string) stamp {
	var info unix.Stat_t
	if unix.Stat(name, &info) != nil {
		return stamp{}
	}
	return toStamp(&info)
}

//nolint:unconvert // the fields' types differ between systems
func toStamp(info *unix.Stat_t) stamp {
	s := stamp{identity{uint64(info.Dev), info.Ino, special}, info.Size, info.Mtim.Nano(), info.Ctim.Nano(), uint32(info.Nlink)}
	switch info.Mode & unix.S_IFMT {
	case unix.S_IFREG:
		s.kind = regular
	case unix.S_IFDIR:
		s.kind = directory
	}
	return s
}
