package read

import "time"

// A Stamp tells two versions of a file apart without reading them. The zero Stamp
// is that of a file that does not exist.
type Stamp struct {
	Identity Identity
	Size     int64
	Modified int64 // in nanoseconds since 1970
	// Changed is the change time, in the same unit. It reveals a rewrite that keeps
	// the size and restores the modification time.
	Changed int64
	Links   uint32 // the number of hard links
}

// An Identity tells two files apart, whatever their names.
type Identity struct {
	Device, Inode uint64
	Kind          Kind
}

// A Kind is the type of a file.
type Kind uint8

// The kinds of file.
const (
	Missing Kind = iota
	Regular
	Folder
	Special // such as a pipe or a device
)

// Kind returns the type of the file.
func (s Stamp) Kind() Kind { return s.Identity.Kind }

// ReliableAt returns the time from which any further write must change the stamp.
// File times advance in ticks, and a second write within one tick leaves the same stamp.
func (s Stamp) ReliableAt() time.Time {
	tick := 25 * time.Millisecond
	if s.Changed%int64(time.Second) == 0 {
		tick = 2 * time.Second // FAT, HFS+ and some network drives
	}
	return time.Unix(0, s.Changed).Add(tick)
}

// IsRacy reports whether a stamp that was taken just after the given time is too
// fresh to rely on. A stamp from far in the future does not count as racy: it comes
// from another machine's clock, and waiting would not help.
func (s Stamp) IsRacy(taken time.Time) bool {
	wait := s.ReliableAt().Sub(taken)
	return wait > 0 && wait < 3*time.Second
}
