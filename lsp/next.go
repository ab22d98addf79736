package lsp

import (
	"go.lsp.dev/protocol"

	"findls/search"
)

type nextParams struct {
	positionParams
	Query    *wireQuery `json:"query"`
	Backward bool       `json:"backward"`
	Range    *wireRange `json:"range"`
	Clip     bool       `json:"clip"`
}

func (p *nextParams) parse() (search.Step, error) {
	uri, at, err := p.positionParams.parse()
	if err != nil {
		return search.Step{}, err
	}
	query, err := p.Query.parse()
	if err != nil {
		return search.Step{}, err
	}
	bounds, err := p.Range.parse("range")
	if err != nil {
		return search.Step{}, err
	}
	return search.Step{URI: uri, At: at, Query: query, Backward: p.Backward, Range: bounds, Clip: p.Clip}, nil
}

type nextResult struct {
	Range   protocol.Range `json:"range"`
	Index   int            `json:"index"`
	Total   int            `json:"total"`
	Wrapped bool           `json:"wrapped"`
}

// next answers findls/next, with the match that follows a position or comes before it.
// The answer is null if the document has no match.
func (r *request) next() (any, error) {
	step, err := decodeAndParse(r.params, new(nextParams))
	if err != nil {
		return nil, err
	}
	found, err := search.Next(r.ctx, r.snapshot, step)
	if found == nil {
		return nil, err
	}
	return nextResult{Range: protocolRange(found.Range), Index: found.Index, Total: found.Total, Wrapped: found.Wrapped}, nil
}
