package lsp

import (
	"fmt"

	"go.lsp.dev/protocol"

	"findls/internal/fault"
	"findls/search"
)

// defaultContext is how many lines an excerpt shows on each side of a match.
const defaultContext = 2

// A wireRow says which source line a line of an excerpt shows. A heading or a gap has null.
type wireRow struct {
	URI    string `json:"uri"`
	Line   int    `json:"line"`
	Prefix int    `json:"prefix"`
}

func newWireRows(rows []search.Row) []*wireRow {
	wire := make([]*wireRow, len(rows))
	for i, row := range rows {
		if row.URI != "" {
			wire[i] = new(wireRow(row))
		}
	}
	return wire
}

type excerptsResult struct {
	Text      string           `json:"text"`
	Rows      []*wireRow       `json:"rows"`
	Marks     []protocol.Range `json:"marks"`
	Count     int              `json:"count"`
	FileCount int              `json:"fileCount"`
	Truncated bool             `json:"truncated"`
	Notices   []wireNotice     `json:"notices"`
	Baseline  string           `json:"baseline,omitempty"`
}

type excerptsParams struct {
	findParams
	Context   *float64       `json:"context"`
	Locations []wireLocation `json:"locations"` // in place of a query
}

type wireLocation struct {
	URI   string     `json:"uri"`
	Range *wireRange `json:"range"`
}

func parseLocations(given []wireLocation) ([]search.Location, error) {
	locations := make([]search.Location, len(given))
	for i, location := range given {
		field := fmt.Sprint("locations.", i)
		switch {
		case location.URI == "":
			return nil, missing(field + ".uri")
		case location.Range == nil:
			return nil, missing(field + ".range")
		}
		place, err := location.Range.parse(field + ".range")
		if err != nil {
			return nil, err
		}
		locations[i] = search.Location{URI: location.URI, Range: *place}
	}
	return locations, nil
}

// excerptFor returns the excerpt of the params' locations, or else of their query.
func (r *request) excerptFor(params *excerptsParams, contextLines int) (search.Excerpt, search.Summary, error) {
	if params.Locations == nil {
		call, err := params.parse()
		if err != nil {
			return search.Excerpt{}, search.Summary{}, err
		}
		if params.Scope.CheckDisk == nil { // an excerpt is usually there to be edited
			call.request.Scope.CheckDisk = true
		}
		call.request.Scope.NoOutdated = call.request.Scope.CheckDisk && call.request.Scope.Range == nil
		return search.Excerpts(r.ctx, r.snapshot, call.request, contextLines)
	}
	if params.Query != nil {
		return search.Excerpt{}, search.Summary{}, fault.Invalid("locations", "it takes the place of query; give only one of them")
	}
	locations, err := parseLocations(params.Locations)
	if err != nil {
		return search.Excerpt{}, search.Summary{}, err
	}
	return search.ExcerptsAt(r.ctx, r.snapshot, locations, contextLines)
}

// excerpts answers findls/excerpts, with some matches as a text that can be edited.
func (r *request) excerpts() (any, error) {
	var params excerptsParams
	err := decode(r.params, &params)
	if err != nil {
		return nil, err
	}
	contextLines := defaultContext
	if params.Context != nil {
		contextLines, err = parseWholeNumber("context", params.Context)
		if err != nil {
			return nil, err
		}
	}
	excerpt, summary, err := r.excerptFor(&params, contextLines)
	if err != nil {
		return nil, err
	}
	result := excerptsResult{
		Text:      excerpt.Text,
		Rows:      newWireRows(excerpt.Rows),
		Baseline:  excerpt.Baseline,
		Marks:     make([]protocol.Range, len(excerpt.Marks)),
		Count:     summary.Count,
		FileCount: summary.FileCount,
		Truncated: summary.Truncated,
		Notices:   newWireNotices(summary.Notices),
	}
	for i, mark := range excerpt.Marks {
		result.Marks[i] = protocolRange(mark)
	}
	return result, nil
}
