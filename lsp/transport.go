package lsp

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"strconv"
	"sync"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"

	"findls/internal/fault"
)

// A transport reads and writes the messages of LSP. Each is some header lines, an empty
// line, and a body of JSON whose size the header Content-Length gives.
//
// It stands in for the Stream of package jsonrpc2, which allocates whatever length a
// header claims, never frees its largest buffers, and tells nobody when the input
// ends while requests still run.
type transport struct {
	in         *bufio.Reader
	endSession context.CancelCauseFunc

	mu  sync.Mutex // held while a message is written
	out io.Writer
}

func newTransport(in io.Reader, out io.Writer, endSession context.CancelCauseFunc) *transport {
	return &transport{in: bufio.NewReaderSize(in, 64<<10), out: out, endSession: endSession}
}

// Read returns the next message and its size. Any error ends the session, because
// there is no telling where the message after a broken one starts.
func (t *transport) Read(context.Context) (jsonrpc2.Message, int64, error) {
	message, size, err := t.readMessage()
	switch {
	case errors.Is(err, io.EOF):
		t.endSession(errSessionEnded)
	case err != nil:
		t.endSession(fmt.Errorf("a broken message from the client: %w", err))
	}
	return message, int64(size), err
}

var errCutShort = errors.New("the input ends in the middle of it")

func (t *transport) readMessage() (message jsonrpc2.Message, size int, err error) {
	size, err = t.readHeaders()
	if err != nil {
		return nil, 0, err
	}
	if err := fault.MessageLimit.Check(size); err != nil {
		return nil, 0, err
	}
	body := make([]byte, size)
	if _, err := io.ReadFull(t.in, body); err != nil {
		return nil, 0, errCutShort
	}
	message, err = jsonrpc2.DecodeMessage(body)
	if err != nil {
		return nil, 0, fmt.Errorf("%w in %.60q", err, body)
	}
	return message, size, nil
}

// readHeaders reads up to the empty line, and returns the size of the body. It returns
// io.EOF only if the input ends between two messages.
func (t *transport) readHeaders() (int, error) {
	size := -1
	for firstLine := true; ; firstLine = false {
		line, err := t.in.ReadSlice('\n')
		switch {
		case errors.Is(err, io.EOF) && (!firstLine || len(line) > 0):
			return 0, errCutShort
		case errors.Is(err, bufio.ErrBufferFull):
			return 0, notAHeader(line)
		case err != nil:
			return 0, err
		}
		line = bytes.TrimSpace(line)
		if len(line) == 0 {
			break
		}
		name, value, hasColon := bytes.Cut(line, []byte(":"))
		if !hasColon || bytes.ContainsAny(name, `{"`) { // a line of JSON has colons too
			return 0, notAHeader(line)
		}
		if bytes.EqualFold(name, []byte("Content-Length")) {
			size, err = strconv.Atoi(string(bytes.TrimSpace(value)))
			if err != nil || size < 0 {
				return 0, notAHeader(line)
			}
		}
	}
	if size < 0 {
		return 0, errors.New("it has no Content-Length")
	}
	return size, nil
}

func notAHeader(line []byte) error { return fmt.Errorf("%.60q is not a header", line) }

// buffers holds memory to build JSON in. The garbage collector frees what lies idle in it.
var buffers = sync.Pool{New: func() any { return new([]byte) }}

// Write sends a message. A failure ends the session, because nobody is listening.
func (t *transport) Write(_ context.Context, message jsonrpc2.Message) (int64, error) {
	buffer := buffers.Get().(*[]byte)
	defer buffers.Put(buffer)

	// The header gives the size of the body, so it is made second. Room is left for it
	// in front, which saves copying the body.
	const headerRoom = 40
	*buffer = append((*buffer)[:0], make([]byte, headerRoom)...)
	*buffer = jsonrpc2.AppendMessage(*buffer, message)
	header := "Content-Length: " + strconv.Itoa(len(*buffer)-headerRoom) + "\r\n\r\n"
	frame := (*buffer)[headerRoom-len(header):]
	copy(frame, header)

	t.mu.Lock()
	defer t.mu.Unlock()
	n, err := t.out.Write(frame)
	if err != nil {
		t.endSession(errSessionEnded)
	}
	return int64(n), err
}

// Close does nothing: the reader and the writer belong to the caller of Serve.
func (t *transport) Close() error { return nil }

// A codec encodes values as package protocol does, but passes on unchanged what is
// already JSON.
type codec struct{}

func (codec) Marshal(v any) ([]byte, error) {
	if raw, ok := v.(jsonrpc2.RawMessage); ok {
		return raw, nil
	}
	return protocol.Marshal(v)
}

func (codec) Unmarshal(data []byte, v any) error { return protocol.Unmarshal(data, v) }
