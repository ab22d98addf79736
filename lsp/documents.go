package lsp

import (
	"errors"
	"unicode/utf8"

	"findls/internal/fault"
	"findls/workspace"
	"findls/workspace/rope"
)

type syncParams struct {
	TextDocument struct {
		URI        string  `json:"uri"`
		LanguageID string  `json:"languageId"`
		Version    *int32  `json:"version"`
		Text       *string `json:"text"`
	} `json:"textDocument"`
	ContentChanges []contentChange `json:"contentChanges"`
}

type contentChange struct {
	Range *wireRange `json:"range"`
	Text  *string    `json:"text"`
}

// decodeSync finds the URI even in params that are otherwise wrong.
func (s *server) decodeSync(raw []byte) (params syncParams, err error) {
	if s.encoding == rope.UTF8 {
		keepByteOffsets(raw)
	}
	if err = decode(raw, &params); err != nil {
		var named struct {
			TextDocument documentName `json:"textDocument"`
		}
		_ = decode(raw, &named) // with no URI, the first error says why
		params.TextDocument.URI = named.TextDocument.URI
	} else if params.TextDocument.URI == "" {
		err = missing("textDocument.uri")
	}
	return params, err
}

// keepByteOffsets puts DEL for each byte that is not UTF-8, as Neovim may send.
// Decoding would put U+FFFD, three bytes long, and shift the columns after it.
func keepByteOffsets(raw []byte) {
	if utf8.Valid(raw) {
		return
	}
	for at := 0; at < len(raw); {
		r, size := utf8.DecodeRune(raw[at:])
		if r == utf8.RuneError && size == 1 {
			raw[at] = 0x7F
		}
		at += size
	}
}

func (s *server) didOpen(raw []byte) error {
	params, err := s.decodeSync(raw)
	item := params.TextDocument
	if item.URI == "" {
		s.notifier.warn("findls could not open a document, and will not see its unsaved text: %v", err)
		return err
	}
	document := workspace.Document{URI: item.URI, LanguageID: item.LanguageID}
	if item.Version != nil {
		document.Version = *item.Version
	}
	if err == nil {
		err = s.edit(&document, contentChange{Text: item.Text}, "textDocument")
	}
	return s.store(document, err)
}

func (s *server) didChange(raw []byte) error {
	params, err := s.decodeSync(raw)
	uri := params.TextDocument.URI
	if uri == "" { // any document may have missed an edit
		for _, document := range s.workspace.Snapshot().Documents().All() {
			_ = s.store(*document, err)
		}
		return err
	}
	open := s.workspace.Snapshot().Documents().Get(uri)
	if open == nil {
		err = errors.New("it was changed without being opened")
		s.notifier.resync(uri, err)
		return err
	}
	document := *open
	if err == nil && params.ContentChanges == nil {
		err = missing("contentChanges")
	}
	for i := 0; err == nil && i < len(params.ContentChanges); i++ {
		err = s.edit(&document, params.ContentChanges[i], "contentChanges")
	}
	if version := params.TextDocument.Version; version != nil {
		document.Version = *version
	}
	return s.store(document, err)
}

func (s *server) edit(document *workspace.Document, change contentChange, field string) error {
	place, err := change.Range.parse(field + ".range")
	switch {
	case err != nil:
		return err
	case change.Text == nil:
		return missing(field + ".text")
	case place == nil:
		document.Text, document.Untrusted = rope.New([]byte(*change.Text)), false
	case !document.Untrusted:
		start, startExact := document.Text.Offset(place.Start, s.encoding)
		end, endExact := document.Text.Offset(place.End, s.encoding)
		if !startExact || !endExact {
			return fault.Invalid(field+".range", "it starts or ends inside a character")
		}
		document.Text = document.Text.Replace(start, end, []byte(*change.Text))
	}
	return fault.DocumentLimit.Check(document.Text.Len())
}

// store keeps a document. After a failed change its text is of no use, but it
// still hides its file: the disk is not what the user sees either.
func (s *server) store(document workspace.Document, failure error) error {
	if failure != nil {
		if is[*fault.LimitError](failure) { // opening it again would not help
			s.notifier.warn("findls does not search %s: it is %v", document.URI, failure)
		} else if !document.Untrusted {
			s.notifier.resync(document.URI, failure)
		}
		document.Text, document.Untrusted = rope.Rope{}, true
	}
	s.workspace.Open(document)
	return failure
}

func (s *server) didClose(raw []byte) error {
	params, err := s.decodeSync(raw)
	s.workspace.Close(params.TextDocument.URI)
	return err
}
