package lsp

import (
	"github.com/go-json-experiment/json/jsontext"

	"findls/internal/fault"
	"findls/search"
)

// defaultLimit is the most matches that a request gets if it gives no limit.
const defaultLimit = 20_000

// findOptions are the params that say where to search and what to answer with.
// findls/find and findls/occurrences share them, and differ only in their query.
type findOptions struct {
	Scope              wireScope      `json:"scope"`
	Limit              *float64       `json:"limit"`
	Previews           bool           `json:"previews"`
	CountOnly          bool           `json:"countOnly"`
	TotalsOnly         bool           `json:"totalsOnly"`
	Order              string         `json:"order"`
	Near               string         `json:"near"`
	Replacement        *string        `json:"replacement"`
	PreserveCase       bool           `json:"preserveCase"`
	PartialResultToken jsontext.Value `json:"partialResultToken"`
}

// A findCall is the parsed form of those requests: a search, and how to send its results.
type findCall struct {
	request search.Request
	token   jsontext.Value // the results are streamed under this token, unless it is nil
	word    string         // the word that findls/occurrences found at its position
}

// parse returns a call that lacks only its query.
func (o *findOptions) parse() (findCall, error) {
	token, err := parseToken(o.PartialResultToken)
	if err != nil {
		return findCall{}, err
	}
	request := search.Request{
		Limit:        defaultLimit,
		Order:        search.Order(o.Order),
		Near:         o.Near,
		CountOnly:    o.CountOnly,
		TotalsOnly:   o.TotalsOnly,
		Replacement:  o.Replacement,
		PreserveCase: o.PreserveCase,
	}
	if o.Previews {
		request.Previews = search.ShortPreviews
	}
	if o.Limit != nil {
		request.Limit, err = parseWholeNumber("limit", o.Limit)
		if err != nil {
			return findCall{}, err
		}
	}
	request.Scope, err = o.Scope.parse()
	if err != nil {
		return findCall{}, err
	}
	return findCall{request: request, token: token}, nil
}

// parseToken checks a partialResultToken. It returns nil for one that is null or left out.
func parseToken(token jsontext.Value) (jsontext.Value, error) {
	switch token.Kind() {
	case jsontext.KindString, jsontext.KindNumber:
		return token, nil
	case jsontext.KindNull, jsontext.KindInvalid:
		return nil, nil
	}
	return nil, fault.Invalid("partialResultToken", "it must be a number or a string")
}

// findParams are the params of findls/find.
type findParams struct {
	findOptions
	Query *wireQuery `json:"query"`
}

func (p *findParams) parse() (findCall, error) {
	call, err := p.findOptions.parse()
	if err != nil {
		return findCall{}, err
	}
	call.request.Query, err = p.Query.parse()
	return call, err
}

// find answers findls/find, with the matches of a query.
func (r *request) find() (any, error) {
	call, err := decodeAndParse(r.params, new(findParams))
	if err != nil {
		return nil, err
	}
	return r.runFind(call)
}

// occurrences answers findls/occurrences, with the matches of the word at a position.
// The answer is null if there is no word there.
func (r *request) occurrences() (any, error) {
	var params struct {
		findOptions
		positionParams
	}
	if err := decode(r.params, &params); err != nil {
		return nil, err
	}
	call, err := params.findOptions.parse()
	if err != nil {
		return nil, err
	}
	call.word, err = r.wordAt(&params.positionParams)
	if err != nil || call.word == "" {
		return nil, err
	}
	call.request.Query = wordQuery(call.word)
	return r.runFind(call)
}

// runFind searches, and returns a FindResult.
func (r *request) runFind(call findCall) (any, error) {
	writer := newResultWriter(r, call)
	summary, err := search.Find(r.ctx, r.snapshot, call.request, writer.add)
	if err != nil {
		return nil, err
	}
	return writer.finish(newWireSummary(summary, call.word))
}
