package lsp

import (
	"fmt"
	"strings"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"findls/internal/fault"
	"findls/lsp/internal/resultjson"
	"findls/search"
	"findls/workspace"
)

func (r *request) documentHighlight() (any, error) {
	return r.listOccurrences(true, func(out []byte, _ *search.File) []byte { return append(out, `{"kind":1`...) })
}

func (r *request) references() (any, error) {
	return r.listOccurrences(false, func(out []byte, file *search.File) []byte {
		return resultjson.String(append(out, `{"uri":`...), []byte(file.URI))
	})
}

// listOccurrences answers with an object for each occurrence of a word: what
// open starts, and a range.
func (r *request) listOccurrences(inDocument bool, open func([]byte, *search.File) []byte) (any, error) {
	var params positionParams
	if err := decode(r.params, &params); err != nil {
		return nil, err
	}
	query, err := r.wordQuery(&params)
	if err != nil || query.Pattern == "" {
		return nil, err
	}
	request := search.Request{Query: query}
	if inDocument {
		request.Scope.URIs = []string{params.TextDocument.URI}
	}
	out := append((*r.answer)[:0], '[')
	summary, err := search.Find(r.ctx, r.snapshot, request, func(files []search.File) error {
		for i := range files {
			for _, match := range files[i].Matches {
				if len(out) > 1 {
					out = append(out, ',')
				}
				out = append(resultjson.Range(append(open(out, &files[i]), `,"range":`...), match.Range), '}')
			}
		}
		return fault.AnswerLimit.Check(len(out))
	})
	r.remarkOn(summary.Notices)
	*r.answer = append(out, ']')
	return jsonrpc2.RawMessage(*r.answer), err
}

// remarkOn logs notices, for which the standard answers have no place.
func (r *request) remarkOn(notices []workspace.Notice) {
	for _, notice := range notices {
		r.notifier.remark(notice.Message)
	}
}

// maxSymbols is more than a picker shows, and few enough to send on each key.
const maxSymbols = 1000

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
		Query: search.Query{Pattern: *params.Query, Case: search.Smart}, Limit: maxSymbols, Previews: search.ShortPreviews,
	}
	symbols := []protocol.SymbolInformation{}
	summary, err := search.Find(r.ctx, r.snapshot, request, func(files []search.File) error {
		for _, file := range files {
			for _, match := range file.Matches {
				name := strings.TrimSpace(string(match.Preview.Text))
				if name == "" { // a name must not be blank
					name = fmt.Sprintf("%q", match.Preview.Text)
				}
				symbols = append(symbols, protocol.SymbolInformation{
					BaseSymbolInformation: protocol.BaseSymbolInformation{Name: name, Kind: protocol.SymbolKindString},
					Location:              protocol.Location{URI: uri.URI(file.URI), Range: protocolRange(match.Range)},
				})
			}
		}
		return nil
	})
	if r.remarkOn(summary.Notices); summary.Truncated {
		r.notifier.remark(fmt.Sprintf("workspace/symbol gave the first %d matches; type more to see the rest", maxSymbols))
	}
	return symbols, err
}
