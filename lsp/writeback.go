package lsp

import (
	"fmt"

	"findls/search"
)

// draftParams are the params of findls/written, which findls/writeBack has too.
type draftParams struct {
	Text     *string    `json:"text"`
	Rows     []*wireRow `json:"rows"`
	Baseline string     `json:"baseline"`
	Skipped  []string   `json:"skipped"`
	Written  *string    `json:"written"`
}

func (p *draftParams) parse() (search.Draft, error) {
	switch {
	case p.Text == nil:
		return search.Draft{}, missing("text")
	case p.Rows == nil:
		return search.Draft{}, missing("rows")
	}
	excerpt := search.Excerpt{Text: *p.Text, Rows: make([]search.Row, len(p.Rows)), Baseline: p.Baseline}
	for i, row := range p.Rows {
		if row == nil {
			continue
		}
		if row.URI == "" {
			return search.Draft{}, missing(fmt.Sprintf("rows.%d.uri", i))
		}
		excerpt.Rows[i] = search.Row(*row)
	}
	return search.Draft{Excerpt: excerpt, Skipped: p.Skipped, Written: p.Written}, nil
}

type saveParams struct {
	Edited     *string    `json:"edited"`
	Origins    []*float64 `json:"origins"`
	DeleteRows bool       `json:"deleteRows"`
	KeepRows   bool       `json:"keepRows"`
	Automatic  bool       `json:"automatic"`
	ByteEdits  bool       `json:"byteEdits"`
}

func (p *saveParams) parse() (save search.Save, err error) {
	if p.Edited == nil {
		return save, missing("edited")
	}
	save = search.Save{Edited: *p.Edited, DeleteRows: p.DeleteRows, KeepRows: p.KeepRows, Automatic: p.Automatic, SavedFromDisk: p.ByteEdits}
	if p.Origins != nil {
		save.Origins = make([]int, len(p.Origins))
	}
	for i, origin := range p.Origins {
		save.Origins[i] = -1
		if origin != nil && err == nil {
			save.Origins[i], err = parseWholeNumber("origins", origin)
		}
	}
	return save, err
}

// savedMembers are the members that an answer to findls/writeBack has, and one to findls/replace lacks.
type savedMembers struct {
	Baseline    string `json:"baseline"`
	DeletedRows int    `json:"deletedRows"`
	Unwritten   []int  `json:"unwritten"`
}

// writeBack answers findls/writeBack as findls/replace would, with the edits that
// follow from an edited excerpt.
func (r *request) writeBack() (any, error) {
	var params struct {
		draftParams
		saveParams
	}
	if err := decode(r.params, &params); err != nil {
		return nil, err
	}
	draft, err := params.draftParams.parse()
	if err != nil {
		return nil, err
	}
	save, err := params.saveParams.parse()
	if err != nil {
		return nil, err
	}
	writer := newEditWriter(r, params.ByteEdits)
	saved, err := draft.Save(r.ctx, r.snapshot, save, writer.addWhole)
	if err != nil {
		return nil, err
	}
	return writer.finish(saved.Notices, &savedMembers{saved.Baseline, saved.DeletedRows, append([]int{}, saved.Unwritten...)})
}

// written answers findls/written, with an excerpt as its files now have it.
func (r *request) written() (any, error) {
	draft, err := decodeAndParse(r.params, new(draftParams))
	if err != nil {
		return nil, err
	}
	excerpt, err := draft.AsWritten(r.ctx, r.snapshot)
	return struct {
		Text string     `json:"text"`
		Rows []*wireRow `json:"rows"`
	}{excerpt.Text, newWireRows(excerpt.Rows)}, err
}
