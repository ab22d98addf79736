package lsp

import "go.lsp.dev/protocol"

// An optIn is the state of a standard request that the server offers only if a setting
// says so. These requests are off by default, because an editor merges their answers
// with those of the language's own server.
//
// LSP has two ways to offer a request. The answer to initialize can advertise it, for
// the whole session. Later the server can register and unregister it, if the client
// supports that.
type optIn struct {
	on         bool // the setting
	advertised bool
	registered bool // also true if the client does not support registration, so that the user is warned only once
}

func newOptIns() map[string]*optIn {
	return map[string]*optIn{
		protocol.MethodTextDocumentReferences: {},
		protocol.MethodWorkspaceSymbol:        {},
	}
}

// withdrawn reports whether the user has turned off a request that was advertised.
// The client goes on sending it, and is answered with null.
func (o *optIn) withdrawn() bool { return o.advertised && !o.on }

// advertiseOptIns adds the requests that are on to the answer to initialize.
func (s *server) advertiseOptIns(capabilities *protocol.ServerCapabilities) {
	for _, o := range s.optIns {
		o.advertised = o.on
	}
	if s.optIns[protocol.MethodTextDocumentReferences].advertised {
		capabilities.ReferencesProvider = protocol.Boolean(true)
	}
	if s.optIns[protocol.MethodWorkspaceSymbol].advertised {
		capabilities.WorkspaceSymbolProvider = protocol.Boolean(true)
	}
}

// registerOptIns tells the client of the requests that a change of settings has
// turned on or off.
func (s *server) registerOptIns() {
	s.registerOptIn(protocol.MethodTextDocumentReferences, s.client.TextDocument.References)
	s.registerOptIn(protocol.MethodWorkspaceSymbol, s.client.Workspace.Symbol)
}

func (s *server) registerOptIn(method string, support methodSupport) {
	o := s.optIns[method]
	if o.advertised || o.on == o.registered {
		return
	}
	o.registered = o.on
	switch {
	case support.DynamicRegistration:
		s.notifier.setRegistered(method, o.on)
	case o.on:
		s.notifier.warn("findls will offer %s once it is restarted", method)
	}
}
