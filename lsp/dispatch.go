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
)

// notifications has the handler of each notification but exit. A handler is given
// the params as JSON. Its error is only logged, because there is no answer to put it in.
var notifications = map[string]func(*server, []byte) error{
	protocol.MethodInitialized:                        ignore,
	protocol.MethodTextDocumentDidSave:                (*server).didSave,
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

// requests has the handler of each request but initialize and shutdown. A handler
// returns its answer as a value to encode, or as JSON in a jsonrpc2.RawMessage.
var requests = map[string]func(*request) (any, error){
	protocol.MethodTextDocumentDocumentHighlight: (*request).documentHighlight,
	protocol.MethodTextDocumentReferences:        (*request).references,
	protocol.MethodWorkspaceSymbol:               (*request).workspaceSymbol,

	"findls/excerpts":    (*request).excerpts,
	"findls/writeBack":   (*request).writeBack,
	"findls/written":     (*request).written,
	"findls/track":       (*request).track,
	"findls/find":        (*request).find,
	"findls/next":        (*request).next,
	"findls/occurrences": (*request).occurrences,
	"findls/replace":     (*request).replace,
	"findls/status":      (*request).status,
}

// handle is called with each message from the client, on the reading goroutine. It
// never panics and never returns an error for a notification, because jsonrpc2 would
// close the connection on either.
func (s *server) handle(ctx context.Context, message *jsonrpc2.Request) (result any, err error) {
	method := message.Method()
	started := time.Now()
	defer func() {
		if problem := recover(); problem != nil {
			s.log.Error("panic", zap.String("method", method), zap.Any("problem", problem), zap.ByteString("stack", debug.Stack()))
			result = nil
			err = jsonrpc2.Errorf(jsonrpc2.InternalError, "findls has a bug in %s: %v", method, problem)
		}
		s.log.Debug("handled", zap.String("method", method), zap.Duration("took", time.Since(started)), zap.Error(err))
		if err != nil && !message.IsCall() {
			s.log.Warn("bad notification", zap.String("method", method), zap.Error(err))
			err = nil
		}
		err = s.wireError(method, err)
	}()
	// Background work sends messages, and none may go out before the answer to
	// initialize. So it starts with the message after that one.
	if s.phase == serving {
		s.startBackground()
	}
	if message.IsCall() {
		return s.handleRequest(ctx, message)
	}
	return nil, s.handleNotification(method, message.Params())
}

func (s *server) handleRequest(ctx context.Context, message *jsonrpc2.Request) (any, error) {
	method := message.Method()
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
	case method == protocol.MethodTextDocumentHover && s.workarounds.emptyHover:
		return nil, nil
	}
	handler, known := requests[method]
	if !known {
		return nil, jsonrpc2.Errorf(jsonrpc2.MethodNotFound, "findls has no method %q", method)
	}
	if o := s.optIns[method]; o != nil && o.withdrawn() {
		return nil, nil
	}
	return s.runRequest(ctx, message, handler)
}

func (s *server) handleNotification(method string, params []byte) error {
	handler, known := notifications[method]
	switch {
	case method == protocol.MethodExit && s.phase == shutDown:
		s.end(errSessionEnded)
	case method == protocol.MethodExit:
		s.end(errExitWithoutShutdown)
	case s.phase == uninitialized:
		return errors.New("it came before initialize")
	case known:
		return handler(s, params)
	case !strings.HasPrefix(method, "$/"): // LSP lets a server ignore the methods that start so
		s.log.Warn("unknown notification", zap.String("method", method))
	}
	return nil
}

// wireError gives an error the JSON-RPC code of its kind. Otherwise it would go
// out with the code 0.
func (s *server) wireError(method string, err error) error {
	switch {
	case err == nil || hasType[*jsonrpc2.Error](err):
		return err
	case errors.Is(err, context.Canceled) || errors.Is(err, errSessionEnded):
		return protocol.ErrRequestCancelled
	case hasType[*fault.InvalidError](err):
		return jsonrpc2.NewError(jsonrpc2.InvalidParams, err.Error())
	case hasType[*fault.LimitError](err):
		return jsonrpc2.NewError(jsonrpc2.Code(protocol.LSPErrorCodesRequestFailed), err.Error())
	}
	s.log.Error("request failed", zap.String("method", method), zap.Error(err))
	return jsonrpc2.NewError(jsonrpc2.InternalError, err.Error())
}

// hasType reports whether an error is an E, or wraps one.
func hasType[E error](err error) bool {
	_, ok := errors.AsType[E](err)
	return ok
}
