package lsp

import (
	"go.lsp.dev/protocol"

	"findls/workspace/rope"
)

// clientCapabilities are what the client says it can do, as far as findls cares.
type clientCapabilities struct {
	General struct {
		PositionEncodings []protocol.PositionEncodingKind `json:"positionEncodings"`
	} `json:"general"`
	Window struct {
		WorkDoneProgress bool `json:"workDoneProgress"`
	} `json:"window"`
	Workspace struct {
		DidChangeWatchedFiles methodSupport `json:"didChangeWatchedFiles"`
		Symbol                methodSupport `json:"symbol"`
	} `json:"workspace"`
	TextDocument struct {
		References methodSupport `json:"references"`
	} `json:"textDocument"`
	Experimental any `json:"experimental"`
}

// methodSupport says whether the server may register a method in the middle of a session.
type methodSupport struct {
	DynamicRegistration bool `json:"dynamicRegistration"`
}

// knowsFindls reports whether the client takes findls's own notifications.
func (c *clientCapabilities) knowsFindls() bool {
	experimental, _ := c.Experimental.(map[string]any)
	return experimental["findls"] != nil && experimental["findls"] != false
}

// positionEncodings are the units in which the server can count columns.
var positionEncodings = map[protocol.PositionEncodingKind]rope.Encoding{
	protocol.PositionEncodingKindUTF8:  rope.UTF8,
	protocol.PositionEncodingKindUTF16: rope.UTF16,
	protocol.PositionEncodingKindUTF32: rope.UTF32,
}

// positionEncoding returns the first of the client's units that the server knows, or
// else the default of LSP.
func (c *clientCapabilities) positionEncoding() protocol.PositionEncodingKind {
	for _, name := range c.General.PositionEncodings {
		if _, known := positionEncodings[name]; known {
			return name
		}
	}
	return protocol.PositionEncodingKindUTF16
}

// experimentalCapabilities lists the fields and requests that are newer than the first
// release. An older server would ignore them in silence, so a client checks here first.
const experimentalCapabilities = `{"findls":{"features":[` +
	`"conditions","typos","loose","clip","ignored","order","near","totalsOnly",` +
	`"replacement","preserveCase","newText","fileCount","excerpts","writeBack","locations","checkDisk",` +
	`"modified","sha256","byteEdits","baseline","deleteRows","origins","reason","track","lift"]}}`

// serverCapabilities returns what the server offers whatever the settings are.
func serverCapabilities(encoding protocol.PositionEncodingKind) protocol.ServerCapabilities {
	return protocol.ServerCapabilities{
		PositionEncoding: encoding,
		TextDocumentSync: &protocol.TextDocumentSyncOptions{
			OpenClose: new(true),
			Change:    new(protocol.TextDocumentSyncKindIncremental),
			Save:      protocol.Boolean(true),
		},
		DocumentHighlightProvider: protocol.Boolean(true),
		Experimental:              protocol.LSPAny(experimentalCapabilities),
		Workspace: &protocol.WorkspaceOptions{
			WorkspaceFolders: &protocol.WorkspaceFoldersServerCapabilities{
				Supported:           new(true),
				ChangeNotifications: protocol.Boolean(true),
			},
		},
	}
}
