package lsp

// The server keeps a copy of each open document, and applies the client's edits to it.
// It never guesses at an edit that it cannot apply exactly. It marks the document as
// untrusted instead, which leaves it out of searches until its whole text comes again.

import (
	"errors"
	"unicode/utf8"

	"findls/internal/fault"
	"findls/workspace"
	"findls/workspace/rope"
)

// syncParams are the params of didOpen, didChange, didSave and didClose. Each uses some of the fields.
type syncParams struct {
	TextDocument struct {
		URI        string  `json:"uri"`
		LanguageID string  `json:"languageId"`
		Version    *int32  `json:"version"`
		Text       *string `json:"text"`
		Modified   *bool   `json:"modified"`
	} `json:"textDocument"`
	ContentChanges []contentChange `json:"contentChanges"`
}

// A contentChange replaces a range of a document or, if it has no range, the whole text.
type contentChange struct {
	Range *wireRange `json:"range"`
	Text  *string    `json:"text"`
}

// decodeSync decodes syncParams. Even with an error it returns the URI, if there is
// one, so that the caller knows which document to distrust. An empty URI always comes
// with an error.
func (s *server) decodeSync(raw []byte) (syncParams, error) {
	if s.encoding == rope.UTF8 {
		replaceInvalidBytes(raw)
	}
	var params syncParams
	if err := decode(raw, &params); err != nil {
		var uriOnly struct {
			TextDocument wireURI `json:"textDocument"`
		}
		_ = decode(raw, &uriOnly) // if this fails too, the first error says why
		params.TextDocument.URI = uriOnly.TextDocument.URI
		return params, err
	}
	if params.TextDocument.URI == "" {
		return params, missing("textDocument.uri")
	}
	return params, nil
}

// replaceInvalidBytes overwrites each byte that is not valid UTF-8 with the character
// DEL. Neovim may send such bytes. The JSON decoder would turn each into U+FFFD, which
// is three bytes long and would shift the columns after it.
func replaceInvalidBytes(raw []byte) {
	const del = 0x7F
	if utf8.Valid(raw) {
		return
	}
	for at := 0; at < len(raw); {
		r, size := utf8.DecodeRune(raw[at:])
		if r == utf8.RuneError && size == 1 {
			raw[at] = del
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
	document := workspace.Document{URI: item.URI, LanguageID: item.LanguageID, Modified: item.Modified}
	if item.Version != nil {
		document.Version = *item.Version
	}
	if err == nil {
		err = s.applyChange(&document, contentChange{Text: item.Text}, "textDocument")
	}
	s.finishChange(document, err)
	return err
}

func (s *server) didChange(raw []byte) error {
	params, err := s.decodeSync(raw)
	documents := s.workspace.Snapshot().Documents()
	uri := params.TextDocument.URI
	if uri == "" { // the edit that is lost may have been to any document
		for _, document := range documents.All() {
			s.distrust(*document, err)
		}
		return err
	}
	open := documents.Get(uri)
	if open == nil {
		err = errors.New("it was changed without being opened")
		s.notifier.resync(uri, err)
		return err
	}
	document := *open // a copy, as snapshots share the original
	document.Modified = params.TextDocument.Modified
	if version := params.TextDocument.Version; version != nil {
		document.Version = *version
	}
	if err == nil {
		err = s.applyChanges(&document, params.ContentChanges)
	}
	s.finishChange(document, err)
	return err
}

// finishChange gives the workspace a document's new state, as untrusted if the change has failed.
func (s *server) finishChange(document workspace.Document, failure error) {
	if failure != nil {
		s.distrust(document, failure)
	} else {
		s.workspace.Open(document)
	}
}

func (s *server) didSave(raw []byte) error {
	params, err := s.decodeSync(raw)
	s.workspace.Saved(params.TextDocument.URI)
	return err
}

func (s *server) didClose(raw []byte) error {
	params, err := s.decodeSync(raw)
	s.workspace.Close(params.TextDocument.URI)
	return err
}

// applyChanges applies each change to the text that the one before it left.
func (s *server) applyChanges(document *workspace.Document, changes []contentChange) error {
	if changes == nil {
		return missing("contentChanges")
	}
	for _, change := range changes {
		if err := s.applyChange(document, change, "contentChanges"); err != nil {
			return err
		}
	}
	return nil
}

// applyChange changes the text of a document. field is the change's name in the
// params, for errors.
func (s *server) applyChange(document *workspace.Document, change contentChange, field string) error {
	place, err := change.Range.parse(field + ".range")
	switch {
	case err != nil:
		return err
	case change.Text == nil:
		return missing(field + ".text")
	case place == nil:
		document.Text = rope.New([]byte(*change.Text))
		document.Untrusted = false
	case document.Untrusted: // there is no text for the range to be in
	default:
		start, startExact := document.Text.Offset(place.Start, s.encoding)
		end, endExact := document.Text.Offset(place.End, s.encoding)
		if !startExact || !endExact {
			return fault.Invalid(field+".range", "it starts or ends inside a character")
		}
		document.Text = document.Text.Replace(start, end, []byte(*change.Text))
	}
	return fault.DocumentLimit.Check(document.Text.Len())
}

// distrust drops the text of a document after a change has failed, and tells the
// client. The document stays open and so hides its file, because the text on disk is
// not what the user sees either.
func (s *server) distrust(document workspace.Document, cause error) {
	switch {
	case hasType[*fault.LimitError](cause): // opening it again would not help
		s.notifier.warn("findls does not search %s: it is %v", document.URI, cause)
	case !document.Untrusted:
		s.notifier.resync(document.URI, cause)
	}
	document.Text = rope.Rope{}
	document.Untrusted = true
	s.workspace.Open(document)
}
