package disk

import (
	"cmp"
	"context"
	"sync"
	"sync/atomic"
	"time"

	"findls/internal/paths"
	"findls/workspace/internal/watch"
)

// A Listener hears from a catalog, on the catalog's goroutine. It must not
// block, or call the catalog and wait.
type Listener interface {
	// Indexing reports on a large batch of files. The last call has done == total.
	Indexing(done, total int)
	// FilesChanged says that searched files changed on disk.
	FilesChanged()
	// Polling says that watching has given way to polling, and why.
	Polling(reason string)
	// Refused says that a workspace folder is not searched.
	Refused(Problem)
}

// A Catalog keeps a tree and its index in step with the disk. One goroutine owns
// both, and everything else asks it.
type Catalog struct {
	listener Listener
	config   atomic.Pointer[Config]
	applied  atomic.Pointer[Config]
	// clientWatches says that the client reports changes through Changed.
	clientWatches atomic.Bool

	calls chan call
	wake  chan struct{}
	start func()
	stop  context.CancelFunc
	done  chan struct{}

	mu       sync.Mutex
	reported map[string]watch.Change

	// The goroutine's own.
	tree     *tree
	indexer  *indexer
	view     *View // nil when out of date
	failure  error
	polling  bool
	walkedAt time.Time
	walkTime time.Duration
}

// A call runs on the catalog's goroutine, once the tree is up to date.
type call struct {
	searching bool
	run       func()
}

// NewCatalog returns a catalog with no folders. It is idle until Start or its first use.
func NewCatalog(listener Listener) *Catalog {
	ctx, stop := context.WithCancel(context.Background())
	c := &Catalog{
		listener: listener, stop: stop,
		calls: make(chan call), wake: make(chan struct{}, 1), done: make(chan struct{}),
		tree: newTree(), indexer: newIndexer(listener),
	}
	c.config.Store(&Config{Settings: DefaultSettings()})
	c.start = sync.OnceFunc(func() { go c.run(ctx) })
	return c
}

// Start begins listing and indexing in the background.
func (c *Catalog) Start() { c.start() }

// Close stops all background work.
func (c *Catalog) Close() {
	c.stop()
	c.start()
	<-c.done
}

// Config returns the latest config.
func (c *Catalog) Config() *Config { return c.config.Load() }

// Configure changes the config. Every later View follows it.
func (c *Catalog) Configure(config Config) {
	if !config.equal(c.Config()) {
		c.config.Store(&config)
		c.nudge()
	}
}

// ClientWatches says that the client will report changes through Changed.
func (c *Catalog) ClientWatches() { c.clientWatches.Store(true) }

// Changed takes a client's word that a path has changed.
func (c *Catalog) Changed(name string) {
	realPath := paths.Join(paths.Real(paths.Parent(name)), paths.Base(name))
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.reported == nil {
		c.reported = map[string]watch.Change{}
	}
	c.reported[realPath] = watch.Replaced
	c.nudge()
}

func (c *Catalog) nudge() {
	select {
	case c.wake <- struct{}{}:
	default:
	}
}

// View returns the files as they are now.
func (c *Catalog) View(ctx context.Context) (*View, error) {
	return ask(ctx, c, true, func() (*View, error) { return c.currentView(), c.failure })
}

// WhyNot says why a path is not among the searched files and folders, or returns
// a nil reason if it is.
func (c *Catalog) WhyNot(ctx context.Context, name string) (reason, err error) {
	return ask(ctx, c, true, func() (error, error) {
		return cmp.Or(c.failure, c.tree.whyNot(name)), nil
	})
}

func (c *Catalog) omissions(ctx context.Context) ([]*Omission, error) {
	return ask(ctx, c, false, func() ([]*Omission, error) { return c.tree.omissions(), nil })
}

// Status is a catalog's state and size.
type Status struct {
	Indexing, Unindexed, Polling  bool
	Files                         int
	Bytes, IndexBytes, CacheBytes int64
}

// Status does not wait for the first listing of a config.
func (c *Catalog) Status(ctx context.Context) (Status, error) {
	c.start()
	if config := c.Config(); c.applied.Load() != config && len(config.Folders) > 0 && !allRefused(config) {
		return Status{Indexing: true, Polling: config.Poll}, nil
	}
	return ask(ctx, c, false, func() (Status, error) {
		x := c.indexer
		return Status{ //nolint:nilerr // a failure is a state to report
			Indexing: x.busy(), Unindexed: c.failure != nil || len(c.tree.roots) == 0 && len(c.tree.refused) > 0, Polling: c.polling,
			Files: c.tree.count - x.unsearchable, Bytes: x.textBytes,
			IndexBytes: int64(x.index.Snapshot().Bytes()), CacheBytes: x.cacheBytes.Load(),
		}, nil
	})
}

func allRefused(config *Config) bool {
	layout, _ := servedLayout(config)
	return len(layout.Roots) == 0
}

func ask[T any](ctx context.Context, c *Catalog, searching bool, question func() (T, error)) (T, error) {
	c.start()
	type reply struct {
		value T
		err   error
	}
	replies, calls := make(chan reply, 1), c.calls
	asked := call{searching, func() {
		value, err := question()
		replies <- reply{value, err}
	}}
	for {
		var none T
		select {
		case calls <- asked:
			calls = nil
		case r := <-replies:
			return r.value, r.err
		case <-ctx.Done():
			return none, ctx.Err()
		case <-c.done:
			return none, context.Canceled
		}
	}
}
