package catalog

import (
	"context"
	"slices"
	"sync"
	"sync/atomic"

	"findls/index"
	"findls/internal/process"
	"findls/workspace/internal/read"
	"findls/workspace/internal/roots"
	"findls/workspace/internal/store"
	"findls/workspace/internal/tree"
)

// This file gives the files of a new tree the records that a store has for them.

const (
	// maxStoreShare is how many times more files a store may have than are wanted from
	// it. A larger store takes longer to load than the wanted files take to read.
	maxStoreShare = 12
	// minBorrowingFiles is the size from which it pays to look through the stores of other roots.
	minBorrowingFiles = 256
)

// storesFor lists the stores that may have some of a layout's files, the most promising first.
func storesFor(layout *roots.Layout, files int) []string {
	folder := store.Folder(layout.Settings.CacheDir)
	found := folder.Of(layout)
	if len(found) == 0 && files >= minBorrowingFiles {
		return folder.Overlapping(layout, maxStoreShare*files)
	}
	return found
}

// findUnchanged returns the number that each file has in a store, or -1 if it has none or has changed since.
func findUnchanged(ctx context.Context, loaded *store.Loaded, layout *roots.Layout, files []*tree.File) []int {
	const filesAtOnce = 256
	numbers := slices.Repeat([]int{-1}, len(files))
	var taken atomic.Int64
	var workers sync.WaitGroup
	for range process.Cores {
		workers.Go(func() {
			for {
				first := int(taken.Add(filesAtOnce)) - filesAtOnce
				if first >= len(files) || ctx.Err() != nil {
					return
				}
				for i := first; i < min(first+filesAtOnce, len(files)); i++ {
					number, ok := loaded.Find(layout, files[i].Path, files[i].RealPath)
					if ok && read.StampOf(files[i].RealPath) == loaded.Records[number].Stamp {
						numbers[i] = number
					}
				}
			}
		})
	}
	workers.Wait()
	return numbers
}

// restore takes what it can from a store whose words are loaded. No file may have a record yet.
func (x *indexer) restore(ctx context.Context, loaded *store.Loaded, layout *roots.Layout, files []*tree.File) (restored int) {
	x.index, x.vocabulary, x.totals, x.sample = index.Index{}, loaded.Vocabulary, loaded.Totals, nil
	if rarity := loaded.Signatures.Rarity(); rarity != nil {
		x.sample = sampleWithRarity(rarity, loaded.SampledFrom)
	}
	ids := x.index.Attach(loaded.Signatures)
	isUsed := make([]bool, len(ids))
	for i, number := range findUnchanged(ctx, loaded, layout, files) {
		if number >= 0 && !isUsed[number] {
			isUsed[number] = true
			files[i].Restore(&loaded.Records[number], ids[number])
			x.count(files[i])
			restored++
		}
	}
	for number, id := range ids {
		if !isUsed[number] {
			x.index.Remove(id)
			x.totals.Remove(&loaded.Records[number].Words)
		}
	}
	return restored
}

// ListWithStore is like List, but its view has the index of a store for the files that are wanted
// and unchanged. It never writes a store. If there is no sound one, all files are simply read.
func ListWithStore(ctx context.Context, layout *roots.Layout, isWanted func(path string) bool) (Listing, error) {
	t := tree.New()
	if err := t.Walk(ctx, layout); err != nil {
		return Listing{}, err
	}
	files := slices.DeleteFunc(t.Files(), func(file *tree.File) bool { return !isWanted(file.Path) })
	var x index.Index
	for _, path := range storesFor(layout, len(files)) {
		if about, err := store.Describe(path); err != nil || about.Files > maxStoreShare*len(files) {
			continue
		}
		loaded, err := store.Load(path, store.WithoutWords, func(error) {})
		if err != nil {
			continue
		}
		ids := x.Attach(loaded.Signatures)
		for i, number := range findUnchanged(ctx, loaded, layout, files) {
			if number >= 0 {
				files[i].Restore(&loaded.Records[number], ids[number])
			}
		}
		break
	}
	return listingOf(t, x.Snapshot()), nil
}
