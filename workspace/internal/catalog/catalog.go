// Package catalog keeps the list of searched files, and their index, in step with the disk.
//
// A [Catalog] has one goroutine, which owns a tree of the files, a watcher and an
// index. Everything else sends it a call and waits for the reply. Before it answers,
// the goroutine does a refresh: it applies all the changes that it knows of to the
// tree (refresh.go). A [freshness.Monitor] says what those are, and when the disk must be checked for more.
//
// New and changed files go to the indexer, which has workers read them in the
// background (indexer.go, worker.go). The storage keeps the index on disk, so that the next
// catalog reads only what has changed (storage.go).
//
// A search gets a [View]: the files and the index at one moment. A view never changes,
// so it needs no lock. A file that is not indexed yet is a candidate for every query,
// so no answer waits for the index, and none is incomplete because of it.
package catalog

import (
	"cmp"
	"context"
	"sync"
	"sync/atomic"
	"time"

	"findls/workspace/internal/freshness"
	"findls/workspace/internal/roots"
	"findls/workspace/internal/tree"
)

// A Listener hears from a catalog, on the catalog's goroutine. It must not
// block, or call the catalog and wait.
type Listener interface {
	freshness.Listener
	StoreListener
	// Indexing reports on a large batch of files. The last call has done == total.
	Indexing(done, total int)
	// FilesChanged says that searched files changed on disk.
	FilesChanged()
	// Refused says that a workspace folder is not searched.
	Refused(roots.Refusal)
	// Idle says that much memory has become garbage, and that there is no work.
	Idle()
}

// A Catalog keeps a tree and its index in step with the disk. It is safe for concurrent use.
type Catalog struct {
	listener Listener
	config   atomic.Pointer[roots.Config] // the latest
	applied  atomic.Pointer[roots.Config] // the one that the tree follows; nil at first
	// duringPoll is the answer to give while a slow poll holds up the goroutine, or nil.
	duringPoll atomic.Pointer[interimAnswer]
	lastFound  findCache // shared by all views

	calls   chan call
	wakeUps chan struct{} // says that there are changes to apply
	start   func()        // starts the goroutine, the first time it is called
	stop    context.CancelFunc
	done    chan struct{} // closed when the goroutine has ended

	// The other fields belong to the catalog's goroutine.
	tree       *tree.Tree
	monitor    *freshness.Monitor
	indexer    *indexer
	storage    *storage
	background sync.WaitGroup // updates of the store, and fillings of the cache
	idle       idleTimers
	view       *View // nil when it is out of date
	failure    error // why the last walk failed; it holds until the config changes
}

// A call runs on the catalog's goroutine, once the tree is up to date.
type call struct {
	purpose freshness.Purpose
	run     func()
}

// New returns a catalog with no folders. It is idle until Start or its first use.
func New(listener Listener) *Catalog {
	ctx, stop := context.WithCancel(context.Background())
	c := &Catalog{
		listener: listener,
		calls:    make(chan call),
		wakeUps:  make(chan struct{}, 1),
		stop:     stop,
		done:     make(chan struct{}),
		tree:     tree.New(),
		indexer:  newIndexer(listener),
		idle:     newIdleTimers(),
	}
	c.monitor = freshness.New(c.tree, listener, c.wakeUp)
	c.storage = &storage{tree: c.tree, indexer: c.indexer, listener: listener, background: &c.background, wake: c.wakeUp}
	c.config.Store(&roots.Config{Settings: roots.DefaultSettings()})
	c.start = sync.OnceFunc(func() { go c.run(ctx) })
	return c
}

// Start begins listing and indexing in the background.
func (c *Catalog) Start() { c.start() }

// Close stops all background work, and waits for it.
func (c *Catalog) Close() {
	c.stop()
	c.start() // only the goroutine closes done
	<-c.done
}

// Config returns the latest config.
func (c *Catalog) Config() *roots.Config { return c.config.Load() }

// Configure changes the config. Every later View follows it.
func (c *Catalog) Configure(config roots.Config) {
	if !config.Equal(c.Config()) {
		c.config.Store(&config)
		c.wakeUp()
	}
}

// ClientWatches says that the client will report changes through Changed.
func (c *Catalog) ClientWatches() { c.monitor.ClientWatches() }

// Changed takes a client's report that a path has changed.
func (c *Catalog) Changed(name string) { c.monitor.Report(name) }

// Uncovered says that a file is no longer hidden by an open document. The file may have been saved a
// moment ago, and where events are late, the text that the user has just seen must not go missing.
func (c *Catalog) Uncovered(name string) { c.monitor.Suspect(name) }

// wakeUp asks for a refresh soon. It never blocks.
func (c *Catalog) wakeUp() {
	select {
	case c.wakeUps <- struct{}{}:
	default:
	}
}

// View returns the files as they are now, as far as that is known.
func (c *Catalog) View(ctx context.Context) (*View, error) {
	answer, err := c.Ask(ctx, Question{})
	return answer.View, err
}

// A Question is what a search wants of a catalog.
type Question struct {
	// CheckDisk asks for an answer that is not stale, however long that takes.
	CheckDisk bool
	// TotalOf asks for a word's total too.
	TotalOf string
}

// An Answer is the files as they are now, unless its Staleness says otherwise.
type Answer struct {
	View      *View
	Staleness freshness.Staleness
	Total     *WordTotal // nil if none was asked for, or none is at hand
}

// Ask answers a search.
func (c *Catalog) Ask(ctx context.Context, q Question) (Answer, error) {
	why, asked := freshness.ForSearch, time.Now()
	if q.CheckDisk {
		why = freshness.ForEdits
	}
	if interim := c.interimFor(why); interim != nil {
		return Answer{View: interim.view, Staleness: freshness.Staleness{Since: interim.since}}, nil
	}
	return ask(ctx, c, why, func() (Answer, error) {
		answer := Answer{View: c.currentView(), Staleness: c.monitor.StalenessAt(asked)}
		if q.TotalOf != "" {
			answer.Total = c.indexer.totalOf(q.TotalOf, answer.View)
		}
		return answer, c.failure
	})
}

// WhyNot says why a path is not among the searched files and folders, or returns
// a nil reason if it is.
func (c *Catalog) WhyNot(ctx context.Context, name string) (reason, err error) {
	return ask(ctx, c, freshness.ForSearch, func() (error, error) {
		return cmp.Or(c.failure, c.tree.WhyNot(name)), nil
	})
}

// Omissions lists what the searched folders leave out, sorted by cause and then by path.
func (c *Catalog) Omissions(ctx context.Context) ([]*tree.Omission, error) {
	return ask(ctx, c, freshness.ForReport, func() ([]*tree.Omission, error) { return c.tree.Omissions(), nil })
}

// Status is a catalog's state and size.
type Status struct {
	Indexing      bool
	Unindexed     bool // all folders are refused, or the walk failed
	Changes       freshness.Status
	Files         int   // not counting those known to be binary or unreadable
	Bytes         int64 // of the text that is indexed so far
	IndexBytes    int64
	CacheBytes    int64
	StorePath     string // empty if no stored index is in use
	RestoredFiles int
}

// Status returns the state of the catalog. It does not wait for the first walk of a config.
func (c *Catalog) Status(ctx context.Context) (Status, error) {
	c.start()
	config := c.Config()
	if c.applied.Load() != config && hasFolderToIndex(config) {
		return Status{Indexing: true, Changes: freshness.Status{FromSystem: !config.Settings.Poll, Polled: config.Settings.Poll}}, nil
	}
	if interim := c.interimFor(freshness.ForReport); interim != nil {
		return interim.status, nil
	}
	return ask(ctx, c, freshness.ForReport, func() (Status, error) { return c.currentStatus(), nil })
}

func hasFolderToIndex(config *roots.Config) bool {
	return len(config.Folders) > 0 && len(config.ResolveForIndexing().Roots) > 0
}

func (c *Catalog) currentStatus() Status {
	x := c.indexer
	allRefused := !c.tree.HasRoots() && len(c.tree.Layout().Refused) > 0
	return Status{
		Indexing:      x.busy() || c.storage.isUpdating(),
		Unindexed:     c.failure != nil || allRefused,
		Changes:       c.monitor.Status(),
		Files:         c.tree.Len() - x.unsearchable,
		Bytes:         x.textBytes,
		IndexBytes:    int64(x.bytes()),
		CacheBytes:    x.cache.Bytes(),
		StorePath:     c.storage.path,
		RestoredFiles: c.storage.restored,
	}
}

// An interimAnswer is the files as they were just before a slow poll.
type interimAnswer struct {
	view   *View
	status Status
	since  time.Time // when the check before that poll started
}

// interimFor returns what to answer while a poll is running, or nil if the caller must ask the catalog's goroutine.
func (c *Catalog) interimFor(why freshness.Purpose) *interimAnswer {
	interim := c.duringPoll.Load()
	if interim == nil || why == freshness.ForEdits || c.applied.Load() != c.Config() {
		return nil
	}
	if why == freshness.ForSearch {
		c.monitor.RequestPoll()
		c.wakeUp() // in case the poll has just ended
	}
	return interim
}

// ask runs a function on the catalog's goroutine after a refresh, and returns its result.
func ask[T any](ctx context.Context, c *Catalog, why freshness.Purpose, question func() (T, error)) (T, error) {
	c.start()
	type reply struct {
		value T
		err   error
	}
	replies := make(chan reply, 1)
	asked := call{purpose: why, run: func() {
		value, err := question()
		replies <- reply{value, err}
	}}
	calls := c.calls
	for {
		var none T
		select {
		case calls <- asked:
			calls = nil // the call is sent once
		case r := <-replies:
			return r.value, r.err
		case <-ctx.Done():
			return none, ctx.Err()
		case <-c.done:
			return none, context.Canceled
		}
	}
}
