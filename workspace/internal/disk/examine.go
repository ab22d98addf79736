package disk

import (
	"bytes"
	"context"
	"time"

	"findls/index"
	"findls/workspace/rope"
)

// A result is what a worker found in a file, or when to look again.
type result struct {
	file       *File
	content    *content
	signatures index.Signatures
	notBefore  time.Time
}

// An examiner is one worker's memory.
type examiner struct {
	loader
	signer index.Signer
}

func (x *indexer) work(ctx context.Context) {
	var e *examiner
	for {
		// Wait a little for the next job, then let go of buffers that may be large.
		var idle <-chan time.Time
		if e != nil {
			idle = time.After(time.Second)
		}
		select {
		case <-ctx.Done():
			return
		case <-idle:
			e = nil
		case j := <-x.jobs:
			if e == nil {
				e = new(examiner)
			}
			results := make([]result, 0, len(j.files))
			for i := 0; i < len(j.files) && ctx.Err() == nil; i++ {
				results = append(results, x.examine(e, j, j.files[i]))
			}
			select {
			case x.results <- results:
			case <-ctx.Done():
			}
		}
	}
}

// restPerByte is how long a rewritten file must be left alone before it is
// indexed again: some fifty times as long as that takes, or ten seconds for 200 MB.
// It keeps a growing log from using up a core.
const restPerByte = 50 * time.Nanosecond

func (x *indexer) examine(e *examiner, j job, file *File) result {
	r, layout := result{file: file}, j.layout
	if file.rewritten {
		now := stampOf(file.realPath)
		rest := time.Duration(min(now.size, layout.MaxFileSize)) * restPerByte
		if wait := time.Until(now.settledAt()); wait+rest > 0 && (wait <= 0 || now.unsettled(time.Now())) {
			r.notBefore = now.settledAt().Add(rest)
			return r
		}
	}
	found, err := e.load(layout, file)
	if found.stamp.kind == missing {
		found.stamp = stampOf(file.realPath)
		found.settled = !found.stamp.unsettled(time.Now())
	}
	if !found.settled {
		r.notBefore = found.stamp.settledAt()
		return r
	}
	r.content = &content{
		stamp: found.stamp, problem: err, reading: found.reading, length: len(found.text),
		aliased: found.stamp.links > 1 || file.linked,
	}
	r.content.blocks, r.signatures = e.signer.Sign(found.text)
	if r.content.cached = err == nil && x.reserve(j, r.content.cacheCost()); r.content.cached {
		r.content.text = rope.New(bytes.Clone(found.text))
	}
	return r
}

// reserve takes room in the cache for a file. What a cached file saves is mostly
// the cost of opening it, so small ones are worth most: once the cache begins to
// fill, a file gets a few times its even share of the room that is left.
func (x *indexer) reserve(j job, size int64) bool {
	const shares = 4
	for {
		used, all := x.cacheBytes.Load(), j.layout.CacheSize
		if used+size > all || used+size > all/32 && size > (all-used)/int64(j.waiting)*shares {
			return false
		}
		if x.cacheBytes.CompareAndSwap(used, used+size) {
			return true
		}
	}
}
