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
	maxRunning = 64
	// Past maxUnanswered the server stops reading, so a client that never reads cannot
	// fill its memory. Up to it requests wait their turn, and cancellations get through.
	maxUnanswered = 1024
)

// slots are a semaphore.
type slots chan struct{}

// take waits for a slot, unless the context ends first.
func (s slots) take(ctx context.Context) (free func()) {
	select {
	case s <- struct{}{}:
		return func() { <-s }
	case <-ctx.Done():
		return func() {}
	}
}

// running knows the requests that can be cancelled.
type running struct {
	unanswered, turns slots

	mu      sync.Mutex
	cancels map[jsonrpc2.ID]context.CancelFunc
}

func newRunning() *running {
	return &running{unanswered: make(slots, maxUnanswered), turns: make(slots, maxRunning), cancels: map[jsonrpc2.ID]context.CancelFunc{}}
}

func (r *running) start(session context.Context, id jsonrpc2.ID) (ctx context.Context, finish func()) {
	ctx, cancel := context.WithCancel(session)
	r.mu.Lock()
	defer r.mu.Unlock()
	r.cancels[id] = cancel
	return ctx, func() {
		r.mu.Lock()
		defer r.mu.Unlock()
		delete(r.cancels, id)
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
	var id jsonrpc2.ID
	switch value := params.ID.(type) {
	case string:
		id = jsonrpc2.NewStringID(value)
	case float64:
		id = jsonrpc2.NewNumberID(int64(math.Round(value)))
	default:
		return fault.Invalid("id", "it must be a number or a string")
	}
	s.running.mu.Lock()
	defer s.running.mu.Unlock()
	if cancel := s.running.cancels[id]; cancel != nil {
		cancel()
	}
	return nil
}
