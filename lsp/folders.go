package lsp

import (
	"slices"

	"findls/internal/paths"
)

// didChangeWorkspaceFolders adds folders to the workspace, and removes others.
func (s *server) didChangeWorkspaceFolders(raw []byte) error {
	var params struct {
		Event struct {
			Added   []wireURI `json:"added"`
			Removed []wireURI `json:"removed"`
		} `json:"event"`
	}
	if err := decode(raw, &params); err != nil {
		s.notifier.warn("findls could not follow a change of workspace folders: %v", err)
		return err
	}
	config := s.workspace.Config()
	config.Folders = slices.Clone(config.Folders) // the workspace still uses the old slice
	for _, removed := range params.Event.Removed {
		key := paths.URIKey(removed.URI) // the client may spell it otherwise than when it was added
		config.Folders = slices.DeleteFunc(config.Folders, func(uri string) bool { return paths.URIKey(uri) == key })
	}
	for _, added := range params.Event.Added {
		config.Folders = append(config.Folders, added.URI)
	}
	return s.workspace.Configure(config)
}

// didChangeWatchedFiles passes on the changes that the client saw in the folders. If
// the params are bad, it still passes on those that could be decoded.
func (s *server) didChangeWatchedFiles(raw []byte) error {
	var params struct {
		Changes []wireURI `json:"changes"`
	}
	err := decode(raw, &params)
	for _, change := range params.Changes {
		s.workspace.FileChanged(change.URI)
	}
	return err
}
