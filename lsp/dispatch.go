package lsp

import (
	"context"
	"errors"
	"runtime/debug"
	"strings"
	"time"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
	"go.uber.org/zap"

	"findls/internal/fault"
	"findls/workspace"
)

var notifications = map[string]func(*server, []byte) error{
	protocol.MethodInitialized:                        ignore,
	protocol.MethodTextDocumentDidSave:                ignore,
	protocol.MethodWindowWorkDoneProgressCancel:       ignore, // indexing is not offered as cancellable
	protocol.MethodCancelRequest:                      (*server).cancelRequest,
	protocol.MethodTextDocumentDidOpen:                (*server).didOpen,
	protocol.MethodTextDocumentDidChange:              (*server).didChange,
	protocol.MethodTextDocumentDidClose:               (*server).didClose,
	protocol.MethodWorkspaceDidChangeConfiguration:    (*server).didChangeConfiguration,
	protocol.MethodWorkspaceDidChangeWorkspaceFolders: (*server).didChangeWorkspaceFolders,
	protocol.MethodWorkspaceDidChangeWatchedFiles:     (*server).didChangeWatchedFiles,
}

func ignore(*server, []byte) error { return nil }

var requests = map[string]func(*request) (any, error){
	protocol.MethodTextDocumentDocumentHighlight: (*request).documentHighlight,
	protocol.MethodTextDocumentReferences:        (*request).references,
	protocol.MethodWorkspaceSymbol:               (*request).workspaceSymbol,

	"findls/find":        (*request).find,
	"findls/next":        (*request).next,
	"findls/occurrences": (*request).occurrences,
	"findls/replace":     (*request).replace,
	"findls/status":      (*request).status,
}

// A request is one call from the client, with all that it may touch.
type request struct {
	ctx      context.Context
	params   []byte
	snapshot workspace.Snapshot
	conn     jsonrpc2.Conn
	notifier *notifier
	// answer is memory to build the answer in. It is used again once that is written.
	answer *[]byte
}

// handle never fails a notification and never panics: jsonrpc2 would close the
// connection on either.
func (s *server) handle(ctx context.Context, message *jsonrpc2.Request) (result any, err error) {
	method, started := message.Method(), time.Now()
	defer func() {
		if problem := recover(); problem != nil {
			s.Log.Error("panic", zap.String("method", method), zap.Any("problem", problem), zap.ByteString("stack", debug.Stack()))
			result, err = nil, jsonrpc2.Errorf(jsonrpc2.InternalError, "findls has a bug in %s: %v", method, problem)
		}
		s.Log.Debug("handled", zap.String("method", method), zap.Duration("took", time.Since(started)), zap.Error(err))
		if err != nil && !message.IsCall() {
			s.Log.Warn("bad notification", zap.String("method", method), zap.Error(err))
			err = nil
		}
		err = s.wireError(method, err)
	}()
	if s.phase == serving {
		s.startBackground() // not sooner: nothing may be sent before the answer to initialize
	}
	if !message.IsCall() {
		return nil, s.notification(method, message.Params())
	}
	switch {
	case method == protocol.MethodInitialize && s.phase == uninitialized:
		return s.initialize(message.Params())
	case s.phase == uninitialized:
		return nil, jsonrpc2.Errorf(jsonrpc2.ServerNotInitialized, "%s came before initialize", method)
	case s.phase == shutDown:
		return nil, jsonrpc2.Errorf(jsonrpc2.InvalidRequest, "%s came after shutdown", method)
	case method == protocol.MethodInitialize:
		return nil, jsonrpc2.NewError(jsonrpc2.InvalidRequest, "initialize came twice")
	case method == protocol.MethodShutdown:
		s.phase = shutDown
		return nil, nil
	}
	return s.call(ctx, message)
}

func (s *server) notification(method string, params []byte) error {
	apply, known := notifications[method]
	switch {
	case method == protocol.MethodExit && s.phase == shutDown:
		s.end(errOver)
	case method == protocol.MethodExit:
		s.end(errExitWithoutStop)
	case s.phase == uninitialized:
		return errors.New("it came before initialize")
	case known:
		return apply(s, params)
	case !strings.HasPrefix(method, "$/"):
		s.Log.Warn("unknown notification", zap.String("method", method))
	}
	return nil
}

func (s *server) call(pooled context.Context, message *jsonrpc2.Request) (any, error) {
	answer, known := requests[message.Method()]
	if !known {
		return nil, jsonrpc2.Errorf(jsonrpc2.MethodNotFound, "findls has no method %q", message.Method())
	}
	if f := s.features[message.Method()]; f != nil && f.withdrawn() {
		return nil, nil
	}
	answered := s.running.unanswered.take(s.ctx)
	// Not derived from the handler's context, which jsonrpc2 may use again.
	ctx, finish := s.running.start(s.ctx, message.ID())
	defer finish()
	r := &request{
		ctx: ctx, conn: s.conn, notifier: s.notifier, params: message.Params(), answer: buffers.Get().(*[]byte),
		snapshot: s.workspace.Snapshot(),
	}
	jsonrpc2.Async(pooled)
	endTurn := s.running.turns.take(ctx)
	defer func() {
		// After Async this context is the request's for good, and ends when the answer is written.
		context.AfterFunc(pooled, func() {
			buffers.Put(r.answer)
			endTurn()
			answered()
		})
	}()
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	return answer(r)
}

// wireError gives an error its code. Without one it would go out with 0.
func (s *server) wireError(method string, err error) error {
	switch {
	case err == nil || is[*jsonrpc2.Error](err):
		return err
	case errors.Is(err, context.Canceled) || errors.Is(err, errOver):
		return protocol.ErrRequestCancelled
	case is[*fault.InvalidError](err):
		return jsonrpc2.NewError(jsonrpc2.InvalidParams, err.Error())
	case is[*fault.LimitError](err):
		return jsonrpc2.NewError(jsonrpc2.Code(protocol.LSPErrorCodesRequestFailed), err.Error())
	}
	s.Log.Error("request failed", zap.String("method", method), zap.Error(err))
	return jsonrpc2.NewError(jsonrpc2.InternalError, err.Error())
}

func is[E error](err error) bool {
	_, ok := errors.AsType[E](err)
	return ok
}
