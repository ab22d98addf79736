// Package workspace says which text there is to search: the open documents of an
// editor, over the files of some folders.
//
// A [Workspace] holds both. It watches the folders and indexes their files in the
// background. An open [Document] hides the file that it was opened from, so a
// search sees unsaved text. One with no unsaved edits does not hide a newer file.
//
// A [Snapshot] is the documents and the [Config] of one moment, and is what package
// search takes. Later edits do not change it. The files are not frozen: a search
// sees them as they are when it starts, which is never older than the snapshot.
//
// The other types are how a search reads. [Snapshot.Select] turns a [Scope] into a
// [Selection] of texts, each of which is a document or a file. The selection hands
// them out in parts, and each [Part] is read into a [Text]. A program that just calls
// package search needs only the Scope.
package workspace

import (
	"cmp"
	"sync"

	"findls/internal/paths"
	"findls/workspace/internal/catalog"
	"findls/workspace/internal/roots"
	"findls/workspace/rope"
)

// A Workspace is open documents over watched files. It is safe for concurrent use.
type Workspace struct {
	catalog *catalog.Catalog

	mu        sync.Mutex
	config    Config
	documents Documents
}

// Events are what a Workspace tells its owner. Any of them may be nil. They are
// called in the background, and must neither block nor wait for a search.
type Events struct {
	// Indexing reports on a large batch of files. The last call has done == total.
	Indexing func(done, total int)
	// FilesChanged says that searched files changed on disk.
	FilesChanged func()
	// Polling says that some or all of the files are polled, and why.
	Polling func(reason string)
	// WantsFileChanges says that calls of FileChanged would be of use. On macOS it comes without Polling.
	WantsFileChanges func()
	// Refused says that a folder is not searched, and why.
	Refused func(folder string, reason error)
	// Stored tells what was done with a stored index, in words for a log.
	Stored func(note string)
	// StoreFailed says that an index could not be stored, or was damaged. That costs only speed.
	StoreFailed func(error)
	// Idle says that now is a good time to give memory back to the system.
	Idle func()
}

// New returns a workspace with the default config, which has no folders. It does
// no work until Start or the first search, and must be ended with Stop.
func New(events Events) *Workspace {
	return &Workspace{catalog: catalog.New(listener{events}), config: DefaultConfig()}
}

// Start begins to list and index the folders in the background.
func (w *Workspace) Start() { w.catalog.Start() }

// Stop ends all background work, and waits for it.
func (w *Workspace) Stop() { w.catalog.Close() }

// Config returns the latest config. Its slices and maps must not be modified.
func (w *Workspace) Config() Config {
	w.mu.Lock()
	defer w.mu.Unlock()
	return w.config
}

// Configure changes the config for all later snapshots. After an error the old one stays.
func (w *Workspace) Configure(config Config) error {
	compiled, err := config.compile()
	if err != nil {
		return err
	}
	w.mu.Lock()
	defer w.mu.Unlock()
	w.config = config
	w.catalog.Configure(compiled)
	return nil
}

// Open opens a document, or replaces the one with its URI by a new version.
func (w *Workspace) Open(document Document) {
	before := w.Snapshot()
	previous := before.documents.Get(document.URI)
	document.locate(previous)
	document.noteSaved(previous, before.config) // with no lock, as it may read the file
	w.mu.Lock()
	defer w.mu.Unlock()
	w.documents = w.documents.with(&document)
}

// Saved says that a document has just been written to its file.
func (w *Workspace) Saved(uri string) {
	before := w.Snapshot()
	open := before.documents.Get(uri)
	if open == nil || open.path == "" || open.Untrusted {
		return
	}
	document := *open
	document.saved, _ = document.asSaved(before.config)
	w.mu.Lock()
	defer w.mu.Unlock()
	w.documents = w.documents.with(&document)
}

// Close closes a document. Its file is then searched again.
func (w *Workspace) Close(uri string) {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.documents = w.documents.Without(uri)
	if name, isLocal := paths.FromURI(uri); isLocal {
		w.catalog.Uncovered(name)
	}
}

// FileChanged reports that a file or folder has changed on disk. While the workspace
// polls, the change is then seen before the next poll.
func (w *Workspace) FileChanged(uri string) {
	if name, isLocal := paths.FromURI(uri); isLocal {
		w.catalog.Changed(name)
	}
}

// ExpectFileChanges promises that the owner will call FileChanged for each change.
// While the workspace polls, a search then seldom waits for a slow check of all files.
func (w *Workspace) ExpectFileChanges() { w.catalog.ClientWatches() }

// A Snapshot is what one search sees. It is safe for concurrent use.
type Snapshot struct {
	documents Documents
	config    *roots.Config
	positions rope.Encoding
	catalog   *catalog.Catalog
}

// Snapshot returns the workspace as it is now. It takes constant time.
func (w *Workspace) Snapshot() Snapshot {
	w.mu.Lock()
	defer w.mu.Unlock()
	return Snapshot{documents: w.documents, config: w.catalog.Config(), positions: w.config.Positions, catalog: w.catalog}
}

// Documents returns the open documents.
func (s Snapshot) Documents() Documents { return s.documents }

// Positions returns the unit in which columns are counted.
func (s Snapshot) Positions() rope.Encoding { return s.positions }

// A listener passes on to Events what the catalog says.
type listener struct{ events Events }

func (l listener) Indexing(done, total int) {
	if l.events.Indexing != nil {
		l.events.Indexing(done, total)
	}
}

func (l listener) FilesChanged() {
	if l.events.FilesChanged != nil {
		l.events.FilesChanged()
	}
}

func (l listener) Polling(reason string) {
	if l.events.Polling != nil {
		l.events.Polling(reason)
	}
}

func (l listener) WantsFileChanges() {
	if l.events.WantsFileChanges != nil {
		l.events.WantsFileChanges()
	}
}

func (l listener) Refused(folder roots.Refusal) {
	if l.events.Refused != nil {
		l.events.Refused(cmp.Or(folder.Path, folder.URI), folder.Err)
	}
}

func (l listener) Stored(note string) {
	if l.events.Stored != nil {
		l.events.Stored(note)
	}
}

func (l listener) StoreFailed(err error) {
	if l.events.StoreFailed != nil {
		l.events.StoreFailed(err)
	}
}

func (l listener) Idle() {
	if l.events.Idle != nil {
		l.events.Idle()
	}
}
