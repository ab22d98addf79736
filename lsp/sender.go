package lsp

import (
	"context"
	"fmt"
	"time"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
	"go.uber.org/zap"

	"findls/workspace"
)

// A sender sends the notifier's messages, and remembers what the client has been
// told. Only the notifier's goroutine uses it, so its methods need no lock and may
// wait for the client.
type sender struct {
	ctx       context.Context
	conn      jsonrpc2.Conn
	log       *zap.Logger
	client    *clientCapabilities
	workspace *workspace.Workspace

	askedReopen map[string]bool // the URIs of the documents that the user was asked to open again
	registered  map[string]bool // the methods that are registered with the client

	barsCreated int                    // numbers the progress bars, as each needs a token of its own
	barToken    protocol.ProgressToken // of the progress bar that is showing, or nil
	barPercent  uint32                 // what that bar shows
}

// callTimeout is how long the client has to answer a request of the server.
const callTimeout = 10 * time.Second

func (s *sender) notify(method string, params any) {
	if err := s.conn.Notify(s.ctx, method, params); err != nil {
		s.log.Debug("could not notify the client", zap.String("method", method), zap.Error(err))
	}
}

// call sends a request, and reports whether the client answered it without an error.
func (s *sender) call(method string, params any) bool {
	ctx, cancel := context.WithTimeout(s.ctx, callTimeout)
	defer cancel()
	_, err := s.conn.Call(ctx, method, params, nil)
	if err != nil && s.ctx.Err() == nil {
		s.log.Warn("the client did not agree", zap.String("method", method), zap.Error(err))
	}
	return err == nil
}

func (s *sender) showMessage(kind protocol.MessageType, message string) {
	s.notify(protocol.MethodWindowShowMessage, &protocol.ShowMessageParams{Type: kind, Message: message})
}

func (s *sender) logMessage(message string) {
	s.notify(protocol.MethodWindowLogMessage, &protocol.LogMessageParams{Type: protocol.MessageTypeInfo, Message: message})
}

// resync asks the client to open a document again. If the client would not
// understand, it asks the user instead, but only once for each document.
func (s *sender) resync(uri string, cause error) {
	switch {
	case s.client.knowsFindls():
		s.notify("findls/resync", wireURI{URI: uri})
	case !s.askedReopen[uri]:
		s.askedReopen[uri] = true
		s.showMessage(protocol.MessageTypeWarning, fmt.Sprintf("findls lost track of %s (%v). Close it and open it again.", uri, cause))
	}
}

func (s *sender) filesChanged() {
	if s.client.knowsFindls() {
		s.notify("findls/filesChanged", struct{}{})
	}
}

// askToWatchFiles asks the client to report every change on disk. If it agrees, the
// workspace can rely on those reports while it polls.
func (s *sender) askToWatchFiles() {
	if !s.client.Workspace.DidChangeWatchedFiles.DynamicRegistration {
		return
	}
	if s.setRegistered(protocol.MethodWorkspaceDidChangeWatchedFiles, true, `{"watchers":[{"globPattern":"**/*"}]}`) {
		s.workspace.ExpectFileChanges()
	}
}

// setRegistered registers a method with the client, with options in JSON, or
// unregisters it. It reports whether the client agreed.
func (s *sender) setRegistered(method string, on bool, options string) (agreed bool) {
	switch {
	case on == s.registered[method]:
		return true
	case on:
		agreed = s.call(protocol.MethodClientRegisterCapability, &protocol.RegistrationParams{
			Registrations: []protocol.Registration{{ID: method, Method: method, RegisterOptions: protocol.LSPAny(options)}},
		})
	default:
		agreed = s.call(protocol.MethodClientUnregisterCapability, &protocol.UnregistrationParams{
			Unregisterations: []protocol.Unregistration{{ID: method, Method: method}},
		})
	}
	s.registered[method] = on && agreed
	return agreed
}

// showProgress begins, advances or ends the progress bar of indexing.
func (s *sender) showProgress(done, total int) {
	if !s.client.Window.WorkDoneProgress {
		return
	}
	message := fmt.Sprintf("%d of %d files", done, total)
	percent := uint32(100 * done / max(1, total))
	if s.barToken == nil {
		s.barsCreated++
		token := protocol.String(fmt.Sprintf("findls/indexing/%d", s.barsCreated))
		if !s.call(protocol.MethodWindowWorkDoneProgressCreate, &protocol.WorkDoneProgressCreateParams{Token: token}) {
			return
		}
		s.barToken = token
		s.barPercent = percent
		s.updateBar(&protocol.WorkDoneProgressBegin{Kind: "begin", Title: "Indexing", Message: &message, Percentage: &percent})
	}
	switch {
	case done == total:
		s.updateBar(&protocol.WorkDoneProgressEnd{Kind: "end", Message: &message})
		s.barToken = nil
	case percent > s.barPercent: // the total may grow, but a bar must not go back
		s.barPercent = percent
		s.updateBar(&protocol.WorkDoneProgressReport{Kind: "report", Message: &message, Percentage: &percent})
	}
}

func (s *sender) updateBar(update any) {
	value, err := protocol.Marshal(update)
	if err != nil {
		s.log.Error("could not encode progress", zap.Error(err))
		return
	}
	s.notify(protocol.MethodProgress, &protocol.ProgressParams{Token: s.barToken, Value: value})
}
