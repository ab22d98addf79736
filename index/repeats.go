package index

import (
	"encoding/binary"
	"slices"
)

// Most grams of a block are repeats, and to drop one is cheaper than to set its bits again. A
// repeatFilter hashes each value to a slot, and remembers only the latest value of each slot. So a
// repeat may pass, which costs only time. The lists that it filters are numbered, and a slot also
// holds the number of its value's list, so that the slots need no clearing between lists.
//
// A window is the bytes of a text from some position on, as one number with the first byte lowest.

// slotBits keeps the slots in the L1 cache.
const slotBits = 12

// A repeatFilter drops most repeats from lists of values of up to six bytes.
type repeatFilter struct {
	slots [1 << slotBits]uint64
	list  uint16
}

// nextList starts a list, and returns its number.
func (f *repeatFilter) nextList() uint64 {
	f.list++
	if f.list == 0 {
		clear(f.slots[:])
		f.list++
	}
	return uint64(f.list)
}

// isNew takes an entry that has a list's number in its low 16 bits, and a value above them. It returns
// 1 if the entry is new and 0 if it is a repeat, so that callers need no branch.
func (f *repeatFilter) isNew(entry uint64) int {
	slot := &f.slots[entry*multiplier>>(64-slotBits)]
	old := *slot
	*slot = entry
	return isNonZero(old ^ entry)
}

func isNonZero(value uint64) (one int) {
	if value != 0 {
		one = 1
	}
	return one
}

// drop filters a list in place.
func (f *repeatFilter) drop(values []uint32) []uint32 {
	list, kept := f.nextList(), 0
	for _, value := range values {
		values[kept] = value
		kept += f.isNew(uint64(value)<<16 | list)
	}
	return values[:kept]
}

// windowsOf returns the window of eight bytes at each of the first positions of a text. It drops most
// windows whose first six bytes repeat those of another. The result lies in scratch.
func (f *repeatFilter) windowsOf(text []byte, positions int, scratch *[]uint64) []uint64 {
	windows, list, kept := sized(scratch, positions+8), f.nextList(), 0
	for at := 0; at < positions; at += 8 {
		piece := (*[16]byte)(text[at:])
		first, second := binary.LittleEndian.Uint64(piece[:]), binary.LittleEndian.Uint64(piece[8:])
		out := (*[8]uint64)(windows[kept:])
		out[0] = first
		n := f.isNew(first<<16 | list)
		if first != second || first != first&0xFF*ones { // in a run of one byte, the rest are repeats
			take := func(window uint64) {
				out[n&7] = window
				n += f.isNew(window<<16 | list)
			}
			take(binary.LittleEndian.Uint64(piece[1:]))
			take(binary.LittleEndian.Uint64(piece[2:]))
			take(binary.LittleEndian.Uint64(piece[3:]))
			take(binary.LittleEndian.Uint64(piece[4:]))
			take(binary.LittleEndian.Uint64(piece[5:]))
			take(binary.LittleEndian.Uint64(piece[6:]))
			take(binary.LittleEndian.Uint64(piece[7:]))
		}
		kept += n
	}
	return windows[:kept]
}

// shorten cuts windows to their first four bytes, and drops most repeats. The result lies in scratch.
func (f *repeatFilter) shorten(windows []uint64, scratch *[]uint32) []uint32 {
	short, list, kept := sized(scratch, len(windows)), f.nextList(), 0
	for _, window := range windows {
		short[kept] = uint32(window)
		kept += f.isNew(window<<32 | list)
	}
	return short[:kept]
}

// sized resizes scratch memory and returns it. It does not clear the memory.
func sized[T any](scratch *[]T, length int) []T {
	*scratch = slices.Grow((*scratch)[:0], length)[:length]
	return *scratch
}
