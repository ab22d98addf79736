package lsp

import (
	"errors"
	"math"
	"reflect"
	"strings"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"

	"findls/internal/fault"
	"findls/workspace/rope"
)

// Params are decoded into types of our own. Those of package protocol respell
// URIs, and read a bad position in an edit as a change of the whole document.

var decodeOptions = json.JoinOptions(
	jsontext.AllowDuplicateNames(true),
	jsontext.AllowInvalidUTF8(true),
	json.WithUnmarshalers(json.UnmarshalFromFunc(emptyListAsObject)),
)

// emptyListAsObject takes [] where an object belongs: Lua has one empty table,
// and Neovim writes it that way.
func emptyListAsObject(decoder *jsontext.Decoder, target any) error {
	kind := reflect.TypeOf(target).Elem().Kind()
	if kind != reflect.Struct && kind != reflect.Map || decoder.PeekKind() != '[' {
		return errors.ErrUnsupported
	}
	var none [0]struct{}
	return json.UnmarshalDecode(decoder, &none)
}

// decode reads params, or a part of them. Its error names the field at fault.
func decode(raw []byte, target any) error {
	if len(raw) == 0 {
		return nil
	}
	err := json.Unmarshal(raw, target, decodeOptions)
	if err == nil {
		return nil
	}
	semantic, ok := errors.AsType[*json.SemanticError](err)
	if !ok {
		return fault.Invalid("params", "%v", err)
	}
	field := strings.ReplaceAll(strings.TrimPrefix(string(semantic.JSONPointer), "/"), "/", ".")
	if field == "" {
		field = "params"
	}
	return fault.Invalid(field, "it must be %s", describe(semantic.GoType))
}

func describe(t reflect.Type) string {
	switch t.Kind() {
	case reflect.Bool:
		return "true or false"
	case reflect.String:
		return "a string"
	case reflect.Slice:
		return "a list"
	case reflect.Int, reflect.Int32, reflect.Int64, reflect.Float64:
		return "an integer in range"
	}
	return "an object"
}

func missing(field string) error { return fault.Invalid(field, "it is missing") }

type wirePosition struct {
	// Not integers: some clients write "the end" as the largest number they have.
	Line      *float64 `json:"line"`
	Character *float64 `json:"character"`
}

func (p *wirePosition) parse(field string) (rope.Position, error) {
	if p == nil {
		return rope.Position{}, missing(field)
	}
	line, lineErr := count(field+".line", p.Line)
	column, columnErr := count(field+".character", p.Character)
	if lineErr != nil {
		return rope.Position{}, lineErr
	}
	return rope.Position{Line: line, Column: column}, columnErr
}

func count(field string, n *float64) (int, error) {
	switch {
	case n == nil:
		return 0, missing(field)
	case *n < 0 || *n != math.Trunc(*n):
		return 0, fault.Invalid(field, "%v is not a whole number from 0 up", *n)
	}
	return int(min(*n, math.MaxInt32)), nil
}

type wireRange struct {
	Start *wirePosition `json:"start"`
	End   *wirePosition `json:"end"`
}

// parse gives nil for a range that was left out.
func (r *wireRange) parse(field string) (*rope.Range, error) {
	if r == nil {
		return nil, nil
	}
	start, err := r.Start.parse(field + ".start")
	if err != nil {
		return nil, err
	}
	end, err := r.End.parse(field + ".end")
	if err == nil && end.Before(start) {
		err = fault.Invalid(field, "it ends before it starts")
	}
	return &rope.Range{Start: start, End: end}, err
}

type documentName struct {
	URI string `json:"uri"`
}

// positionParams are those of a request about a place in a document.
type positionParams struct {
	TextDocument documentName  `json:"textDocument"`
	Position     *wirePosition `json:"position"`
}

func (p *positionParams) parse() (uri string, at rope.Position, err error) {
	if p.TextDocument.URI == "" {
		return "", at, missing("textDocument.uri")
	}
	at, err = p.Position.parse("position")
	return p.TextDocument.URI, at, err
}
