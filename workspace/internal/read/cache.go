package read

import (
	"bytes"
	"context"
	"sync"
	"sync/atomic"

	"findls/workspace/internal/roots"
	"findls/workspace/rope"
)

const (
	// maxCachedFile is the largest file that is kept. The cache mostly saves the cost of
	// opening a file, so a large one gains little for its size.
	maxCachedFile = 32 << 10
	// recent is the number of searches for which a read counts as recent.
	recent = 64
	// sweepEvery is the number of searches between two attempts to make room.
	sweepEvery = 8
)

// A Cache keeps in ropes the small files that searches read again and again. A file is wanted
// once it is read for the second time in recent searches, and may lose its place once it has
// no recent read. Adding a file costs more than one read saves, so no search adds one: Fill
// does, between searches. The zero Cache has no room. A Cache is safe for concurrent use.
type Cache struct {
	searches       atomic.Int64 // how many have started
	capacity, used atomic.Int64

	mu      sync.Mutex
	records map[*Record]struct{}
	wanted  []Candidate
}

// cached is the part of a Record that belongs to the cache.
type cached struct {
	text     atomic.Pointer[rope.Rope] // all of the decoded text, or nil
	isWanted atomic.Bool
	lastRead atomic.Int64 // the number of the search
}

// cacheCost is the memory that keeping a text takes: the allocator rounds its length
// up, and the rope adds its nodes.
func cacheCost(record *Record) int64 { return int64(record.Length + record.Length/8) }

// Bytes returns the memory that the texts take.
func (c *Cache) Bytes() int64 { return c.used.Load() }

// SetCapacity bounds that memory.
func (c *Cache) SetCapacity(bytes int64) {
	c.capacity.Store(bytes)
	if c.used.Load() > bytes {
		c.Clear()
	}
}

// StartSearch advances the cache's clock.
func (c *Cache) StartSearch() {
	now := c.searches.Add(1)
	if now%sweepEvery == 0 && c.used.Load() > c.capacity.Load()*7/8 {
		c.dropIf(func(record *Record) bool { return now-record.cached.lastRead.Load() > recent })
	}
}

// Clear drops all texts.
func (c *Cache) Clear() {
	for _, ok := c.nextWanted(); ok; {
		_, ok = c.nextWanted()
	}
	c.dropIf(func(*Record) bool { return true })
}

func (c *Cache) dropIf(test func(*Record) bool) {
	c.mu.Lock()
	defer c.mu.Unlock()
	for record := range c.records {
		if test(record) {
			c.drop(record)
		}
	}
	if len(c.records) == 0 {
		c.records = nil // frees its memory
	}
}

// Drop drops the text of a record, if the cache has it.
func (c *Cache) Drop(record *Record) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.drop(record)
}

func (c *Cache) drop(record *Record) {
	if record.cached.text.Swap(nil) != nil {
		delete(c.records, record)
		c.used.Add(-cacheCost(record))
	}
}

// cachedText returns all of a candidate's text, if the cache has it. It notes that the text was read.
func (c *Candidate) cachedText() (whole []byte, ok bool) {
	record, cache := c.Record, c.Cache
	if record == nil || cache == nil || record.Length > maxCachedFile {
		return nil, false
	}
	now := cache.searches.Load()
	last := record.cached.lastRead.Swap(now)
	if text := record.cached.text.Load(); text != nil {
		return text.Bytes(0, record.Length, nil), true
	}
	isRepeated := last > 0 && last != now && now-last <= recent
	if isRepeated && cache.hasRoomFor(record) && !record.cached.isWanted.Swap(true) {
		cache.mu.Lock()
		defer cache.mu.Unlock()
		cache.wanted = append(cache.wanted, Candidate{Path: c.Path, RealPath: c.RealPath, Record: record})
	}
	return nil, false
}

// Fill takes in the wanted files. It stops when a search starts, or the context ends.
func (c *Cache) Fill(ctx context.Context, layout *roots.Layout) {
	var loader Loader
	for searches := c.searches.Load(); searches == c.searches.Load() && ctx.Err() == nil; {
		file, ok := c.nextWanted()
		if !ok {
			return
		}
		if !c.hasRoomFor(file.Record) {
			continue
		}
		loaded, err := loader.Load(layout, file.Path, file.RealPath)
		if err == nil && loaded.Reliable && loaded.Stamp == file.Record.Stamp && loaded.Reading == file.Record.Reading {
			c.put(file.Record, rope.New(bytes.Clone(loaded.Text)))
		}
	}
}

// nextWanted takes the file that was wanted last.
func (c *Cache) nextWanted() (file Candidate, ok bool) {
	c.mu.Lock()
	defer c.mu.Unlock()
	last := len(c.wanted) - 1
	if last < 0 {
		c.wanted = nil // frees its memory
		return Candidate{}, false
	}
	file, c.wanted = c.wanted[last], c.wanted[:last]
	file.Record.cached.isWanted.Store(false)
	return file, true
}

func (c *Cache) hasRoomFor(record *Record) bool {
	return c.used.Load()+cacheCost(record) <= c.capacity.Load()
}

func (c *Cache) put(record *Record, text rope.Rope) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if !c.hasRoomFor(record) || !record.cached.text.CompareAndSwap(nil, &text) {
		return
	}
	if c.records == nil {
		c.records = map[*Record]struct{}{}
	}
	c.records[record] = struct{}{}
	c.used.Add(cacheCost(record))
}
