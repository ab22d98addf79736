package lsp

import (
	"go.lsp.dev/protocol"

	"findls/internal/fault"
	"findls/workspace/rope"
)

// A wirePosition is a line and a column, both from 0. They are not integers, because
// some clients write "the end" as the largest number that they have.
type wirePosition struct {
	Line      *float64 `json:"line"`
	Character *float64 `json:"character"`
}

// parse checks a position. field is its name in the params, for errors.
func (p *wirePosition) parse(field string) (rope.Position, error) {
	if p == nil {
		return rope.Position{}, missing(field)
	}
	line, err := parseWholeNumber(field+".line", p.Line)
	if err != nil {
		return rope.Position{}, err
	}
	column, err := parseWholeNumber(field+".character", p.Character)
	if err != nil {
		return rope.Position{}, err
	}
	return rope.Position{Line: line, Column: column}, nil
}

type wireRange struct {
	Start *wirePosition `json:"start"`
	End   *wirePosition `json:"end"`
}

// parse checks a range. It returns nil, and no error, for one that was left out.
func (r *wireRange) parse(field string) (*rope.Range, error) {
	if r == nil {
		return nil, nil
	}
	start, err := r.Start.parse(field + ".start")
	if err != nil {
		return nil, err
	}
	end, err := r.End.parse(field + ".end")
	if err != nil {
		return nil, err
	}
	if end.Before(start) {
		return nil, fault.Invalid(field, "it ends before it starts")
	}
	return &rope.Range{Start: start, End: end}, nil
}

// positionParams are the params of a request about a place in a document.
type positionParams struct {
	TextDocument wireURI       `json:"textDocument"`
	Position     *wirePosition `json:"position"`
}

func (p *positionParams) parse() (uri string, at rope.Position, err error) {
	if p.TextDocument.URI == "" {
		return "", rope.Position{}, missing("textDocument.uri")
	}
	at, err = p.Position.parse("position")
	return p.TextDocument.URI, at, err
}

// protocolRange converts a range for an answer.
func protocolRange(r rope.Range) protocol.Range {
	return protocol.Range{
		Start: protocol.Position{Line: uint32(r.Start.Line), Character: uint32(r.Start.Column)},
		End:   protocol.Position{Line: uint32(r.End.Line), Character: uint32(r.End.Column)},
	}
}
