package disk

import (
	"cmp"
	"context"
	"slices"

	"findls/index"
	"findls/internal/paths"
)

// A Problem is a folder or ignore file that could not be used.
type Problem struct {
	Path    string // empty for a folder that is not on this machine
	URI     string
	Err     error
	Refused bool // a workspace folder that findls does not search
}

// A View is the searched files at one moment, in the byte order of their paths.
//
// It numbers all their blocks in that order, so the blocks that a query selects
// are a bitset, and come out sorted for free. A file that is not indexed counts
// as one block that every query selects.
type View struct {
	*Layout
	Problems []Problem

	files    []*File
	contents []*content
	links    []link

	witnesses *witnesses
	// omissions asks the tree, so that a new ignored file needs no new View.
	omissions func(context.Context) ([]*Omission, error)

	first     []int32 // by file, and one more: the number of its first block
	owner     []int32 // by block: its file
	firstByID []int32 // by index.ID: the number of its first block, plus one
	unindexed bitset
	guessed   []int // the first blocks of files whose encoding is a guess
	index     *index.Snapshot
}

func newView(t *tree, snapshot *index.Snapshot) *View {
	v := &View{Layout: t.layout, Problems: t.problems(), files: t.files(), index: snapshot, witnesses: &t.witnesses}
	for _, m := range t.links {
		v.links = append(v.links, m.link)
	}
	v.contents, v.first = make([]*content, len(v.files)), make([]int32, len(v.files)+1)
	v.owner, v.firstByID = make([]int32, 0, len(v.files)+len(v.files)/2), make([]int32, snapshot.IDs())
	var unindexed []int
	for i, file := range v.files {
		first, blocks := len(v.owner), 1
		switch known := file.content; {
		case !known.indexed():
			unindexed = append(unindexed, first)
		case known.length == 0 && !known.reading.Binary:
			// It is one block, which only a query that does not narrow selects: \z matches in it.
		default:
			v.contents[i], v.firstByID[file.id], blocks = known, int32(first+1), len(known.blocks)
			if known.reading.Guess != "" && blocks > 0 {
				v.guessed = append(v.guessed, first)
			}
		}
		for range blocks {
			v.owner = append(v.owner, int32(i))
		}
		v.first[i+1] = int32(len(v.owner))
	}
	v.unindexed = newBitset(len(v.owner))
	for _, block := range unindexed {
		v.unindexed.set(block)
	}
	return v
}

// Len returns the number of files.
func (v *View) Len() int { return len(v.files) }

// Candidates are the files of a View that a query selects.
type Candidates struct {
	view    *View
	offered bitset
	at      int
}

// Select returns the files that may meet a query. With guessed it adds those
// whose encoding is a guess, since another guess might have matched.
func (v *View) Select(q index.Query, guessed bool) *Candidates {
	offered := slices.Clone(v.unindexed)
	if q.Narrows() {
		v.index.Filter(q, func(id index.ID, block int) {
			if first := int(v.firstByID[id]); first > 0 {
				offered.set(first - 1 + block)
			}
		})
	} else {
		for i := range offered {
			offered[i] = ^uint64(0)
		}
	}
	if guessed {
		for _, block := range v.guessed {
			offered.set(block)
		}
	}
	return &Candidates{view: v, offered: offered}
}

// Next returns the next candidate, in path order.
func (c *Candidates) Next() (next Candidate, ok bool) {
	v := c.view
	if c.at = c.offered.next(c.at, len(v.owner)); c.at == len(v.owner) {
		return Candidate{}, false
	}
	i := v.owner[c.at]
	c.at = int(v.first[i+1])
	return Candidate{File: v.files[i], content: v.contents[i], offered: c.offered, first: int(v.first[i])}, true
}

// PathOf returns the path under which the view holds a real path, or would.
func (v *View) PathOf(realPath string) string {
	if _, found := findFile(v.files, realPath); found {
		return realPath
	}
	name, longest := realPath, 0
	for _, l := range v.links {
		if len(l.realPath) > longest && paths.Within(l.realPath, realPath) {
			name, longest = l.path+realPath[len(l.realPath):], len(l.realPath)
		}
	}
	return name
}

// HoldsBelow reports whether any searched file lies below a path.
func (v *View) HoldsBelow(folder string) bool {
	at, _ := findFile(v.files, paths.Join(folder, ""))
	return at < len(v.files) && paths.Within(folder, v.files[at].Path)
}

func findFile(files []*File, name string) (at int, found bool) {
	return slices.BinarySearchFunc(files, name, func(f *File, name string) int { return cmp.Compare(f.Path, name) })
}
