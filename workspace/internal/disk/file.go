package disk

import (
	"time"

	"findls/index"
	"findls/internal/decode"
	"findls/workspace/rope"
)

// A File is one version of a searched file: when it changes on disk, a new File
// takes its place.
type File struct {
	Path     string // from a root's real path, through any followed links
	realPath string

	linked bool // Path itself is a link, so the real folder may not be watched

	// The rest belongs to the catalog's goroutine.
	content   *content // nil until it is indexed
	id        index.ID
	queued    bool
	taken     bool   // by a worker
	doubted   bool   // a walk has passed since then, and could not check what the worker read
	announced *stamp // what clients last heard of, if a walk found it changing
	retired   bool
	rewritten bool      // it took another version's place
	deferrals uint8     // how often in a row it was too fresh to index
	notBefore time.Time // when to try again
}

// content is what the indexer found in a file. It never changes.
type content struct {
	stamp   stamp
	problem error // why it could not be read
	reading decode.Reading
	length  int // of the decoded text
	blocks  []index.Block
	cached  bool
	text    rope.Rope // if cached
	// aliased says that it has other names, and can change with no event in its folder.
	aliased bool
}

func (c *content) indexed() bool { return c != nil && c.problem == nil }

func (c *content) blockLength(block int) int {
	if block+1 < len(c.blocks) {
		return int(c.blocks[block+1].Offset - c.blocks[block].Offset)
	}
	return c.length - int(c.blocks[block].Offset)
}

// cacheCost is the memory that keeping the text takes: the allocator rounds it
// up, and the rope adds its nodes.
func (c *content) cacheCost() int64 { return int64(c.length + c.length/8) }
