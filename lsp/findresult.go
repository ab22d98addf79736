package lsp

import (
	"fmt"
	"time"

	"github.com/go-json-experiment/json/jsontext"
	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"

	"findls/internal/fault"
	"findls/lsp/internal/resultjson"
	"findls/search"
)

// The first results are streamed at once. Later ones gather until either of
// these is reached, so that a client parses few messages and none for long.
const (
	streamBytes    = 256 << 10
	streamInterval = 10 * time.Millisecond
)

// A fileWriter writes the files of a FindResult: into the answer or, given a
// token, into $/progress notifications.
type fileWriter struct {
	*request
	encoder  resultjson.Encoder
	streamed bool
	prefix   string
	sentAt   time.Time
}

const filesPrefix = `{"files":[`

func (r *request) newFileWriter(token jsontext.Value, previews bool) *fileWriter {
	w := &fileWriter{
		request: r, streamed: token != nil, prefix: filesPrefix,
		encoder: resultjson.Encoder{Out: *r.answer, Previews: previews, Separator: ','},
	}
	if w.streamed {
		w.prefix = `{"token":` + string(token) + `,"value":` + filesPrefix
	}
	w.encoder.Restart(w.prefix)
	return w
}

func (w *fileWriter) add(files []search.File) error {
	for i := range files {
		w.encoder.Add(&files[i])
	}
	if w.streamed && (len(w.encoder.Out) >= streamBytes || time.Since(w.sentAt) >= streamInterval) {
		return w.send()
	}
	if err := fault.AnswerLimit.Check(len(w.encoder.Out)); err != nil {
		return fmt.Errorf("%w; set a limit, or stream the results with a partialResultToken", err)
	}
	return nil
}

func (w *fileWriter) send() error {
	if w.encoder.Entries() == 0 {
		return nil
	}
	w.encoder.CloseEntry()
	err := w.conn.Notify(w.ctx, protocol.MethodProgress, jsonrpc2.RawMessage(append(w.encoder.Out, "]}}"...)))
	w.encoder.Restart(w.prefix)
	w.sentAt = time.Now()
	return err
}

// finish returns the answer up to the end of its files.
func (w *fileWriter) finish() (answer []byte, err error) {
	if w.streamed {
		err = w.send()
		w.encoder.Restart(filesPrefix)
	}
	w.encoder.CloseEntry()
	*w.answer = append(w.encoder.Out, ']')
	return *w.answer, err
}
