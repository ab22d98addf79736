package lsp

import (
	"context"
	"math"
	"sync"

	"go.lsp.dev/jsonrpc2"

	"findls/internal/invalid"
)

// maxRunning bounds the requests that are unanswered at one time. Past it the
// server stops reading, so a client that never reads cannot fill its memory.
const maxRunning = 64

// running knows the requests that can be cancelled.
type running struct {
	slots chan struct{}

	mu      sync.Mutex
	cancels map[jsonrpc2.ID]context.CancelFunc
}

func newRunning() *running {
	return &running{slots: make(chan struct{}, maxRunning), cancels: map[jsonrpc2.ID]context.CancelFunc{}}
}

// start waits for a slot, which the request keeps until freeSlot.
func (r *running) start(session context.Context, id jsonrpc2.ID) (ctx context.Context, finish func()) {
	ctx, cancel := context.WithCancel(session)
	select {
	case r.slots <- struct{}{}:
	case <-session.Done():
	}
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

func (r *running) freeSlot() {
	select {
	case <-r.slots:
	default: // the session ended before it got one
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
		return invalid.Field("id", "it must be a number or a string")
	}
	s.running.mu.Lock()
	defer s.running.mu.Unlock()
	if cancel := s.running.cancels[id]; cancel != nil {
		cancel()
	}
	return nil
}
