package search

import "errors"

// A collector takes the batches in order, applies the limit, and delivers them.
type collector struct {
	limit   int // 0 for none
	deliver func([]File) error
	ranker  *ranker // if not nil, it takes the matches, and delivers the best
	summary Summary
	notices notices
	lastURI string
}

// errLimitReached ends a search that has found more than its limit.
var errLimitReached = errors.New("the limit is reached")

func (c *collector) collect(b *batch) error {
	c.summary.FilesScanned += b.filesScanned
	c.summary.BytesScanned += b.bytesScanned
	files, taken := c.withinLimit(b)
	for _, placed := range b.notices {
		if placed.after <= taken {
			c.notices.add(placed.notice)
		}
	}
	if err := c.pass(files, b); err != nil {
		return err
	}
	if c.summary.Truncated {
		return errLimitReached
	}
	return nil
}

func (c *collector) pass(files []File, b *batch) error {
	if c.ranker != nil {
		return c.ranker.add(files, b.scores)
	}
	return c.deliver(files)
}

// withinLimit gives each file of a batch its matches, as far as the limit allows.
// It returns the files that have some, and how many they have in all.
func (c *collector) withinLimit(b *batch) (files []File, taken int) {
	for i := range b.files {
		f := &b.files[i]
		if room := c.limit - c.summary.Count; c.limit > 0 && f.Count > room {
			f.Count = room
			c.summary.Truncated = true
		}
		if f.Count == 0 {
			return b.files[:i], taken
		}
		if len(b.matches) > 0 {
			f.Matches = b.matches[taken : taken+f.Count]
		}
		if len(b.edits) > 0 {
			f.Edits = b.edits[taken : taken+f.Count]
		}
		if f.URI != c.lastURI {
			c.lastURI = f.URI
			c.summary.FileCount++
		}
		taken += f.Count
		c.summary.Count += f.Count
	}
	return b.files, taken
}
