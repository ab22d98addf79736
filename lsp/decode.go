package lsp

import (
	"errors"
	"math"
	"reflect"
	"strings"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"

	"findls/internal/fault"
)

// Params are decoded into wire types of our own, and not into the types of package
// protocol. Those change the spelling of URIs, and they read an edit with a bad position
// as a change of the whole document. In a wire type, a field is a pointer if its parser
// must know whether it was left out.

var decodeOptions = json.JoinOptions(
	jsontext.AllowDuplicateNames(true),
	jsontext.AllowInvalidUTF8(true),
	json.WithUnmarshalers(json.UnmarshalFromFunc(emptyListAsObject)),
)

// emptyListAsObject accepts [] where an object belongs. Lua does not tell an empty
// object from an empty list, so Neovim sends [] for both.
func emptyListAsObject(decoder *jsontext.Decoder, target any) error {
	kind := reflect.TypeOf(target).Elem().Kind()
	wantsObject := kind == reflect.Struct || kind == reflect.Map
	if !wantsObject || decoder.PeekKind() != jsontext.KindBeginArray {
		return errors.ErrUnsupported // which tells the decoder to go on as usual
	}
	var emptyList [0]struct{}
	return json.UnmarshalDecode(decoder, &emptyList)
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
	return fault.Invalid(fieldName(semantic.JSONPointer), "it must be %s", describeType(semantic.GoType))
}

// decodeAndParse decodes params into a wire type, and returns what that type's parser makes of them.
func decodeAndParse[T any](raw []byte, params interface{ parse() (T, error) }) (parsed T, err error) {
	if err := decode(raw, params); err != nil {
		return parsed, err
	}
	return params.parse()
}

// fieldName turns a JSON pointer such as /scope/uris/0 into scope.uris.0.
func fieldName(pointer jsontext.Pointer) string {
	path := strings.TrimPrefix(string(pointer), "/")
	if path == "" {
		return "params"
	}
	return strings.ReplaceAll(path, "/", ".")
}

// describeType says in words which JSON values can be decoded into a Go type.
func describeType(t reflect.Type) string {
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

// missing returns the error for a field that is required and was left out.
func missing(field string) error { return fault.Invalid(field, "it is missing") }

// parseWholeNumber checks a required number, such as a line or a limit. One that is
// too large for 32 bits becomes the largest that fits.
func parseWholeNumber(field string, n *float64) (int, error) {
	switch {
	case n == nil:
		return 0, missing(field)
	case *n < 0 || *n != math.Trunc(*n):
		return 0, fault.Invalid(field, "%v is not a whole number from 0 up", *n)
	}
	return int(min(*n, math.MaxInt32)), nil
}

// A wireURI is an object that names a document, a file or a folder.
type wireURI struct {
	URI string `json:"uri"`
}
