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

	"findls/internal/fault"
)

// A stream frames messages. jsonrpc2's own allocates whatever length a header
// claims, keeps its largest buffers for good, and tells nobody when the input
// ends while requests still run.
type stream struct {
	in  *bufio.Reader
	end context.CancelCauseFunc

	mu  sync.Mutex
	out io.Writer
}

func newStream(in io.Reader, out io.Writer, end context.CancelCauseFunc) *stream {
	return &stream{in: bufio.NewReaderSize(in, 64<<10), out: out, end: end}
}

func (s *stream) Read(context.Context) (jsonrpc2.Message, int64, error) {
	body, err := s.readBody()
	if err == nil {
		var message jsonrpc2.Message
		if message, err = jsonrpc2.DecodeMessage(body); err == nil {
			return message, int64(len(body)), nil
		}
		err = fmt.Errorf("%w in %.60q", err, body)
	}
	if errors.Is(err, io.EOF) {
		s.end(errOver)
	} else {
		s.end(fmt.Errorf("a broken message from the client: %w", err))
	}
	return nil, 0, err
}

var errCutShort = errors.New("the input ends in the middle of it")

func (s *stream) readBody() ([]byte, error) {
	length := -1
	for first := true; ; first = false {
		line, err := s.in.ReadSlice('\n')
		switch {
		case errors.Is(err, io.EOF) && (!first || len(line) > 0):
			return nil, errCutShort
		case errors.Is(err, bufio.ErrBufferFull):
			return nil, fmt.Errorf("%.60q is not a header", line)
		case err != nil:
			return nil, err
		}
		if line = bytes.TrimSpace(line); len(line) == 0 {
			break
		}
		name, value, ok := bytes.Cut(line, []byte(":"))
		if ok && bytes.EqualFold(name, []byte("Content-Length")) {
			length, err = strconv.Atoi(string(bytes.TrimSpace(value)))
			ok = err == nil && length >= 0
		}
		if !ok || bytes.ContainsAny(name, `{"`) {
			return nil, fmt.Errorf("%.60q is not a header", line)
		}
	}
	if length < 0 {
		return nil, errors.New("it has no Content-Length")
	}
	if err := fault.MessageLimit.Check(length); err != nil {
		return nil, err
	}
	body := make([]byte, length)
	if _, err := io.ReadFull(s.in, body); err != nil {
		return nil, errCutShort
	}
	return body, nil
}

// buffers are for building JSON. The collector empties the pool when they lie idle.
var buffers = sync.Pool{New: func() any { return new([]byte) }}

func (s *stream) Write(_ context.Context, message jsonrpc2.Message) (int64, error) {
	const room = 40 // for the header, which goes in front once the length is known
	buffer := buffers.Get().(*[]byte)
	defer buffers.Put(buffer)
	*buffer = jsonrpc2.AppendMessage(append((*buffer)[:0], make([]byte, room)...), message)
	header := "Content-Length: " + strconv.Itoa(len(*buffer)-room) + "\r\n\r\n"
	frame := (*buffer)[room-len(header):]
	copy(frame, header)

	s.mu.Lock()
	defer s.mu.Unlock()
	n, err := s.out.Write(frame)
	if err != nil {
		s.end(errOver) // nobody is listening
	}
	return int64(n), err
}

// Close leaves the reader and writer to their owner.
func (s *stream) Close() error { return nil }
