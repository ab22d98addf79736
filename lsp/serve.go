// Package lsp is the findls language server. It is the only package that knows
// the protocol.
//
// Notifications apply one after another, on the goroutine that reads them. A
// request takes a snapshot there, and then runs beside the others.
package lsp

import (
	"context"
	"errors"
	"io"
	"sync"
	"time"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
	"go.uber.org/zap"

	"findls/internal/process"
	"findls/workspace"
	"findls/workspace/rope"
)

// Options are the optional parts of a session.
type Options struct {
	Log     *zap.Logger
	Version string // reported to the client
	// ClientProcessID names a process whose end is the end of the session.
	ClientProcessID int
}

var (
	errOver            = errors.New("the session is over")
	errExitWithoutStop = errors.New("the client sent exit without shutdown")
)

// A server is one session.
type server struct {
	Options
	ctx        context.Context
	end        context.CancelCauseFunc
	conn       jsonrpc2.Conn
	workspace  *workspace.Workspace
	notifier   *notifier
	running    *running
	background sync.WaitGroup

	// The rest belongs to the reading goroutine.
	phase    phase
	started  bool // the background work
	client   clientCapabilities
	encoding rope.Encoding
	features map[string]*feature
	// The settings that are merged into the workspace's config.
	globs       globSettings
	folderGlobs folderSettings
}

type phase int

const (
	uninitialized phase = iota
	serving
	shutDown
)

// Serve runs a session until the client exits or goes away, or ctx is done. It
// returns an error if the client broke the protocol. It may leave a Read of in,
// or a Write to out, blocked until the caller closes them.
func Serve(ctx context.Context, in io.Reader, out io.Writer, options Options) error {
	if options.Log == nil {
		options.Log = zap.NewNop()
	}
	s := &server{Options: options, running: newRunning(), features: newFeatures()}
	s.ctx, s.end = context.WithCancelCause(context.WithoutCancel(ctx))
	defer context.AfterFunc(ctx, func() { s.end(errOver) })()
	// protocol.NewServer would run all messages at once, and let edits overtake each other.
	s.conn = jsonrpc2.NewConn(newStream(in, out, s.end), jsonrpc2.WithCodec(codec{}))
	s.notifier = newNotifier(s.conn, s.Log)
	s.workspace = workspace.New(s.notifier.events())
	s.endWith(options.ClientProcessID)
	s.conn.Go(s.ctx, s.handle)

	<-s.ctx.Done()
	s.windDown()
	if err := context.Cause(s.ctx); !errors.Is(err, errOver) {
		return err
	}
	return nil
}

// windDown gives background work a moment to stop. It may be stuck on a client
// that does not read or a disk that does not answer, and must not keep the
// process alive.
func (s *server) windDown() {
	stopped := make(chan struct{})
	go func() {
		s.workspace.Stop()
		s.background.Wait()
		close(stopped)
	}()
	select {
	case <-stopped:
	case <-time.After(time.Second):
	}
}

// endWith ends the session when a process ends. A pipe is not enough to tell:
// the client's other children may hold it open.
func (s *server) endWith(pid int) {
	if pid > 0 {
		s.background.Go(func() {
			if process.WaitForExit(s.ctx, pid) {
				s.Log.Info("the client's process has ended", zap.Int("pid", pid))
				s.end(errOver)
			}
		})
	}
}

// codec writes what is already JSON as it is, and the rest as package protocol does.
type codec struct{}

func (codec) Marshal(v any) ([]byte, error) {
	if raw, ok := v.(jsonrpc2.RawMessage); ok {
		return raw, nil
	}
	return protocol.Marshal(v)
}

func (codec) Unmarshal(data []byte, v any) error { return protocol.Unmarshal(data, v) }
