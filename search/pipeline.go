package search

import (
	"context"
	"errors"
	"fmt"
	"runtime/debug"
	"sync"

	"findls/internal/process"
)

// A pipeline scans batches on all cores, and collects them in the order in which
// they were started. A batch that finishes out of turn waits. Whichever worker
// finishes the batch that is next does the collecting, for that one and those that
// waited for it, so results reach the client with no hand-over between goroutines.
type pipeline struct {
	ctx       context.Context
	stop      context.CancelCauseFunc
	job       *job
	collector *collector
	workers   sync.WaitGroup

	mu          sync.Mutex
	progress    sync.Cond // a batch was collected, or the search stopped
	started     int       // batches
	collected   int
	waiting     map[int]*batch // by number
	waitingSize int
}

// maxWaitingSize bounds the results that wait for a slow file or a slow client.
const maxWaitingSize = 64 << 10

func runPipeline(ctx context.Context, j *job, c *collector) error {
	p := &pipeline{job: j, collector: c, waiting: map[int]*batch{}}
	p.progress.L = &p.mu
	p.ctx, p.stop = context.WithCancelCause(ctx)
	defer p.stop(nil)
	cancelWakeUp := context.AfterFunc(p.ctx, p.wakeAll)
	defer cancelWakeUp()

	p.work()
	p.workers.Wait()
	if err := context.Cause(p.ctx); !errors.Is(err, errLimitReached) {
		return err
	}
	return nil
}

func (p *pipeline) wakeAll() {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.progress.Broadcast()
}

func (p *pipeline) work() {
	defer func() {
		if problem := recover(); problem != nil {
			p.stop(fmt.Errorf("panic while scanning: %v\n%s", problem, debug.Stack()))
		}
	}()
	w := newWorker(p.ctx, p.job, p.flush)
	defer w.release()
	for b := p.nextBatch(); b != nil; b = p.nextBatch() {
		if err := w.scan(b); err != nil {
			p.stop(err)
			return
		}
		p.finish(b)
	}
}

// nextBatch returns the next batch to scan, or nil.
func (p *pipeline) nextBatch() *batch {
	p.mu.Lock()
	defer p.mu.Unlock()
	for p.waitingSize > maxWaitingSize && p.ctx.Err() == nil {
		p.progress.Wait()
	}
	if p.ctx.Err() != nil {
		return nil
	}
	b := newBatch(p.started)
	b.parts = p.job.selection.Next(b.parts)
	if len(b.parts) == 0 {
		b.release()
		return nil
	}
	p.started++
	// Workers start one by one as there proves to be work, so a small search runs on one.
	if p.started < process.Cores && p.job.selection.More() {
		p.workers.Go(p.work)
	}
	return b
}

// finish collects a batch and those that waited for it, or leaves it to wait.
func (p *pipeline) finish(b *batch) {
	if p.leaveIfOutOfTurn(b) {
		return
	}
	for b != nil {
		p.collect(b)
		b.release()
		b = p.advance()
	}
}

func (p *pipeline) leaveIfOutOfTurn(b *batch) bool {
	p.mu.Lock()
	defer p.mu.Unlock()
	if b.number == p.collected {
		return false
	}
	p.waiting[b.number] = b
	p.waitingSize += b.size()
	return true
}

// advance passes the turn on, and returns the batch that waits for it, if one does.
func (p *pipeline) advance() *batch {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.collected++
	next := p.waiting[p.collected]
	if next != nil {
		delete(p.waiting, p.collected)
		p.waitingSize -= next.size()
	}
	p.progress.Broadcast()
	return next
}

// flush is for a batch that has grown large while it is still being scanned. It waits until
// the batch is next in order, and then collects and empties it.
func (p *pipeline) flush(b *batch) {
	p.mu.Lock()
	for b.number != p.collected && p.ctx.Err() == nil {
		p.progress.Wait()
	}
	p.mu.Unlock()
	p.collect(b)
	b.clearResults()
}

func (p *pipeline) collect(b *batch) {
	if p.ctx.Err() != nil {
		return
	}
	if err := p.collector.collect(b); err != nil {
		p.stop(err)
	}
}
