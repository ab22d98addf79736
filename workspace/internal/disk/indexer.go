package disk

import (
	"context"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"findls/index"
	"findls/internal/process"
)

const (
	// batchSize spreads the cost of a hand-over thin, and still gives the
	// processor up about every millisecond.
	batchSize = 32
	// reportedFiles is the size from which a batch of changes is worth a progress bar.
	reportedFiles = 256
	// restlessAfter deferrals a file is taken for one that is always being
	// written. It is searched unindexed, and no longer keeps the state at indexing.
	restlessAfter = 3
)

// An indexer hands unread files to workers, and puts what they find into the
// index. But for cacheBytes, it belongs to the catalog's goroutine.
type indexer struct {
	listener Listener
	index    index.Index
	jobs     chan job
	results  chan []result

	queue       []*File
	done, total int // of the files queued since it was last idle
	reporting   bool
	awaited     int // deferred files that are expected to settle
	retryAt     time.Time

	aliased      map[*File]bool
	unsearchable int
	textBytes    int64
	cacheBytes   atomic.Int64
}

type job struct {
	layout  *Layout
	files   []*File
	waiting int // files in the queue, these included
}

func newIndexer(listener Listener) *indexer {
	return &indexer{listener: listener, jobs: make(chan job), results: make(chan []result), aliased: map[*File]bool{}}
}

func (x *indexer) startWorkers(ctx context.Context) (wait func()) {
	var workers sync.WaitGroup
	for range process.Cores {
		workers.Go(func() { x.work(ctx) })
	}
	return workers.Wait
}

func (x *indexer) busy() bool { return x.done < x.total || x.awaited > 0 }

// follow forgets the files that have left the tree, and queues the new ones.
func (x *indexer) follow(t *tree, first bool) {
	for _, file := range t.retired {
		if file.retired = true; file.content != nil {
			x.account(file, -1)
			x.uncache(file.content)
			delete(x.aliased, file)
		}
		if file.content.indexed() {
			x.index.Remove(file.id)
		}
	}
	if t.reshaped {
		x.enqueue(t, first)
	}
	if len(t.retired) > 0 {
		queued := len(x.queue)
		x.queue = slices.DeleteFunc(x.queue, func(file *File) bool { return file.retired })
		x.advance(queued - len(x.queue))
	}
	t.retired = nil
}

func (x *indexer) retryDeferred(t *tree) {
	if !x.retryAt.IsZero() && !time.Now().Before(x.retryAt) {
		x.enqueue(t, false)
	}
}

func (x *indexer) enqueue(t *tree, first bool) {
	now := time.Now()
	x.awaited, x.retryAt = 0, time.Time{}
	for _, file := range t.files() {
		switch {
		case file.content != nil || file.queued:
		case now.Before(file.notBefore):
			x.await(file)
		default:
			file.queued, x.queue = true, append(x.queue, file)
			x.total++
		}
	}
	if x.reporting = x.reporting || first && x.total > 0 || x.total >= reportedFiles; x.reporting {
		x.listener.Indexing(x.done, x.total)
	}
}

func (x *indexer) await(file *File) {
	if x.retryAt = earliest(x.retryAt, file.notBefore); file.deferrals < restlessAfter {
		x.awaited++
	}
}

// offer returns the next job and where to send it, which is nil if there is none.
func (x *indexer) offer(layout *Layout) (chan<- job, job) {
	if len(x.queue) == 0 {
		return nil, job{}
	}
	return x.jobs, job{layout, x.queue[:min(batchSize, len(x.queue))], len(x.queue)}
}

func (x *indexer) handedOut(j job) {
	for _, file := range j.files {
		file.taken = true
	}
	if x.queue = x.queue[len(j.files):]; len(x.queue) == 0 {
		x.queue = nil
	}
}

func (x *indexer) install(results []result) {
	for _, r := range results {
		file := r.file
		if file.doubted && r.content != nil && stampOf(file.realPath) != r.content.stamp {
			x.uncache(r.content)
			r.content, r.notBefore = nil, time.Now()
		}
		switch file.queued, file.taken, file.doubted = false, false, false; {
		case file.retired:
			x.uncache(r.content)
		case r.content == nil:
			file.notBefore, file.deferrals = r.notBefore, min(restlessAfter, file.deferrals+1)
			if x.await(file); file.announced == nil {
				file.announced = new(stampOf(file.realPath))
			}
		default:
			file.content, file.deferrals = r.content, 0
			if x.account(file, 1); file.content.indexed() {
				file.id = x.index.Add(r.signatures)
			}
			if file.content.aliased {
				x.aliased[file] = true
			}
		}
	}
	x.advance(len(results))
}

func (x *indexer) advance(files int) {
	if x.done += files; x.reporting {
		x.listener.Indexing(x.done, x.total)
	}
	if x.done == x.total {
		x.index.Compact()
		x.done, x.total, x.reporting = 0, 0, false
	}
}

func (x *indexer) account(file *File, sign int) {
	x.textBytes += int64(sign * file.content.length)
	if !file.content.indexed() || file.content.reading.Binary {
		x.unsearchable += sign
	}
}

func (x *indexer) uncache(c *content) {
	if c != nil && c.cached {
		x.cacheBytes.Add(-c.cacheCost())
	}
}
