package lsp

import (
	"path/filepath"
	"slices"

	"github.com/go-json-experiment/json/jsontext"
	"go.lsp.dev/protocol"
	"go.uber.org/zap"

	"findls/internal/paths"
	"findls/workspace"
	"findls/workspace/rope"
)

type initializeParams struct {
	ProcessID             int                `json:"processId"`
	RootPath              string             `json:"rootPath"`
	RootURI               string             `json:"rootUri"`
	WorkspaceFolders      []documentName     `json:"workspaceFolders"`
	Capabilities          clientCapabilities `json:"capabilities"`
	InitializationOptions jsontext.Value     `json:"initializationOptions"`
}

// clientCapabilities are the few that matter here.
type clientCapabilities struct {
	General struct {
		PositionEncodings []protocol.PositionEncodingKind `json:"positionEncodings"`
	} `json:"general"`
	Window struct {
		WorkDoneProgress bool `json:"workDoneProgress"`
	} `json:"window"`
	Workspace struct {
		DidChangeWatchedFiles registrable `json:"didChangeWatchedFiles"`
		Symbol                registrable `json:"symbol"`
	} `json:"workspace"`
	TextDocument struct {
		References registrable `json:"references"`
	} `json:"textDocument"`
	Experimental any `json:"experimental"`
}

type registrable struct {
	DynamicRegistration bool `json:"dynamicRegistration"`
}

// knowsFindls reports whether the client takes findls's own notifications.
func (c *clientCapabilities) knowsFindls() bool {
	experimental, _ := c.Experimental.(map[string]any)
	return experimental["findls"] != nil && experimental["findls"] != false
}

var encodings = map[protocol.PositionEncodingKind]rope.Encoding{
	protocol.PositionEncodingKindUTF8:  rope.UTF8,
	protocol.PositionEncodingKindUTF16: rope.UTF16,
	protocol.PositionEncodingKindUTF32: rope.UTF32,
}

func (c *clientCapabilities) positionEncoding() protocol.PositionEncodingKind {
	for _, name := range c.General.PositionEncodings {
		if _, known := encodings[name]; known {
			return name
		}
	}
	return protocol.PositionEncodingKindUTF16
}

func (p *initializeParams) folders() (uris []string) {
	for _, folder := range p.WorkspaceFolders {
		uris = append(uris, folder.URI)
	}
	switch {
	case uris != nil:
	case p.RootURI != "":
		uris = []string{p.RootURI}
	case filepath.IsAbs(p.RootPath):
		uris = []string{workspace.FileURI(p.RootPath)}
	}
	return uris
}

// experimentalCapabilities name the fields that an older server would ignore in silence.
const experimentalCapabilities = `{"findls":{"features":["clip"]}}`

func (s *server) initialize(raw []byte) (any, error) {
	var params initializeParams
	if len(raw) == 0 {
		return nil, missing("params")
	}
	if err := decode(raw, &params); err != nil {
		return nil, err
	}
	s.phase, s.client = serving, params.Capabilities
	encoding := s.client.positionEncoding()
	s.encoding = encodings[encoding]
	s.endWith(params.ProcessID)

	config := s.workspace.Config()
	config.Folders = params.folders()
	config.Positions = s.encoding
	s.applySettings(config, params.InitializationOptions)
	s.Log.Info("initialized", zap.String("version", s.Version), zap.Strings("folders", config.Folders), zap.String("positions", string(encoding)))

	capabilities := protocol.ServerCapabilities{
		PositionEncoding:          encoding,
		TextDocumentSync:          &protocol.TextDocumentSyncOptions{OpenClose: new(true), Change: new(protocol.TextDocumentSyncKindIncremental)},
		DocumentHighlightProvider: protocol.Boolean(true),
		Experimental:              protocol.LSPAny(experimentalCapabilities),
		Workspace: &protocol.WorkspaceOptions{WorkspaceFolders: &protocol.WorkspaceFoldersServerCapabilities{
			Supported: new(true), ChangeNotifications: protocol.Boolean(true),
		}},
	}
	if s.features[protocol.MethodTextDocumentReferences].advertise() {
		capabilities.ReferencesProvider = protocol.Boolean(true)
	}
	if s.features[protocol.MethodWorkspaceSymbol].advertise() {
		capabilities.WorkspaceSymbolProvider = protocol.Boolean(true)
	}
	return &protocol.InitializeResult{
		Capabilities: capabilities,
		ServerInfo:   protocol.ServerInfo{Name: "findls", Version: protocol.NewOptional(s.Version)},
	}, nil
}

func (s *server) startBackground() {
	if !s.started {
		s.started = true
		s.background.Go(func() { s.notifier.run(s.ctx, &s.client, s.workspace) })
		s.workspace.Start()
	}
}

func (s *server) didChangeWorkspaceFolders(raw []byte) error {
	var params struct {
		Event struct {
			Added   []documentName `json:"added"`
			Removed []documentName `json:"removed"`
		} `json:"event"`
	}
	if err := decode(raw, &params); err != nil {
		s.notifier.warn("findls could not follow a change of workspace folders: %v", err)
		return err
	}
	config := s.workspace.Config()
	config.Folders = slices.DeleteFunc(slices.Clone(config.Folders), func(uri string) bool {
		return slices.ContainsFunc(params.Event.Removed, func(removed documentName) bool { return paths.URIKey(uri) == paths.URIKey(removed.URI) })
	})
	for _, added := range params.Event.Added {
		config.Folders = append(config.Folders, added.URI)
	}
	return s.workspace.Configure(config)
}

func (s *server) didChangeWatchedFiles(raw []byte) error {
	var params struct {
		Changes []documentName `json:"changes"`
	}
	err := decode(raw, &params)
	for _, change := range params.Changes {
		s.workspace.FileChanged(change.URI)
	}
	return err
}
