package lsp

import (
	"fmt"
	"time"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"

	"findls/internal/fault"
	"findls/lsp/internal/resultjson"
	"findls/search"
	"findls/workspace"
)

// A resultWriter writes a FindResult, which is a list of files followed by a summary.
//
// If the client gave a token, the files are streamed: they go out in $/progress
// notifications while the search runs, and the list in the answer is empty.
type resultWriter struct {
	request  *request
	encoder  resultjson.Encoder
	streamed bool
	prefix   string    // the JSON before the first file of each message
	sentAt   time.Time // when the last notification went out
}

// filesPrefix is the start of a FindResult, and of each value that is streamed.
const filesPrefix = `{"files":[`

// The first results are streamed at once. Later ones are held back until there are
// streamBytes of them, or streamInterval has passed. So the client gets few
// messages, and none that takes long to parse.
const (
	streamBytes    = 256 << 10
	streamInterval = 10 * time.Millisecond
)

func newResultWriter(r *request, call findCall) *resultWriter {
	w := &resultWriter{
		request: r,
		encoder: resultjson.Encoder{
			Out:       r.emptyBuffer(),
			Previews:  call.request.Previews != search.NoPreviews,
			Separator: ',',
		},
		streamed: call.token != nil,
		prefix:   filesPrefix,
	}
	if w.streamed {
		w.prefix = `{"token":` + string(call.token) + `,"value":` + filesPrefix
	}
	w.encoder.Restart(w.prefix)
	return w
}

// add takes the next results of the search.
func (w *resultWriter) add(files []search.File) error {
	for i := range files {
		w.encoder.Add(&files[i])
	}
	if w.streamed && (len(w.encoder.Out) >= streamBytes || time.Since(w.sentAt) >= streamInterval) {
		return w.flush()
	}
	if err := fault.AnswerLimit.Check(len(w.encoder.Out)); err != nil {
		return fmt.Errorf("%w; set a limit, or stream the results with a partialResultToken", err)
	}
	return nil
}

// flush streams the files that were held back, if there are any.
func (w *resultWriter) flush() error {
	if w.encoder.Entries() == 0 {
		return nil
	}
	w.encoder.CloseEntry()
	params := append(w.encoder.Out, "]}}"...)
	err := w.request.conn.Notify(w.request.ctx, protocol.MethodProgress, jsonrpc2.RawMessage(params))
	w.encoder.Restart(w.prefix)
	w.sentAt = time.Now()
	return err
}

// finish returns the answer in the form that a handler returns.
func (w *resultWriter) finish(summary wireSummary) (any, error) {
	if w.streamed {
		if err := w.flush(); err != nil {
			return nil, err
		}
		w.encoder.Restart(filesPrefix)
	}
	w.encoder.CloseEntry()
	answer := append(w.encoder.Out, ']')
	*w.request.buffer = answer

	members, err := protocol.Marshal(summary)
	if err != nil {
		return nil, err
	}
	members[0] = ',' // in place of the opening brace, as they go into the object that holds the files
	answer = append(answer, members...)
	return jsonrpc2.RawMessage(answer), nil
}

// A wireSummary is the members of a FindResult that follow its files.
type wireSummary struct {
	Word      string       `json:"word,omitempty"`
	Count     int          `json:"count"`
	Truncated bool         `json:"truncated"`
	FileCount int          `json:"fileCount"`
	Notices   []wireNotice `json:"notices"`
	Stats     wireStats    `json:"stats"`
}

type wireStats struct {
	Algorithm    string `json:"algorithm"`
	Reason       string `json:"reason"`
	FilesScanned int    `json:"filesScanned"`
	BytesScanned int    `json:"bytesScanned"`
	Micros       int64  `json:"micros"`
}

func newWireSummary(summary search.Summary, word string) wireSummary {
	return wireSummary{
		Word:      word,
		Count:     summary.Count,
		Truncated: summary.Truncated,
		FileCount: summary.FileCount,
		Notices:   newWireNotices(summary.Notices),
		Stats: wireStats{
			Algorithm:    summary.Algorithm,
			Reason:       summary.Reason,
			FilesScanned: summary.FilesScanned,
			BytesScanned: summary.BytesScanned,
			Micros:       summary.Elapsed.Microseconds(),
		},
	}
}

type wireNotice struct {
	Kind    string `json:"kind"`
	Message string `json:"message"`
	URI     string `json:"uri,omitempty"`
	Reason  string `json:"reason,omitempty"`
}

func newWireNotices(notices []workspace.Notice) []wireNotice {
	wire := make([]wireNotice, len(notices))
	for i, notice := range notices {
		wire[i] = wireNotice{Kind: notice.Kind, Message: notice.Message, URI: notice.URI, Reason: notice.Reason}
	}
	return wire
}
