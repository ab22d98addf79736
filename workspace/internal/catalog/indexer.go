package catalog

import (
	"context"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"findls/index"
	"findls/internal/process"
	"findls/workspace/internal/read"
	"findls/workspace/internal/roots"
	"findls/workspace/internal/tree"
	"findls/workspace/internal/watch"
	"findls/workspace/internal/wordcount"
)

const (
	// jobSize is the number of files in a job. It is large enough that handing a job
	// over costs little, and small enough that a worker yields about every millisecond.
	jobSize = 32
	// minReportedFiles is the size from which a batch is worth a progress bar.
	minReportedFiles = 256
)

// An indexer hands unread files to workers, and puts what they find into the index.
// The workers use its channels, and searches use its cache. The other fields belong to the catalog's goroutine.
type indexer struct {
	listener Listener
	index    index.Index
	jobs     chan job
	results  chan []result
	cache    read.Cache
	// lastUnindexedRead is when a search last took a file that is not indexed, in nanoseconds since 1970.
	lastUnindexedRead atomic.Int64

	// Both are nil while the workspace is too small for the index to adapt to it.
	sample     *raritySample
	vocabulary *wordcount.Vocabulary

	totals wordcount.Totals

	queue []*tree.File
	// A batch is all the files that were queued since the indexer last had none to read.
	done, total int
	reporting   bool // the listener hears of this batch

	awaited int       // the deferred files that are expected to stop changing
	retryAt time.Time // when the first deferred file is due; zero if there is none

	// These cover the files of the tree that have a record.
	aliased      map[*tree.File]bool // those that can change with no event
	unsearchable int                 // how many are binary or unreadable
	textBytes    int64
	unsavedCost  int64 // the sum of unsavedCostOf
}

// A job is some files for a worker to read.
type job struct {
	layout     *roots.Layout
	sample     *raritySample
	vocabulary *wordcount.Vocabulary
	files      []*tree.File
}

func newIndexer(listener Listener) *indexer {
	return &indexer{
		listener: listener,
		jobs:     make(chan job),
		results:  make(chan []result),
		aliased:  map[*tree.File]bool{},
	}
}

// startWorkers starts goroutines that run until the context ends.
func (x *indexer) startWorkers(ctx context.Context) (wait func()) {
	var workers sync.WaitGroup
	for range process.Cores {
		workers.Go(func() { x.work(ctx) })
	}
	return workers.Wait
}

func (x *indexer) busy() bool { return x.done < x.total || x.awaited > 0 }

// forget drops the files that have left the tree.
func (x *indexer) forget(retired []*tree.File) {
	for _, file := range retired {
		x.remove(file)
	}
	if len(retired) > 0 {
		before := len(x.queue)
		x.queue = slices.DeleteFunc(x.queue, func(file *tree.File) bool { return file.State() == tree.Retired })
		x.done += before - len(x.queue)
	}
}

// apply queues the new files, once the retired ones are forgotten.
func (x *indexer) apply(t *tree.Tree, changes tree.Changes, alwaysReport bool) {
	if changes.ListsChanged {
		x.enqueue(t, alwaysReport)
	}
	if len(changes.Retired) > 0 {
		x.advance(0)
	}
}

// retryDeferred queues the deferred files that are due.
func (x *indexer) retryDeferred(t *tree.Tree) {
	if !x.retryAt.IsZero() && !time.Now().Before(x.retryAt) {
		x.enqueue(t, false)
	}
}

// enqueue queues the files that are unread, or deferred and due. With alwaysReport,
// the listener hears of the batch even if it is small.
func (x *indexer) enqueue(t *tree.Tree, alwaysReport bool) {
	now := time.Now()
	x.awaited = 0
	x.retryAt = time.Time{}
	x.adaptTo(t.Files())
	for _, file := range t.Files() {
		state := file.State()
		switch {
		case state == tree.Deferred && now.Before(file.RetryAt()):
			x.scheduleRetry(file)
		case state == tree.Deferred || state == tree.Unread:
			file.Enqueue()
			x.queue = append(x.queue, file)
			x.total++
		}
	}
	if x.total >= minReportedFiles || alwaysReport && x.total > 0 {
		x.reporting = true
	}
	x.report()
}

// adaptTo takes a sample and starts a vocabulary once the workspace is large enough. It drops both when no file is left.
func (x *indexer) adaptTo(files []*tree.File) {
	x.sample = nextSample(x.sample, files)
	switch {
	case len(files) == 0:
		x.sample, x.vocabulary, x.totals = nil, nil, wordcount.Totals{}
	case x.vocabulary == nil && x.sample != nil:
		x.vocabulary = new(wordcount.Vocabulary)
	}
}

// scheduleRetry notes a deferred file. One that keeps changing does not keep the indexer busy.
func (x *indexer) scheduleRetry(file *tree.File) {
	x.retryAt = earliest(x.retryAt, file.RetryAt())
	if !file.KeepsChanging() {
		x.awaited++
	}
}

// nextJob returns the next job and the channel to send it on. If there is no job the
// channel is nil, which a select never chooses.
func (x *indexer) nextJob(layout *roots.Layout) (chan<- job, job) {
	if len(x.queue) == 0 {
		return nil, job{}
	}
	files := x.queue[:min(jobSize, len(x.queue))]
	return x.jobs, job{layout: layout, sample: x.sample, vocabulary: x.vocabulary, files: files}
}

// jobTaken removes from the queue the job that nextJob returned.
func (x *indexer) jobTaken(j job) {
	for _, file := range j.files {
		file.StartReading()
	}
	x.queue = x.queue[len(j.files):]
	if len(x.queue) == 0 {
		x.queue = nil // frees its memory
	}
}

// install takes the results of one job.
func (x *indexer) install(results []result) {
	for _, r := range results {
		r.file.FinishReading(r.record, r.retryAt)
		switch r.file.State() {
		case tree.Indexed, tree.Unreadable:
			x.add(r.file, r.signatures)
		case tree.Deferred:
			x.scheduleRetry(r.file)
		default: // the file was retired while the worker had it
		}
	}
	x.advance(len(results))
}

// add enters a file that has just got its record in the index and in the totals.
func (x *indexer) add(file *tree.File, signatures index.Signatures) {
	record := file.Record()
	if record.Err == nil {
		file.ID = x.index.Add(signatures)
		x.totals.Add(&record.Words)
	}
	x.count(file)
}

// count adds a file with a record to the sums.
func (x *indexer) count(file *tree.File) {
	record := file.Record()
	x.unsavedCost += unsavedCostOf(file)
	if record.Err != nil || record.Reading.Binary {
		x.unsearchable++
	}
	x.textBytes += int64(record.Length)
	if file.IsAliased() {
		x.aliased[file] = true
	}
}

// remove undoes add, and gives back the file's room in the cache.
func (x *indexer) remove(file *tree.File) {
	record := file.Record()
	if record == nil {
		return
	}
	if record.Err == nil {
		x.index.Remove(file.ID)
		x.totals.Remove(&record.Words)
	}
	if record.Err != nil || record.Reading.Binary {
		x.unsearchable--
	}
	x.textBytes -= int64(record.Length)
	delete(x.aliased, file)
	x.unsavedCost -= unsavedCostOf(file)
	x.cache.Drop(record)
}

// addAliasedChanges adds to some changes the files that were written through another name, which raises no event here.
func (x *indexer) addAliasedChanges(changes map[string]watch.Change) {
	for file := range x.aliased {
		if read.StampOf(file.RealPath) != file.Record().Stamp {
			changes[file.RealPath] |= watch.Written
		}
	}
}

// bytes returns the memory that the index and the word totals take.
func (x *indexer) bytes() int {
	size := x.index.Snapshot().Bytes() + x.totals.Bytes()
	if x.vocabulary != nil {
		size += x.vocabulary.Bytes()
	}
	return size
}

// advance counts files as done, and ends the batch when all are.
func (x *indexer) advance(files int) {
	x.done += files
	x.report()
	if x.done == x.total {
		x.index.Compact()
		x.done = 0
		x.total = 0
		x.reporting = false
	}
}

func (x *indexer) report() {
	if x.reporting {
		x.listener.Indexing(x.done, x.total)
	}
}
