package lsp

import (
	"fmt"
	"strings"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"findls/search"
)

// maxSymbols is more than an editor's list shows, and few enough to send for each key
// that the user types.
const maxSymbols = 1000

// workspaceSymbol answers with a symbol for each match of a literal, best first. That
// turns the symbol picker of any editor into a search for text.
func (r *request) workspaceSymbol() (any, error) {
	var params struct {
		Query *string `json:"query"`
	}
	if err := decode(r.params, &params); err != nil {
		return nil, err
	}
	if params.Query == nil {
		return nil, missing("query")
	}
	request := search.Request{
		Query:    search.Query{Pattern: *params.Query, Case: search.Smart},
		Order:    search.ByRelevance,
		Limit:    maxSymbols,
		Previews: search.ShortPreviews,
	}
	symbols := []protocol.SymbolInformation{}
	summary, err := search.Find(r.ctx, r.snapshot, request, func(files []search.File) error {
		for _, file := range files {
			for _, match := range file.Matches {
				symbols = append(symbols, newSymbol(file.URI, match))
			}
		}
		return nil
	})
	r.logNotices(summary.Notices)
	if summary.Truncated {
		r.notifier.logToClient(fmt.Sprintf("workspace/symbol gave the first %d matches; type more to see the rest", maxSymbols))
	}
	return symbols, err
}

// newSymbol returns a symbol whose name is the line of a match.
func newSymbol(fileURI string, match search.Match) protocol.SymbolInformation {
	name := strings.TrimSpace(string(match.Preview.Text))
	if name == "" { // LSP forbids a blank name
		name = fmt.Sprintf("%q", match.Preview.Text)
	}
	return protocol.SymbolInformation{
		BaseSymbolInformation: protocol.BaseSymbolInformation{Name: name, Kind: protocol.SymbolKindString},
		Location:              protocol.Location{URI: uri.URI(fileURI), Range: protocolRange(match.Range)},
	}
}
