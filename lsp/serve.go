// Package lsp is the findls language server. It turns the messages of the Language
// Server Protocol into calls of packages workspace and search, and their results
// into JSON. No other package knows the protocol, which docs/protocol.md describes.
//
// A session is the whole conversation with one client, which is usually an editor.
// [Serve] runs one. Its messages are of three kinds:
//
//   - A notification from the client gets no answer. It changes the workspace: a
//     document (documents.go), the folders (folders.go) or the settings
//     (settings.go). Notifications apply one after another, on the goroutine that
//     reads the messages.
//   - A request from the client gets an answer. It takes a snapshot of the workspace
//     on the reading goroutine, and then runs beside the other requests
//     (request.go). So it sees every edit that was sent before it, and no later one.
//   - The server also sends messages unasked, such as warnings and progress. They go
//     through a queue (notifier.go) to a goroutine of their own (sender.go), so that
//     nothing else has to wait for the client.
//
// transport.go reads and writes the messages, and dispatch.go lists the handler of
// each method.
//
// The handler of a request works in three steps. It decodes the JSON params into wire
// types, which mirror the JSON and have names such as wireQuery. It parses those
// into the types of package search, with errors that name the field at fault. Then
// it searches, and writes the answer. find.go is the main example.
package lsp

import (
	"context"
	"errors"
	"io"
	"sync"
	"time"

	"go.lsp.dev/jsonrpc2"
	"go.uber.org/zap"

	"findls/internal/process"
	"findls/workspace"
	"findls/workspace/rope"
)

// Options are the optional parts of a session.
type Options struct {
	Log     *zap.Logger
	Version string // reported to the client
	// ClientProcessID, if it is not 0, ends the session when that process ends.
	ClientProcessID int
	// CacheDir is the default of the setting cacheDir. Without either, no index is stored.
	CacheDir string
	// NoDiskCache makes the setting diskCache default to false.
	NoDiskCache bool
	// Idler, if set, is called when the server is idle, which is a good time to return memory
	// to the system. Its method must not block.
	Idler interface{ Idle() }
}

var (
	// errSessionEnded is the cause of every normal end. Serve does not return it.
	errSessionEnded        = errors.New("the session is over")
	errExitWithoutShutdown = errors.New("the client sent exit without shutdown")
)

// A server is the state of one session.
type server struct {
	log        *zap.Logger
	version    string
	ctx        context.Context         // done once the session has ended
	end        context.CancelCauseFunc // ends the session
	conn       jsonrpc2.Conn
	workspace  *workspace.Workspace
	notifier   *notifier
	inFlight   *inFlight
	background sync.WaitGroup

	// Only the reading goroutine changes the fields below, so they need no lock.
	phase                       phase
	backgroundStarted           bool
	client                      clientCapabilities
	encoding                    rope.Encoding     // the unit in which the client counts columns
	optIns                      map[string]*optIn // by method
	workarounds                 workarounds
	defaultWorkarounds          workarounds // for this client
	diskCache, defaultDiskCache diskCache
	// The globs for the whole workspace, and those for each folder. The workspace's config
	// has them merged. They are kept apart here, because the client may change one and not the other.
	globs       globSettings
	folderGlobs folderSettings
}

// A phase is how far a session has come. The requests initialize and shutdown each
// lead to the next one.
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
	s := &server{log: options.Log, version: options.Version, inFlight: newInFlight(), optIns: newOptIns()}
	// The end of ctx is a normal end of the session, so its own cause must not pass down.
	s.ctx, s.end = context.WithCancelCause(context.WithoutCancel(ctx))
	stopFollowingCtx := context.AfterFunc(ctx, func() { s.end(errSessionEnded) })
	defer stopFollowingCtx()

	// protocol.NewServer would run all messages at once, and let edits overtake each other.
	s.conn = jsonrpc2.NewConn(newTransport(in, out, s.end), jsonrpc2.WithCodec(codec{}))
	s.notifier = newNotifier(s.conn, s.log)
	s.defaultDiskCache = diskCache{on: !options.NoDiskCache, folder: options.CacheDir}
	s.diskCache = s.defaultDiskCache
	events := s.notifier.events()
	if options.Idler != nil {
		events.Idle = options.Idler.Idle
	}
	s.workspace = workspace.New(events)
	s.endWithProcess(options.ClientProcessID)
	s.conn.Go(s.ctx, s.handle)

	<-s.ctx.Done()
	s.stopBackground()
	if err := context.Cause(s.ctx); !errors.Is(err, errSessionEnded) {
		return err
	}
	return nil
}

// startBackground starts the notifier and the indexing, unless they have been started.
func (s *server) startBackground() {
	if s.backgroundStarted {
		return
	}
	s.backgroundStarted = true
	s.background.Go(func() { s.notifier.run(s.ctx, &s.client, s.workspace) })
	s.workspace.Start()
}

// stopBackground stops the background work, and waits at most a second for it. The
// work may be stuck on a client that does not read or a disk that does not answer,
// and that must not keep the process alive.
func (s *server) stopBackground() {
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

// endWithProcess arranges for the session to end when the client's process does. The
// end of the input does not always tell: the client's other children may hold the
// pipe open.
func (s *server) endWithProcess(pid int) {
	if pid <= 0 {
		return
	}
	s.background.Go(func() {
		if process.WaitForExit(s.ctx, pid) {
			s.log.Info("the client's process has ended", zap.Int("pid", pid))
			s.end(errSessionEnded)
		}
	})
}
