package search

import (
	"context"
	"errors"
	"fmt"
	"runtime/debug"
	"sync"

	"findls/internal/process"
)

// A pipeline scans batches of parts on all cores, and collects them in the order
// they were dealt. Whichever worker finishes the batch that is next in line does
// the collecting, so results reach the client with no hand-over between goroutines.
type pipeline struct {
	*job
	ctx       context.Context
	stop      context.CancelCauseFunc
	collector *collector
	workers   sync.WaitGroup

	mu        sync.Mutex
	progress  sync.Cond
	dealt     int
	collected int
	finished  map[int]*batch // out of turn
	waiting   int            // matches and files in finished
}

// maxWaiting bounds the results that wait for a slow file or a slow client.
const maxWaiting = 64 << 10

// errEnough stops a pipeline that has found more than the limit.
var errEnough = errors.New("enough matches")

func runPipeline(ctx context.Context, j *job, c *collector) error {
	p := &pipeline{job: j, collector: c, finished: map[int]*batch{}}
	p.progress.L = &p.mu
	p.ctx, p.stop = context.WithCancelCause(ctx)
	defer p.stop(nil)
	defer context.AfterFunc(p.ctx, func() {
		p.mu.Lock()
		defer p.mu.Unlock()
		p.progress.Broadcast()
	})()
	p.work()
	p.workers.Wait()
	if err := context.Cause(p.ctx); !errors.Is(err, errEnough) {
		return err
	}
	return nil
}

func (p *pipeline) work() {
	defer func() {
		if problem := recover(); problem != nil {
			p.stop(fmt.Errorf("panic while scanning: %v\n%s", problem, debug.Stack()))
		}
	}()
	s := newScanner(p)
	defer s.release()
	for b := p.deal(); b != nil; b = p.deal() {
		if err := s.scan(b); err != nil {
			p.stop(err)
			return
		}
		p.finish(b)
	}
}

// deal returns the next batch to scan, or nil.
func (p *pipeline) deal() *batch {
	p.mu.Lock()
	defer p.mu.Unlock()
	for p.waiting > maxWaiting && p.ctx.Err() == nil {
		p.progress.Wait()
	}
	if p.ctx.Err() != nil {
		return nil
	}
	b := newBatch(p.dealt)
	if b.parts = p.selection.Next(b.parts); len(b.parts) == 0 {
		b.release()
		return nil
	}
	// Workers start one by one as there proves to be work, so a small search runs on one.
	if p.dealt++; p.dealt < process.Cores && p.selection.More() {
		p.workers.Go(p.work)
	}
	return b
}

// finish collects a batch and those that waited for it, or leaves it to wait.
func (p *pipeline) finish(b *batch) {
	p.mu.Lock()
	if b.number != p.collected {
		p.finished[b.number] = b
		p.waiting += b.size()
		b = nil
	}
	p.mu.Unlock()
	for b != nil {
		p.collect(b)
		b.release()
		b = p.advance()
	}
}

func (p *pipeline) advance() (next *batch) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.collected++
	if next = p.finished[p.collected]; next != nil {
		delete(p.finished, p.collected)
		p.waiting -= next.size()
	}
	p.progress.Broadcast()
	return next
}

// drain waits for the turn of a batch that has grown large, and empties it.
func (p *pipeline) drain(b *batch) {
	p.mu.Lock()
	for b.number != p.collected && p.ctx.Err() == nil {
		p.progress.Wait()
	}
	p.mu.Unlock()
	p.collect(b)
	b.clear()
}

func (p *pipeline) collect(b *batch) {
	if p.ctx.Err() != nil {
		return
	}
	if err := p.collector.collect(b); err != nil {
		p.stop(err)
	}
}
