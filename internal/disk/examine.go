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
				results = append(results, x.examine(e, j.layout, j.files[i]))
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

func (x *indexer) examine(e *examiner, layout *Layout, file *File) result {
	r := result{file: file}
	if file.rewritten {
		now := stampOf(file.Real)
		rest := time.Duration(min(now.size, layout.MaxFileSize)) * restPerByte
		if wait := time.Until(now.settledAt()); wait+rest > 0 && (wait <= 0 || now.unsettled(time.Now())) {
			r.notBefore = now.settledAt().Add(rest)
			return r
		}
	}
	found, err := e.load(layout, file)
	if found.stamp.kind == missing {
		found.stamp = stampOf(file.Real)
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
	if r.content.cached = err == nil && x.reserve(layout, r.content.cacheCost()); r.content.cached {
		r.content.text = rope.New(bytes.Clone(found.text))
	}
	return r
}

// reserve takes room in the cache if there is some. Files are indexed in path
// order, so those that stay are the ones that a search's first results come from.
func (x *indexer) reserve(layout *Layout, size int64) bool {
	for size <= layout.CacheSize/4 {
		used := x.cacheBytes.Load()
		if used+size > layout.CacheSize {
			break
		}
		if x.cacheBytes.CompareAndSwap(used, used+size) {
			return true
		}
	}
	return false
}
