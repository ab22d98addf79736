package catalog

import (
	"context"
	"time"

	"findls/index"
	"findls/workspace/internal/read"
	"findls/workspace/internal/tree"
	"findls/workspace/internal/wordcount"
)

// A result is what a worker found in a file.
type result struct {
	file       *tree.File
	record     *read.Record // nil if the file changed too recently to be indexed
	signatures index.Signatures
	retryAt    time.Time // if there is no record
}

// A worker holds the buffers of one goroutine that indexes files.
type worker struct {
	loader  read.Loader
	signer  index.Signer
	counter wordcount.Counter
}

// workerLinger is how long a worker waits for a job before it lets go of its buffers, which may be large.
const workerLinger = time.Second

// work does jobs until the context ends.
func (x *indexer) work(ctx context.Context) {
	var w *worker
	for {
		var idle <-chan time.Time
		if w != nil {
			idle = time.After(workerLinger)
		}
		select {
		case <-ctx.Done():
			return
		case <-idle:
			w = nil
		case j := <-x.jobs:
			if w == nil {
				w = new(worker)
			}
			x.giveWay()
			results := w.doJob(ctx, j)
			select {
			case x.results <- results:
			case <-ctx.Done():
			}
		}
	}
}

// giveWay waits while searches are reading files that are not indexed, since those need all cores.
// It waits at most for some times the length of a job, so that indexing ends however much a user types.
func (x *indexer) giveWay() {
	const pause, maxPauses = 5 * time.Millisecond, 20
	for range maxPauses {
		if time.Since(time.Unix(0, x.lastUnindexedRead.Load())).Abs() > pause {
			return
		}
		time.Sleep(pause)
	}
}

func (w *worker) doJob(ctx context.Context, j job) []result {
	w.signer.Rarity = j.sample.learn(ctx, j.layout, &w.loader)
	results := make([]result, 0, len(j.files))
	for _, file := range j.files {
		if ctx.Err() != nil {
			break
		}
		results = append(results, w.indexFile(j, file))
	}
	return results
}

// indexFile reads a file and computes its signatures. It makes a record only under
// a reliable stamp, since the stamp alone will later tell whether the record is valid.
func (w *worker) indexFile(j job, file *tree.File) result {
	settings := &j.layout.Settings
	if file.Rewritten {
		if until, mustWait := reindexDelay(file, settings.MaxFileSize); mustWait {
			return result{file: file, retryAt: until}
		}
	}
	loaded, err := w.loader.Load(j.layout, file.Path, file.RealPath)
	if loaded.Stamp.Kind() == read.Missing {
		// Loading failed with no stamp. The record needs one, to tell when to try again.
		loaded.Stamp = read.StampOf(file.RealPath)
		loaded.Reliable = !loaded.Stamp.IsRacy(time.Now())
	}
	if !loaded.Reliable {
		return result{file: file, retryAt: loaded.Stamp.ReliableAt()}
	}
	blocks, signatures := w.signer.Sign(loaded.Text)
	record := &read.Record{Stamp: loaded.Stamp, Reading: loaded.Reading, Length: len(loaded.Text), Blocks: blocks, Err: err}
	if err == nil && j.vocabulary != nil && loaded.Reading.Guess == "" { // a guess needs its notice, so that file is searched
		record.Words = w.counter.Count(j.vocabulary, loaded.Text)
	}
	return result{file: file, record: record, signatures: signatures}
}

// delayPerByte is how long a rewritten file must stay unchanged before it is indexed again. The delay is some
// fifty times as long as indexing takes, or ten seconds for 200 MB, and keeps a growing log from using up a core.
const delayPerByte = 50 * time.Nanosecond

// reindexDelay reports whether a rewritten file must wait to be indexed, and until when.
func reindexDelay(file *tree.File, maxFileSize int64) (until time.Time, mustWait bool) {
	stamp := read.StampOf(file.RealPath)
	delay := time.Duration(min(stamp.Size, maxFileSize)) * delayPerByte
	until = stamp.ReliableAt().Add(delay)
	now := time.Now()
	isFromAnotherClock := now.Before(stamp.ReliableAt()) && !stamp.IsRacy(now)
	return until, now.Before(until) && !isFromAnotherClock
}
