package lsp

import "findls/search"

type replaceParams struct {
	Query        *wireQuery `json:"query"`
	Scope        wireScope  `json:"scope"`
	Replacement  *string    `json:"replacement"`
	PreserveCase bool       `json:"preserveCase"`
	ByteEdits    bool       `json:"byteEdits"`
}

func (p *replaceParams) parse() (search.Request, error) {
	query, err := p.Query.parse()
	if err != nil {
		return search.Request{}, err
	}
	scope, err := p.Scope.parse()
	if err != nil {
		return search.Request{}, err
	}
	if p.Replacement == nil {
		return search.Request{}, missing("replacement")
	}
	scope.CheckDisk = true
	scope.NoOutdated, scope.SavedFromDisk = p.ByteEdits, p.ByteEdits
	return search.Request{Query: query, Scope: scope, Replacement: p.Replacement, PreserveCase: p.PreserveCase, Texts: true}, nil
}

// replace answers findls/replace, with the edits that would replace every match. It is
// the client that applies them.
func (r *request) replace() (any, error) {
	var params replaceParams
	request, err := decodeAndParse(r.params, &params)
	if err != nil {
		return nil, err
	}
	writer := newEditWriter(r, params.ByteEdits)
	summary, err := search.Find(r.ctx, r.snapshot, request, writer.add)
	if err != nil {
		return nil, err
	}
	return writer.finish(summary.Notices, nil)
}
