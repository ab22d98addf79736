package lsp

import (
	"context"

	"go.lsp.dev/jsonrpc2"

	"findls/workspace"
)

// A request is one call from the client, with all that its handler may touch. The
// server is not part of it, because the handler runs at the same time as the reading goroutine.
type request struct {
	ctx      context.Context // done once the request is cancelled or the session ends
	params   []byte          // as JSON
	snapshot workspace.Snapshot
	conn     jsonrpc2.Conn // for results that are streamed ahead of the answer
	notifier *notifier
	// buffer is memory to build the answer in. It goes back to a pool once the answer
	// is written, so a handler that grows it should store it here again.
	buffer *[]byte
}

// runRequest takes a snapshot, lets the reading of messages go on, and runs a handler.
// messageCtx is the context that jsonrpc2 gave with the message.
func (s *server) runRequest(messageCtx context.Context, message *jsonrpc2.Request, handler func(*request) (any, error)) (any, error) {
	releaseUnanswered := s.inFlight.unanswered.acquire(s.ctx)
	// The request's context does not derive from messageCtx, which jsonrpc2 may use again.
	ctx, forget := s.inFlight.track(s.ctx, message.ID())
	defer forget()
	r := &request{
		ctx:      ctx,
		params:   message.Params(),
		snapshot: s.workspace.Snapshot(),
		conn:     s.conn,
		notifier: s.notifier,
		buffer:   buffers.Get().(*[]byte),
	}

	// From here on, another goroutine reads the messages.
	jsonrpc2.Async(messageCtx)
	releaseRunning := s.inFlight.running.acquire(ctx)
	release := func() {
		buffers.Put(r.buffer)
		releaseRunning()
		releaseUnanswered()
	}
	// The request holds its buffer and its slots until the handler has returned and the
	// answer has been written. After Async, jsonrpc2 leaves messageCtx to this request,
	// and ends it at that point.
	defer func() { context.AfterFunc(messageCtx, release) }()
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	return handler(r)
}

// emptyBuffer returns the request's buffer, without what an earlier request left in it.
func (r *request) emptyBuffer() []byte { return (*r.buffer)[:0] }

// logNotices puts notices in the client's log. It is for the standard requests of
// LSP, whose answers have no place for them.
func (r *request) logNotices(notices []workspace.Notice) {
	for _, notice := range notices {
		r.notifier.logToClient(notice.Message)
	}
}
