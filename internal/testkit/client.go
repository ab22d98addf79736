// Package testkit is what the tests and benchmarks share: an LSP client, naive
// conversions between offsets and positions, and a way to find outside tools. It
// shares no code with the server, so that the two cannot agree on a mistake.
//
// The client reads all that the server sends into a list, its inbox. A test waits for
// the message that it expects and takes it out, so the order in which messages arrive
// does not matter.
package testkit

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/textproto"
	"slices"
	"strconv"
	"sync"
	"time"
)

// Object is a JSON object.
type Object = map[string]any

// A Message is anything that the server sent.
type Message struct {
	ID      json.RawMessage
	Method  string
	Params  json.RawMessage
	Result  json.RawMessage
	Error   *Error
	Arrived time.Time `json:"-"` // when its last byte was read
}

// An Error is the server's refusal of a request.
type Error struct {
	Code    int
	Message string
}

func (e *Error) Error() string { return fmt.Sprintf("error %d: %s", e.Code, e.Message) }

// answerTimeout is how long the client waits before it takes the server to be hung.
const answerTimeout = 2 * time.Minute

// A Client talks to one server. It answers each request from the server with success.
type Client struct {
	writing sync.Mutex // guards out
	out     io.Writer

	mu      sync.Mutex // guards the fields below
	lastID  int
	inbox   []Message     // what the server has sent, and no caller has taken yet
	closed  error         // why the server's output ended, once it has
	changed chan struct{} // closed and replaced whenever inbox grows or closed is set
}

// New starts reading from a server.
func New(in io.Reader, out io.Writer) *Client {
	c := &Client{out: out, changed: make(chan struct{})}
	go c.receive(bufio.NewReader(in))
	return c
}

// receive puts each message in the inbox, until the server's output ends.
func (c *Client) receive(reader *bufio.Reader) {
	// One buffer serves all messages, or page faults here would count as the server's time.
	var body []byte
	for {
		message, err := read(reader, &body)
		isRequest := message.ID != nil && message.Method != ""
		if isRequest {
			go c.write(Object{"id": message.ID, "result": nil})
		}
		c.mu.Lock()
		c.closed = err
		if err == nil {
			c.inbox = append(c.inbox, message)
		}
		close(c.changed)
		c.changed = make(chan struct{})
		c.mu.Unlock()
		if err != nil {
			return
		}
	}
}

func read(reader *bufio.Reader, buffer *[]byte) (message Message, err error) {
	header, err := textproto.NewReader(reader).ReadMIMEHeader()
	if err != nil {
		return message, err
	}
	length, err := strconv.Atoi(header.Get("Content-Length"))
	if err != nil {
		return message, err
	}
	*buffer = slices.Grow((*buffer)[:0], length)
	body := (*buffer)[:length]
	if _, err := io.ReadFull(reader, body); err != nil {
		return message, err
	}
	message.Arrived = time.Now()
	return message, json.Unmarshal(body, &message)
}

func (c *Client) write(message Object) {
	message["jsonrpc"] = "2.0"
	if message["params"] == nil {
		delete(message, "params")
	}
	body, err := json.Marshal(message)
	if err != nil {
		panic(err)
	}
	c.WriteFrame(body)
}

// WriteFrame sends any bytes as a message. A failure shows when an answer is awaited.
func (c *Client) WriteFrame(body []byte) {
	c.writing.Lock()
	defer c.writing.Unlock()
	_, _ = c.out.Write(append(fmt.Appendf(nil, "Content-Length: %d\r\n\r\n", len(body)), body...))
}

// Notify sends a notification.
func (c *Client) Notify(method string, params any) {
	c.write(Object{"method": method, "params": params})
}

// Start sends a request, and returns its ID.
func (c *Client) Start(method string, params any) int {
	c.mu.Lock()
	c.lastID++
	id := c.lastID
	c.mu.Unlock()
	c.write(Object{"id": id, "method": method, "params": params})
	return id
}

// Answer waits for the answer to a request.
func (c *Client) Answer(id int) (Message, error) {
	want := strconv.Itoa(id)
	answer, err := c.Await(func(m Message) bool { return m.Method == "" && string(m.ID) == want })
	if answer.Error != nil {
		err = answer.Error
	}
	return answer, err
}

// Call sends a request, and decodes its answer into result unless that is nil.
func (c *Client) Call(method string, params, result any) error {
	answer, err := c.Answer(c.Start(method, params))
	if err != nil || result == nil {
		return err
	}
	return json.Unmarshal(answer.Result, result)
}

// Await waits for a message, and takes it out of the inbox.
func (c *Client) Await(wanted func(Message) bool) (Message, error) {
	timeout := time.After(answerTimeout)
	for {
		c.mu.Lock()
		at := slices.IndexFunc(c.inbox, wanted)
		closed, changed := c.closed, c.changed
		if at >= 0 {
			defer c.mu.Unlock()
			message := c.inbox[at]
			c.inbox = slices.Delete(c.inbox, at, at+1)
			return message, nil
		}
		c.mu.Unlock()
		if closed != nil {
			return Message{}, fmt.Errorf("the server's output ended: %w", closed)
		}
		select {
		case <-changed:
		case <-timeout:
			return Message{}, errors.New("the server does not answer")
		}
	}
}

// Take removes the messages of one method from the inbox, and returns them.
func (c *Client) Take(method string) (taken []Message) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.inbox = slices.DeleteFunc(c.inbox, func(m Message) bool {
		if m.Method == method {
			taken = append(taken, m)
		}
		return m.Method == method
	})
	return taken
}
