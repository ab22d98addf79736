package disk

import "time"

// A stamp tells two versions of a file apart without reading them. The change
// time catches a rewrite that keeps the size and the modification time.
type stamp struct {
	identity
	size     int64
	modified int64
	changed  int64
	links    uint32
}

// An identity tells two files apart. The zero identity is that of no file.
type identity struct {
	device, inode uint64
	kind          kind
}

type kind uint8

const (
	missing kind = iota
	regular
	directory
	special
)

// settledAt returns when a stamp starts to be proof. File times advance in
// ticks, and a second write within the same tick leaves the same stamp.
func (s stamp) settledAt() time.Time {
	tick := 25 * time.Millisecond
	if s.changed%int64(time.Second) == 0 {
		tick = 2 * time.Second // FAT, HFS+ and some network drives
	}
	return time.Unix(0, s.changed).Add(tick)
}

// unsettled reports whether a stamp taken just after a moment proves nothing
// yet. One from far in the future comes from another machine's clock, and waiting
// would not help.
func (s stamp) unsettled(now time.Time) bool {
	wait := s.settledAt().Sub(now)
	return wait > 0 && wait < 3*time.Second
}
