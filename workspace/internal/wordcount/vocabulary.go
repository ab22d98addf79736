// Package wordcount counts the common words of a workspace, so that a word's total needs no scan.
//
// The [Vocabulary] numbers the common ASCII words (see package chars). It is learned as the files
// are read: a word joins it once it has been seen in a few. A [Counter] gives each file its [FileCounts], with
// the count of each word that the vocabulary had by then. [Totals] add those up.
//
// So a total covers only the files that were counted after its word joined. The others must be
// searched for it, as for any word that is not in the vocabulary. Only a few of them hold it.
package wordcount

import (
	"encoding/binary"
	"strings"
	"sync"
	"sync/atomic"
)

const (
	// maxLength is the length of the longest word that is counted. The index finds a longer one quickly.
	maxLength = 32
	// maxWords bounds the vocabulary. Linux has about half as many common words.
	maxWords = 1 << numberBits
	// commonFrom is the number of files that make a word common.
	commonFrom = 15

	numberBits     = 18
	slotBits       = numberBits + 1
	fileCountsBits = 22
	pageBits       = 10
)

// A key is a word, padded with zeros.
type key [maxLength / 8]uint64

// keyMasks has, for each length, ones in the bytes of a key that are the word's.
var keyMasks = func() (masks [maxLength + 1]key) {
	for length := range masks {
		for i := range length {
			masks[length][i/8] |= 0xFF << (i % 8 * 8)
		}
	}
	return masks
}()

// set makes this the key of the word at the start of some bytes.
func (k *key) set(bytes *[maxLength]byte, length int) {
	mask, order := &keyMasks[length], binary.LittleEndian
	k[0] = order.Uint64(bytes[0:]) & mask[0]
	k[1] = order.Uint64(bytes[8:]) & mask[1]
	k[2] = order.Uint64(bytes[16:]) & mask[2]
	k[3] = order.Uint64(bytes[24:]) & mask[3]
}

func (k *key) hash() uint64 {
	sum := k[0]*0x9E3779B97F4A7C15 + k[1]*0xC2B2AE3D27D4EB4F + k[2]*0x165667B19E3779F9 + k[3]*0x85EBCA77C2B2AE63
	return (sum ^ sum>>29) * 0xD6E8FEB86659FD93
}

// A word is a word of a text, while it is being looked up.
type word struct {
	key  key
	hash uint64
	slot uint32 // what its first slot held
}

// A Vocabulary numbers words from 0, and only grows. It is safe for concurrent use.
type Vocabulary struct {
	// slots are a hash table that is read with no lock. A slot that is not zero holds a word's
	// number, and above that some bits of its hash, which spare most comparisons of keys.
	slots [1 << slotBits]atomic.Uint32
	pages [maxWords >> pageBits]*[1 << pageBits]key // by number; written before the slot is
	size  atomic.Int32

	mu sync.Mutex
	// fileCounts estimate in how many files a word has been seen, by its hash. The low half of
	// each is the count. The high half marks the latest file, so that a file counts once.
	fileCounts [1 << fileCountsBits]uint8
	files      uint8
}

func slotFor(hash uint64) (slot, check uint32) {
	return uint32(hash >> (64 - slotBits)), uint32(hash)&^(maxWords-1) | 1<<31
}

func (v *Vocabulary) firstSlot(hash uint64) uint32 { return v.slots[hash>>(64-slotBits)].Load() }

// find returns a word's number, or -1.
func (v *Vocabulary) find(w *word) int32 {
	slot, check := slotFor(w.hash)
	for held := w.slot; held != 0; held = v.slots[slot%(1<<slotBits)].Load() {
		slot++
		number := held % maxWords
		if held-number != check {
			continue
		}
		if k := &v.pages[number>>pageBits][number%(1<<pageBits)]; (k[0]^w.key[0])|(k[1]^w.key[1])|(k[2]^w.key[2])|(k[3]^w.key[3]) == 0 {
			return int32(number)
		}
	}
	return -1
}

// Number returns a word's number, or -1 if it is not in the vocabulary.
func (v *Vocabulary) Number(text string) int32 {
	var padded [maxLength]byte
	if copy(padded[:], text) < len(text) || strings.Contains(text, "\x00") {
		return -1
	}
	var w word
	w.key.set(&padded, len(text))
	w.hash = w.key.hash()
	w.slot = v.firstSlot(w.hash)
	return v.find(&w)
}

// noteUnknown notes some words that a file has and the vocabulary lacks, and adds those that have become common.
func (v *Vocabulary) noteUnknown(unknown []word, file uint8) {
	v.mu.Lock()
	defer v.mu.Unlock()
	for i := range unknown {
		seen := &v.fileCounts[unknown[i].hash>>20%(1<<fileCountsBits)]
		count := *seen & 15
		if *seen>>4 != file {
			count++
		}
		if count == commonFrom {
			count = 0
			v.add(&unknown[i])
		}
		*seen = file<<4 | count
	}
}

// nextFile returns a mark for the next file in fileCounts, from 1 to 15.
func (v *Vocabulary) nextFile() uint8 {
	v.mu.Lock()
	defer v.mu.Unlock()
	v.files = v.files%15 + 1
	return v.files
}

func (v *Vocabulary) add(w *word) {
	number := v.size.Load()
	w.slot = v.firstSlot(w.hash) // another goroutine may have added it
	if number == maxWords || v.find(w) >= 0 {
		return
	}
	if number%(1<<pageBits) == 0 {
		v.pages[number>>pageBits] = new([1 << pageBits]key)
	}
	v.pages[number>>pageBits][number%(1<<pageBits)] = w.key
	slot, check := slotFor(w.hash)
	for v.slots[slot%(1<<slotBits)].Load() != 0 {
		slot++
	}
	v.slots[slot%(1<<slotBits)].Store(check | uint32(number))
	v.size.Store(number + 1) // last, so that a Counter finds every word below it
}

// Bytes returns the memory that the vocabulary takes.
func (v *Vocabulary) Bytes() int {
	return 4*len(v.slots) + len(v.fileCounts) + maxLength*int(v.size.Load())
}
