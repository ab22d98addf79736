package catalog

import (
	"context"
	"slices"
	"sync/atomic"
	"time"

	"findls/workspace/internal/store"
	"findls/workspace/internal/tree"
)

// A storeUpdate gets a newer store than the attached one. It runs beside the catalog's
// goroutine, and shares with it only what never changes.
type storeUpdate struct {
	folder     store.Folder
	contents   store.Contents
	files      []*tree.File // one for each of contents.Files
	attached   string       // the path of the store that is in use
	known      []string     // the stores that were attached or rejected
	mappings   *store.Mappings
	onDamageOf func(path string) func(error)
}

// An updateOutcome is what came of a storeUpdate.
type updateOutcome struct {
	loaded   *store.Loaded // nil if there is nothing to attach
	files    []*tree.File
	numbers  []int            // of those files in the store, or -1
	saveTime time.Duration    // 0 if nothing was saved
	rejected map[string]error // by path
	err      error
}

func (s *storage) newUpdate(folder store.Folder) *storeUpdate {
	x := s.indexer
	u := &storeUpdate{
		folder:     folder,
		contents:   store.Contents{Layout: s.tree.Layout(), Index: x.index.Snapshot(), Vocabulary: x.vocabulary},
		known:      slices.Concat(s.rejected, s.used),
		attached:   s.path,
		mappings:   &s.mappings,
		onDamageOf: s.onDamageOf,
	}
	if x.sample != nil {
		u.contents.Rarity, u.contents.SampledFrom = x.sample.rarity, x.sample.files
	}
	now := time.Now()
	// A stamp from the future comes from another clock, so nothing tells whether that stamp was racy.
	u.files = slices.DeleteFunc(s.tree.Files(), func(file *tree.File) bool {
		return file.State() != tree.Indexed || file.Record().Stamp.ReliableAt().After(now)
	})
	u.contents.Files = make([]store.File, len(u.files))
	for i, file := range u.files {
		u.contents.Files[i] = store.File{Path: file.Path, RealPath: file.RealPath, Record: file.Record(), ID: file.ID}
	}
	return u
}

func (u *storeUpdate) run(ctx context.Context) (o updateOutcome) {
	o.rejected = map[string]error{}
	for _, path := range u.folder.Of(u.contents.Layout) {
		isOlder := u.folder.IsOf(u.contents.Layout, u.attached) && path < u.attached
		if isOlder || slices.Contains(u.known, path) {
			continue
		}
		err := u.load(ctx, path, &o)
		if err == nil {
			u.folder.Trim(path)
			return o
		}
		o.rejected[path] = err
	}
	started := time.Now()
	path, err := u.folder.Save(ctx, &u.contents)
	if err == nil {
		err = u.load(ctx, path, &o)
		u.folder.Trim(path)
	}
	o.err, o.saveTime = err, max(time.Millisecond, time.Since(started))
	return o
}

// load checks all of a store, and finds out which of the files it has.
func (u *storeUpdate) load(ctx context.Context, path string, o *updateOutcome) error {
	var damage atomic.Pointer[error]
	var isAccepted atomic.Bool
	onLaterDamage := u.onDamageOf(path)
	loaded, err := u.mappings.Load(path, store.WithoutWords, func(reason error) {
		damage.Store(&reason)
		if isAccepted.Load() {
			onLaterDamage(reason)
		}
	})
	if err != nil {
		return err
	}
	loaded.Signatures.Verify(ctx)
	if reason := damage.Load(); reason != nil {
		loaded.Close() // on Windows, a file that is mapped cannot be removed
		return *reason
	}
	isAccepted.Store(true)
	o.loaded, o.files, o.numbers = loaded, u.files, slices.Repeat([]int{-1}, len(u.files))
	for i, file := range u.contents.Files {
		number, ok := loaded.Find(u.contents.Layout, file.Path, file.RealPath)
		if ok && loaded.Records[number].Stamp == file.Record.Stamp && slices.Equal(loaded.Records[number].Blocks, file.Record.Blocks) {
			o.numbers[i] = number
		}
	}
	return nil
}

// verify checks the rows of the store that the files were restored from. Searches check what they read,
// and so need not wait for verify. It only finds damage sooner, and brings the store's pages into memory.
func verify(ctx context.Context, folder store.Folder, loaded *store.Loaded) updateOutcome {
	loaded.Signatures.Verify(ctx)
	folder.Trim(loaded.Path)
	return updateOutcome{}
}

// attach gives files the signatures that a store has for them, and frees those that they had.
func (x *indexer) attach(loaded *store.Loaded, files []*tree.File, numbers []int) {
	ids := x.index.Attach(loaded.Signatures)
	isUsed := make([]bool, len(ids))
	for i, file := range files {
		number := numbers[i]
		if number < 0 || isUsed[number] || file.State() != tree.Indexed {
			continue
		}
		isUsed[number] = true
		x.index.Remove(file.ID)
		x.unsavedCost -= unsavedCostOf(file)
		file.ID, file.IsStored = ids[number], true
	}
	for number, id := range ids {
		if !isUsed[number] {
			x.index.Remove(id)
		}
	}
	x.index.Compact()
}

// costOfIndexing estimates the work of reading and signing some files, in bytes.
func costOfIndexing(files int, text int64) int64 {
	const costOfOpening = 2 << 10
	return int64(files)*costOfOpening + text
}

// unsavedCostOf returns the work that a save would spare the next start.
func unsavedCostOf(file *tree.File) int64 {
	if file.IsStored || file.ChangesOften() || file.Record().Err != nil {
		return 0
	}
	return costOfIndexing(1, int64(file.Record().Length))
}
