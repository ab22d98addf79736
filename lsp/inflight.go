package lsp

import (
	"context"
	"math"
	"sync"

	"go.lsp.dev/jsonrpc2"

	"findls/internal/fault"
)

const (
	// maxRunning bounds the answers that are being made or written at one time.
	// Further requests wait, but the server reads on, so they can be cancelled.
	maxRunning = 64
	// maxUnanswered bounds the requests that run or wait. At that number the server
	// stops reading, so a client that never reads its answers cannot fill the memory.
	maxUnanswered = 1024
)

// inFlight keeps track of the requests that have been read and not yet answered. It
// bounds their number, and can cancel them.
type inFlight struct {
	unanswered semaphore
	running    semaphore

	mu      sync.Mutex
	cancels map[jsonrpc2.ID]context.CancelFunc
}

func newInFlight() *inFlight {
	return &inFlight{
		unanswered: make(semaphore, maxUnanswered),
		running:    make(semaphore, maxRunning),
		cancels:    map[jsonrpc2.ID]context.CancelFunc{},
	}
}

// track returns the context of a request, which cancel can end. The caller calls
// forget once the request's handler has returned.
func (f *inFlight) track(session context.Context, id jsonrpc2.ID) (ctx context.Context, forget func()) {
	ctx, cancel := context.WithCancel(session)
	f.mu.Lock()
	defer f.mu.Unlock()
	f.cancels[id] = cancel
	return ctx, func() {
		f.mu.Lock()
		defer f.mu.Unlock()
		delete(f.cancels, id)
		cancel()
	}
}

// cancel ends the context of a request, unless the request is already over.
func (f *inFlight) cancel(id jsonrpc2.ID) {
	f.mu.Lock()
	defer f.mu.Unlock()
	if cancel := f.cancels[id]; cancel != nil {
		cancel()
	}
}

func (s *server) cancelRequest(raw []byte) error {
	var params struct {
		ID any `json:"id"`
	}
	if err := decode(raw, &params); err != nil {
		return err
	}
	switch id := params.ID.(type) {
	case string:
		s.inFlight.cancel(jsonrpc2.NewStringID(id))
	case float64:
		s.inFlight.cancel(jsonrpc2.NewNumberID(int64(math.Round(id))))
	default:
		return fault.Invalid("id", "it must be a number or a string")
	}
	return nil
}

// A semaphore has as many slots as the channel has capacity.
type semaphore chan struct{}

// acquire waits for a free slot. If ctx ends first it takes none, and release does nothing.
func (s semaphore) acquire(ctx context.Context) (release func()) {
	select {
	case s <- struct{}{}:
		return func() { <-s }
	case <-ctx.Done():
		return func() {}
	}
}
