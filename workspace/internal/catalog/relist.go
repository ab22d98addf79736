package catalog

import (
	"context"

	"findls/workspace/internal/read"
	"findls/workspace/internal/roots"
	"findls/workspace/internal/tree"
)

// Relist walks the view's roots once under other settings, which must read files in the
// same way. The view that it returns uses the index for each file that v has too.
//
// If folders is not nil, only they and the folders on the way to them are listed.
func (v *View) Relist(ctx context.Context, settings roots.Settings, folders []string) (Listing, error) {
	t := tree.New()
	t.Confine(folders)
	layout := &roots.Layout{Settings: settings, Folders: v.Layout.Folders, Roots: v.Layout.Roots, Refused: v.Layout.Refused}
	listed, err := listInto(ctx, t, layout)
	if err != nil {
		return Listing{}, err
	}
	listed.borrowIndex(v)
	return listed, nil
}

// borrowIndex numbers the blocks of a view anew, with those that another view has for the same files.
func (v *View) borrowIndex(from *View) {
	v.index, v.cache = from.index, from.cache
	v.fileOfBlock = v.fileOfBlock[:0]
	// For the first block of each file of the other view: that block's number in v, plus one.
	renumbered := make([]int32, len(from.fileOfBlock)+1)
	var unindexed []int
	at := 0
	for i, file := range v.files {
		for at < len(from.files) && from.files[at].Path < file.Path {
			at++
		}
		first := len(v.fileOfBlock)
		blocks := 1
		isShared := at < len(from.files) && from.files[at].Path == file.Path && from.files[at].RealPath == file.RealPath
		if isShared && from.records[at] != nil {
			v.records[i] = from.records[at]
			blocks = len(v.records[i].Blocks)
			if blocks > 0 {
				renumbered[from.firstBlock[at]] = int32(first + 1)
			}
		} else {
			unindexed = append(unindexed, first)
		}
		for range blocks {
			v.fileOfBlock = append(v.fileOfBlock, int32(i))
		}
		v.firstBlock[i+1] = int32(len(v.fileOfBlock))
	}

	v.firstBlockByID = make([]int32, len(from.firstBlockByID))
	for id, firstPlusOne := range from.firstBlockByID {
		if firstPlusOne > 0 {
			v.firstBlockByID[id] = renumbered[firstPlusOne-1]
		}
	}
	for _, block := range from.guessed {
		if renumbered[block] > 0 {
			v.guessed = append(v.guessed, int(renumbered[block]-1))
		}
	}
	v.unindexed = read.NewBitset(len(v.fileOfBlock))
	for _, block := range unindexed {
		v.unindexed.Set(block)
	}
}
