package lsp

import (
	"context"
	"fmt"
	"slices"
	"sync"
	"time"

	"findls/workspace"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
	"go.uber.org/zap"
)

// A notifier sends all that the server says unasked. Its methods never block:
// they leave word for one goroutine, and a later word replaces a like one, so
// nothing piles up behind a slow client.
type notifier struct {
	conn jsonrpc2.Conn
	log  *zap.Logger
	wake chan struct{}

	mu      sync.Mutex
	queue   []errand
	polling bool // it has been said
}

type errand struct {
	key string
	run func(*courier)
}

// maxErrands bounds the queue for a client that sends nonsense and never reads.
const maxErrands = 4096

func newNotifier(conn jsonrpc2.Conn, log *zap.Logger) *notifier {
	return &notifier{conn: conn, log: log, wake: make(chan struct{}, 1)}
}

func (n *notifier) post(key string, run func(*courier)) {
	n.mu.Lock()
	defer n.mu.Unlock()
	if at := slices.IndexFunc(n.queue, func(e errand) bool { return e.key == key }); at >= 0 {
		n.queue[at].run = run
	} else if len(n.queue) < maxErrands {
		n.queue = append(n.queue, errand{key, run})
	} else {
		n.log.Warn("the client is not reading; dropped a message", zap.String("about", key))
	}
	select {
	case n.wake <- struct{}{}:
	default:
	}
}

func (n *notifier) run(ctx context.Context, client *clientCapabilities, w *workspace.Workspace) {
	const pause = 50 * time.Millisecond // between rounds, in which repeats merge
	c := &courier{ctx: ctx, conn: n.conn, log: n.log, client: client, workspace: w, told: map[string]bool{}, registered: map[string]bool{}}
	for {
		select {
		case <-ctx.Done():
			return
		case <-n.wake:
		}
		n.mu.Lock()
		round := n.queue
		n.queue = nil
		n.mu.Unlock()
		for _, e := range round {
			e.run(c)
		}
		select {
		case <-ctx.Done():
		case <-time.After(pause):
		}
	}
}

// warn shows the user a message.
func (n *notifier) warn(format string, args ...any) {
	message := fmt.Sprintf(format, args...)
	n.log.Warn(message)
	n.post(message, func(c *courier) { c.show(protocol.MessageTypeWarning, message) })
}

// remark puts a line in the client's log.
func (n *notifier) remark(message string) {
	n.post(message, func(c *courier) {
		c.notify(protocol.MethodWindowLogMessage, &protocol.LogMessageParams{Type: protocol.MessageTypeInfo, Message: message})
	})
}

func (n *notifier) resync(uri string, cause error) {
	n.post("resync "+uri, func(c *courier) {
		if c.client.knowsFindls() {
			c.notify("findls/resync", documentName{uri})
		} else if !c.told[uri] {
			c.told[uri] = true
			c.show(protocol.MessageTypeWarning, fmt.Sprintf("findls lost track of %s (%v). Close it and open it again.", uri, cause))
		}
	})
}

func (n *notifier) register(method string, on bool) {
	n.post("register "+method, func(c *courier) { c.register(method, on, `{"documentSelector":null}`) })
}

// events are the notifier's answers to what the workspace says.
func (n *notifier) events() workspace.Events {
	return workspace.Events{Indexing: n.onIndexing, FilesChanged: n.onFilesChanged, Polling: n.onPolling, Refused: n.onRefused}
}

func (n *notifier) onIndexing(done, total int) {
	n.post("progress", func(c *courier) { c.progress(done, total) })
}

func (n *notifier) onFilesChanged() {
	n.post("filesChanged", func(c *courier) {
		if c.client.knowsFindls() {
			c.notify("findls/filesChanged", struct{}{})
		}
	})
}

func (n *notifier) onPolling(reason string) {
	n.mu.Lock()
	said := n.polling
	n.polling = true
	n.mu.Unlock()
	if said {
		return
	}
	message := "findls polls for changes on disk, because " + reason
	n.log.Warn(message)
	n.post("polling", func(c *courier) {
		c.show(protocol.MessageTypeInfo, message)
		if c.client.Workspace.DidChangeWatchedFiles.DynamicRegistration &&
			c.register(protocol.MethodWorkspaceDidChangeWatchedFiles, true, `{"watchers":[{"globPattern":"**/*"}]}`) {
			c.workspace.ExpectFileChanges()
		}
	})
}

func (n *notifier) onRefused(folder string, reason error) {
	n.warn("findls does not search %s: %v", folder, reason)
}
