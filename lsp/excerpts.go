package lsp

import (
	"fmt"

	"go.lsp.dev/protocol"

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

type excerptsResult struct {
	Text      string           `json:"text"`
	Rows      []*wireRow       `json:"rows"`
	Marks     []protocol.Range `json:"marks"`
	Count     int              `json:"count"`
	FileCount int              `json:"fileCount"`
	Truncated bool             `json:"truncated"`
	Notices   []wireNotice     `json:"notices"`
}

// excerpts answers findls/excerpts, with the matches of a query as a text that can be edited.
func (r *request) excerpts() (any, error) {
	var params struct {
		findParams
		Context *float64 `json:"context"`
	}
	if err := decode(r.params, &params); err != nil {
		return nil, err
	}
	call, err := params.parse()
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
	excerpt, summary, err := search.Excerpts(r.ctx, r.snapshot, call.request, contextLines)
	if err != nil {
		return nil, err
	}
	result := excerptsResult{
		Text:      excerpt.Text,
		Rows:      make([]*wireRow, len(excerpt.Rows)),
		Marks:     make([]protocol.Range, len(excerpt.Marks)),
		Count:     summary.Count,
		FileCount: summary.FileCount,
		Truncated: summary.Truncated,
		Notices:   newWireNotices(summary.Notices),
	}
	for i, row := range excerpt.Rows {
		if row.URI != "" {
			result.Rows[i] = new(wireRow(row))
		}
	}
	for i, mark := range excerpt.Marks {
		result.Marks[i] = protocolRange(mark)
	}
	return result, nil
}

type writeBackParams struct {
	Text   *string    `json:"text"`
	Rows   []*wireRow `json:"rows"`
	Edited *string    `json:"edited"`
}

func (p *writeBackParams) parse() (search.Excerpt, error) {
	switch {
	case p.Text == nil:
		return search.Excerpt{}, missing("text")
	case p.Rows == nil:
		return search.Excerpt{}, missing("rows")
	case p.Edited == nil:
		return search.Excerpt{}, missing("edited")
	}
	excerpt := search.Excerpt{Text: *p.Text, Rows: make([]search.Row, len(p.Rows))}
	for i, row := range p.Rows {
		if row == nil {
			continue
		}
		if row.URI == "" {
			return search.Excerpt{}, missing(fmt.Sprintf("rows.%d.uri", i))
		}
		excerpt.Rows[i] = search.Row(*row)
	}
	return excerpt, nil
}

// writeBack answers findls/writeBack as findls/replace would, with the edits that
// follow from an edited excerpt.
func (r *request) writeBack() (any, error) {
	var params writeBackParams
	if err := decode(r.params, &params); err != nil {
		return nil, err
	}
	excerpt, err := params.parse()
	if err != nil {
		return nil, err
	}
	writer := newEditWriter(r)
	summary, err := search.WriteBack(r.ctx, r.snapshot, excerpt, *params.Edited, writer.add)
	if err != nil {
		return nil, err
	}
	return writer.finish(summary.Count, summary.Notices)
}
