package lsp

import "go.lsp.dev/protocol"

// A feature is a standard request that is offered only if a setting says so,
// because editors merge its answers with those of real language servers.
type feature struct {
	on bool
	// advertised says that initialize offered it, which cannot be taken back.
	advertised bool
	registered bool
}

func newFeatures() map[string]*feature {
	return map[string]*feature{protocol.MethodTextDocumentReferences: {}, protocol.MethodWorkspaceSymbol: {}}
}

func (f *feature) advertise() bool {
	f.advertised = f.on
	return f.on
}

// withdrawn reports whether the client still asks although the user has turned it off.
func (f *feature) withdrawn() bool { return f.advertised && !f.on }

// registerFeatures tells a running client of the features that were turned on or off.
func (s *server) registerFeatures() {
	for method, client := range map[string]registrable{
		protocol.MethodTextDocumentReferences: s.client.TextDocument.References,
		protocol.MethodWorkspaceSymbol:        s.client.Workspace.Symbol,
	} {
		f := s.features[method]
		if f.advertised || f.on == f.registered {
			continue
		}
		switch f.registered = f.on; {
		case client.DynamicRegistration:
			s.notifier.register(method, f.on)
		case f.on:
			s.notifier.warn("findls will offer %s once it is restarted", method)
		}
	}
}
