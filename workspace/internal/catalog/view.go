package catalog

import (
	"slices"
	"sync/atomic"
	"time"

	"findls/index"
	"findls/internal/paths"
	"findls/workspace/internal/read"
	"findls/workspace/internal/roots"
	"findls/workspace/internal/tree"
)

// A View is the searched files at one moment, in the byte order of their paths.
//
// It numbers the blocks of all files in that order. The blocks that a query selects
// are then a bitset, and come out in order with no sorting. A file that is not indexed
// counts as one block that every query selects.
type View struct {
	Layout   *roots.Layout
	Problems []tree.Problem

	// A view reads only the paths of its files, since the catalog goes on changing their other fields.
	files   []*tree.File
	records []*read.Record // by file; nil for one that is to be read whole
	links   []tree.Link

	// All views of a catalog share these. They make searches quicker, and change no answer.
	lastFound         *findCache
	cache             *read.Cache   // nil for a view that is used once
	lastUnindexedRead *atomic.Int64 // the indexer's field of that name; nil for a view that is used once

	index          *index.Snapshot
	firstBlock     []int32     // by file, and one more for the end of the last file
	firstBlockByID []int32     // by index.ID, plus one; zero for a text that the view lacks
	fileOfBlock    []int32     // by block
	knownWords     []int32     // by block: how many words its file has counted
	unindexed      read.Bitset // the one block of each file that is not indexed
	guessed        []int       // the first block of each file whose encoding is a guess
}

func newView(t *tree.Tree, snapshot *index.Snapshot) *View {
	files := t.Files()
	v := &View{
		Layout:         t.Layout(),
		Problems:       t.Problems(),
		files:          files,
		records:        make([]*read.Record, len(files)),
		links:          t.Links(),
		index:          snapshot,
		firstBlock:     make([]int32, len(files)+1),
		firstBlockByID: make([]int32, snapshot.IDs()),
		fileOfBlock:    make([]int32, 0, len(files)+len(files)/2),
		knownWords:     make([]int32, 0, len(files)+len(files)/2),
	}
	var unindexed []int
	for i, file := range files {
		first := len(v.fileOfBlock)
		blocks := 1
		record := file.Record()
		switch {
		case file.State() != tree.Indexed:
			unindexed = append(unindexed, first)
		case record.Length == 0 && !record.Reading.Binary:
			// An empty file has no block in the index, but a pattern such as \z matches in
			// it. So it counts as one block, which only a query that selects all will select.
		default:
			blocks = len(record.Blocks)
			v.records[i] = record
			v.firstBlockByID[file.ID] = int32(first + 1)
			if record.Reading.Guess != "" && blocks > 0 {
				v.guessed = append(v.guessed, first)
			}
		}
		var known int32
		if v.records[i] != nil {
			known = record.Words.Known
		}
		for range blocks {
			v.knownWords = append(v.knownWords, known)
			v.fileOfBlock = append(v.fileOfBlock, int32(i))
		}
		v.firstBlock[i+1] = int32(len(v.fileOfBlock))
	}
	v.unindexed = read.NewBitset(len(v.fileOfBlock))
	for _, block := range unindexed {
		v.unindexed.Set(block)
	}
	return v
}

// Len returns the number of files.
func (v *View) Len() int { return len(v.files) }

// Candidates are the files of a View that a query selects.
type Candidates struct {
	// KeepName, if set, says which files to keep, by their names without the folder.
	KeepName func(name string) bool
	// Uncached says that all text must come from the disk.
	Uncached bool

	view    *View
	offered read.Bitset
	from    int // the first block of the files that Next has not passed
}

// Select returns the files that may meet a query, and that also have a block for each
// query in ofFile. With guessed it adds those whose encoding is a guess, since another
// guess might have matched.
func (v *View) Select(q index.Query, guessed bool, ofFile ...index.Query) *Candidates {
	if v.cache != nil {
		v.cache.StartSearch()
	}
	offered := v.offer(q)
	for _, required := range ofFile {
		offered = v.inFilesWith(v.offer(required), offered)
	}
	if guessed {
		for _, block := range v.guessed {
			offered.Set(block)
		}
	}
	return &Candidates{view: v, offered: offered}
}

// offer returns the blocks that may meet a query.
func (v *View) offer(q index.Query) read.Bitset {
	offered := slices.Clone(v.unindexed)
	if !q.Narrows() {
		offered.SetAll()
		return offered
	}
	v.index.Filter(q, func(id index.ID, block int) {
		if first := int(v.firstBlockByID[id]) - 1; first >= 0 {
			offered.Set(first + block)
		}
	})
	return offered
}

// inFilesWith returns those of some blocks whose file also has one of the required blocks.
func (v *View) inFilesWith(required, blocks read.Bitset) read.Bitset {
	count := len(v.fileOfBlock)
	kept := read.NewBitset(count)
	for at := required.Next(0, count); at < count; {
		file := v.fileOfBlock[at]
		first, end := int(v.firstBlock[file]), int(v.firstBlock[file+1])
		for block := blocks.Next(first, end); block < end; block = blocks.Next(block+1, end) {
			kept.Set(block)
		}
		at = required.Next(end, count)
	}
	return kept
}

// Next returns the next candidate, in path order.
func (c *Candidates) Next() (next read.Candidate, ok bool) {
	for {
		next, ok = c.nextOffered()
		if !ok || c.KeepName == nil || c.KeepName(paths.Base(next.Path)) {
			return next, ok
		}
	}
}

func (c *Candidates) nextOffered() (next read.Candidate, ok bool) {
	v := c.view
	end := len(v.fileOfBlock)
	block := c.offered.Next(c.from, end)
	if block == end {
		c.from = end
		return read.Candidate{}, false
	}
	i := v.fileOfBlock[block]
	c.from = int(v.firstBlock[i+1])
	file := v.files[i]
	if v.records[i] == nil && v.lastUnindexedRead != nil {
		v.lastUnindexedRead.Store(time.Now().UnixNano())
	}
	next = read.Candidate{
		Path:       file.Path,
		RealPath:   file.RealPath,
		Record:     v.records[i],
		Offered:    c.offered,
		FirstBlock: int(v.firstBlock[i]),
	}
	if !c.Uncached {
		next.Cache = v.cache
	}
	return next, true
}

// PathOf returns the path under which the view holds a real path, or would hold it.
// That differs from the real path only behind a followed link.
func (v *View) PathOf(realPath string) string {
	if _, found := tree.SearchFiles(v.files, realPath); found {
		return realPath
	}
	var innermost tree.Link
	for _, link := range v.links {
		if len(link.RealPath) > len(innermost.RealPath) && paths.Within(link.RealPath, realPath) {
			innermost = link
		}
	}
	return innermost.Path + realPath[len(innermost.RealPath):]
}

// HoldsBelow reports whether any searched file lies below a path.
func (v *View) HoldsBelow(folder string) bool {
	at, _ := tree.SearchFiles(v.files, paths.Join(folder, ""))
	return at < len(v.files) && paths.Within(folder, v.files[at].Path)
}
