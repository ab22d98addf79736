package lsp

import (
	"github.com/go-json-experiment/json/jsontext"
	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"

	"findls/internal/fault"
	"findls/search"
	"findls/workspace"
	"findls/workspace/rope"
)

const defaultLimit = 20_000

// findOptions are what findls/find and findls/occurrences share.
type findOptions struct {
	Scope              wireScope      `json:"scope"`
	Limit              *float64       `json:"limit"`
	Previews           bool           `json:"previews"`
	CountOnly          bool           `json:"countOnly"`
	PartialResultToken jsontext.Value `json:"partialResultToken"`
}

func (o *findOptions) parse() (request search.Request, err error) {
	request = search.Request{Limit: defaultLimit, CountOnly: o.CountOnly}
	if o.Previews {
		request.Previews = search.ShortPreviews
	}
	switch o.PartialResultToken.Kind() {
	case '"', '0':
	case 'n', 0:
		o.PartialResultToken = nil
	default:
		return request, fault.Invalid("partialResultToken", "it must be a number or a string")
	}
	if o.Limit != nil {
		if request.Limit, err = count("limit", o.Limit); err != nil {
			return request, err
		}
	}
	request.Scope, err = o.Scope.parse()
	return request, err
}

func (r *request) find() (any, error) {
	var params struct {
		findOptions
		Query *wireQuery `json:"query"`
	}
	if err := decode(r.params, &params); err != nil {
		return nil, err
	}
	request, err := params.parse()
	if err != nil {
		return nil, err
	}
	if request.Query, err = params.Query.parse(); err != nil {
		return nil, err
	}
	return r.findResult(request, params.PartialResultToken, "")
}

func (r *request) occurrences() (any, error) {
	var params struct {
		findOptions
		positionParams
	}
	if err := decode(r.params, &params); err != nil {
		return nil, err
	}
	request, err := params.findOptions.parse()
	if err != nil {
		return nil, err
	}
	if request.Query, err = r.wordQuery(&params.positionParams); err != nil || request.Query.Pattern == "" {
		return nil, err
	}
	return r.findResult(request, params.PartialResultToken, request.Query.Pattern)
}

func (r *request) wordQuery(params *positionParams) (search.Query, error) {
	uri, at, err := params.parse()
	if err != nil {
		return search.Query{}, err
	}
	word, err := search.WordAt(r.ctx, r.snapshot, uri, at)
	return search.Query{Pattern: word, WholeWord: true}, err
}

type wireNotice struct {
	Kind    string `json:"kind"`
	Message string `json:"message"`
	URI     string `json:"uri,omitempty"`
}

func wireNotices(notices []workspace.Notice) []wireNotice {
	wire := make([]wireNotice, len(notices))
	for i, n := range notices {
		wire[i] = wireNotice{n.Kind, n.Message, n.URI}
	}
	return wire
}

// findSummary is a FindResult, less its files.
type findSummary struct {
	Word      string       `json:"word,omitempty"`
	Count     int          `json:"count"`
	Truncated bool         `json:"truncated"`
	Notices   []wireNotice `json:"notices"`
	Stats     findStats    `json:"stats"`
}

type findStats struct {
	Algorithm    string `json:"algorithm"`
	Reason       string `json:"reason"`
	FilesScanned int    `json:"filesScanned"`
	BytesScanned int    `json:"bytesScanned"`
	Micros       int64  `json:"micros"`
}

func (r *request) findResult(request search.Request, token jsontext.Value, word string) (any, error) {
	files := r.newFileWriter(token, request.Previews != search.NoPreviews)
	s, err := search.Find(r.ctx, r.snapshot, request, files.add)
	if err != nil {
		return nil, err
	}
	result, err := files.finish()
	if err != nil {
		return nil, err
	}
	summary, err := protocol.Marshal(findSummary{
		word, s.Count, s.Truncated, wireNotices(s.Notices),
		findStats{s.Algorithm, s.Reason, s.FilesScanned, s.BytesScanned, s.Elapsed.Microseconds()},
	})
	if err != nil {
		return nil, err
	}
	summary[0] = ',' // its members follow files in one object
	return jsonrpc2.RawMessage(append(result, summary...)), nil
}

func (r *request) next() (any, error) {
	var params struct {
		positionParams
		Query    *wireQuery `json:"query"`
		Backward bool       `json:"backward"`
		Range    *wireRange `json:"range"`
		Clip     bool       `json:"clip"`
	}
	err := decode(r.params, &params)
	if err != nil {
		return nil, err
	}
	step := search.Step{Backward: params.Backward, Clip: params.Clip}
	if step.URI, step.At, err = params.parse(); err != nil {
		return nil, err
	}
	if step.Query, err = params.Query.parse(); err != nil {
		return nil, err
	}
	if step.Range, err = params.Range.parse("range"); err != nil {
		return nil, err
	}
	found, err := search.Next(r.ctx, r.snapshot, step)
	if found == nil {
		return nil, err
	}
	return struct {
		Range   protocol.Range `json:"range"`
		Index   int            `json:"index"`
		Total   int            `json:"total"`
		Wrapped bool           `json:"wrapped"`
	}{protocolRange(found.Range), found.Index, found.Total, found.Wrapped}, nil
}

func protocolRange(r rope.Range) protocol.Range {
	return protocol.Range{
		Start: protocol.Position{Line: uint32(r.Start.Line), Character: uint32(r.Start.Column)},
		End:   protocol.Position{Line: uint32(r.End.Line), Character: uint32(r.End.Column)},
	}
}
