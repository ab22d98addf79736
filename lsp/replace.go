package lsp

import (
	"fmt"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"

	"findls/internal/fault"
	"findls/lsp/internal/resultjson"
	"findls/search"
)

func (r *request) replace() (any, error) {
	var params struct {
		Query        *wireQuery `json:"query"`
		Scope        wireScope  `json:"scope"`
		Replacement  *string    `json:"replacement"`
		PreserveCase bool       `json:"preserveCase"`
	}
	err := decode(r.params, &params)
	if err != nil {
		return nil, err
	}
	var request search.Request
	if request.Query, err = params.Query.parse(); err != nil {
		return nil, err
	}
	if request.Scope, err = params.Scope.parse(); err != nil {
		return nil, err
	}
	if params.Replacement == nil {
		return nil, missing("replacement")
	}
	request.Replacement, request.PreserveCase = params.Replacement, params.PreserveCase

	w := editWriter{changes: append((*r.answer)[:0], `{"edit":{"documentChanges":[`...)}
	summary, err := search.Find(r.ctx, r.snapshot, request, w.add)
	if err != nil {
		return nil, err
	}
	notices, err := protocol.Marshal(wireNotices(summary.Notices))
	w.closeFile()
	*r.answer = fmt.Appendf(append(append(w.changes, `]},"files":[`...), w.files...), `],"count":%d,"notices":%s}`, summary.Count, notices)
	return jsonrpc2.RawMessage(*r.answer), err
}

// An editWriter writes documentChanges and files, the two lists of a replacement, in step.
type editWriter struct {
	changes, files []byte
	uri            string // of the entries that are open
}

func (w *editWriter) add(files []search.File) error {
	for i := range files {
		file := &files[i]
		for j, edit := range file.Edits {
			if file.URI != w.uri {
				w.openFile(file)
			} else {
				w.both(",")
			}
			w.changes = resultjson.Range(append(w.changes, `{"range":`...), file.Matches[j].Range)
			w.changes = append(resultjson.String(append(w.changes, `,"newText":`...), edit.New), '}')
			w.files = resultjson.String(w.files, edit.Old)
		}
	}
	if err := fault.AnswerLimit.Check(len(w.changes) + len(w.files)); err != nil {
		return fmt.Errorf("%w; replace in fewer files at a time", err)
	}
	return nil
}

func (w *editWriter) both(text string) {
	w.changes, w.files = append(w.changes, text...), append(w.files, text...)
}

func (w *editWriter) openFile(file *search.File) {
	if w.closeFile(); w.uri != "" {
		w.both(",")
	}
	w.uri = file.URI
	uri := resultjson.String(nil, []byte(file.URI))
	w.changes = fmt.Appendf(w.changes, `{"textDocument":{"uri":%s,"version":%s},"edits":[`, uri, resultjson.Version(nil, file.Version))
	w.files = fmt.Appendf(w.files, `{"uri":%s,"encoding":%q%s,"oldTexts":[`, uri, file.Encoding, resultjson.LoneCR(nil, file))
}

func (w *editWriter) closeFile() {
	if w.uri != "" {
		w.both("]}")
	}
}
