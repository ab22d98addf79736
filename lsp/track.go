package lsp

import (
	"fmt"

	"go.lsp.dev/protocol"

	"findls/lsp/internal/track"
	"findls/search"
	"findls/workspace"
	"findls/workspace/rope"
)

type trackParams struct {
	URI   string          `json:"uri"`
	State string          `json:"state"`
	Add   []*wirePosition `json:"add"`
}

type trackResult struct {
	State   string           `json:"state"`
	Ranges  []protocol.Range `json:"ranges"`
	Lost    int              `json:"lost"`
	Version *int32           `json:"version"`
	SHA256  string           `json:"sha256,omitempty"`
}

// track answers findls/track, with the current positions of places that the client marked in an earlier version of a text.
func (r *request) track() (any, error) {
	var params trackParams
	if err := decode(r.params, &params); err != nil {
		return nil, err
	}
	if params.URI == "" {
		return nil, missing("uri")
	}
	places, err := track.Parse(params.State)
	if err != nil {
		return nil, err
	}
	result := trackResult{State: params.State, Ranges: []protocol.Range{}, Lost: places.Lost(true)}
	file, err := r.currentText(params.URI)
	if err != nil || file == nil { // the state stays as it is, in case the file comes back
		return result, err
	}
	text, encoding := rope.New(file.Text), r.snapshot.Positions()
	added := make([]int, len(params.Add))
	for i, wire := range params.Add {
		position, err := wire.parse(fmt.Sprint("add.", i))
		if err != nil {
			return nil, err
		}
		added[i], _ = text.Offset(position, encoding)
	}
	for _, stretch := range places.Update(file.Text, added) {
		result.Ranges = append(result.Ranges, protocolRange(rope.Range{Start: text.Position(stretch.From, encoding), End: text.Position(stretch.To, encoding)}))
	}
	result.State, result.Lost, result.Version = places.String(), places.Lost(false), file.Version
	if file.Version != nil {
		return result, nil
	}
	if _, hash, err := readBack(file); err == nil {
		result.SHA256 = fmt.Sprintf("%x", hash)
	}
	return result, nil
}

// currentText returns the text that a search of the workspace would read for a URI, from its open
// document or from disk. It returns nil if there is none.
func (r *request) currentText(uri string) (*search.File, error) {
	// An empty range makes a folder an error, where it would otherwise be listed.
	scope := workspace.Scope{URIs: []string{uri}, Range: new(rope.Range), NoOutdated: true}
	selection, err := r.snapshot.Select(r.ctx, scope, workspace.Need{OneSpan: true})
	if err != nil {
		return nil, err
	}
	var text workspace.Text
	parts := selection.Next(nil)
	if len(parts) == 0 || parts[0].Read(&text, nil) != nil {
		return nil, nil
	}
	file := &search.File{URI: uri, Encoding: text.Encoding, Text: text.Whole}
	if document := parts[0].Document(); document != nil {
		file.Version = &document.Version
	}
	return file, nil
}
