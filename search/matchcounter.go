package search

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"findls/internal/paths"
	"findls/internal/process"
	"findls/search/internal/match"
	"findls/workspace"
	"findls/workspace/rope"
)

// A matchCounter answers [Next] in an open document, without listing all the matches. It
// serves a query whose matches on a line depend on that line alone. The document's rope can
// then keep the number of matches in each run of lines, and count again only what is edited.
//
// Only up to three lines are searched for each request: that of the position, and those at the
// ends of the range. The rope's counts stand for all other lines.
type matchCounter struct {
	ctx     context.Context
	text    rope.Rope
	plan    *match.Plan
	counter rope.Counter
	idle    chan *match.Matcher // matchers to use again, since that of a regex keeps the DFA states that it has built

	// A condition per file holds for all matches or for none, so it has a counter of its own.
	perFile []fileCondition
}

type fileCondition struct {
	*matchCounter
	absent bool
}

// newMatchCounter returns nil if a query, or one of its conditions, looks beyond a line.
func newMatchCounter(ctx context.Context, text rope.Rope, q Query) (*matchCounter, error) {
	plan, err := q.plan("query")
	if err != nil || q.Pattern == "" {
		return nil, err
	}
	c := &matchCounter{ctx: ctx, text: text, idle: make(chan *match.Matcher, process.Cores)}
	var perLine []Condition
	for _, condition := range q.Conditions {
		if !condition.PerFile {
			perLine = append(perLine, condition)
			continue
		}
		inner, err := newMatchCounter(ctx, text, condition.Query)
		if inner == nil {
			return nil, err
		}
		c.perFile = append(c.perFile, fileCondition{inner, condition.Absent})
	}
	if c.perFile != nil {
		q.Conditions = perLine
		plan, err = q.plan("query")
	}
	if err != nil || plan.Multiline || plan.NeedsWholeText || plan.MatchesEmptyText {
		return nil, err
	}
	c.plan = plan
	c.counter = rope.Counter{Key: fmt.Sprintf("%#v", q), Count: c.count}
	return c, nil
}

// A matchOrLines is either one match, or a run of lines that holds matches. Its ends are offsets in the text.
type matchOrLines struct {
	start, end int
	isMatch    bool
}

// next returns the match that a Step leads to, given the offset of its position.
func (c *matchCounter) next(snapshot workspace.Snapshot, step Step, offset int) (*Neighbor, error) {
	selection, err := snapshot.Select(c.ctx, step.scope(), workspace.Need{})
	if err != nil {
		return nil, err
	}
	start, end := selection.Bounds()
	seen, err := c.countAround(&step, start, min(end, c.text.Len()), offset)
	next, wrapped := seen.pick(step.Backward)
	if err == nil && seen.total > 0 && !next.place.isMatch {
		next.place, err = c.nth(next.place, next.skip)
	}
	if err != nil && c.ctx.Err() == nil {
		return nil, fmt.Errorf("in %s: %w", paths.Display(step.URI), err)
	}
	if err := context.Cause(c.ctx); err != nil || seen.total == 0 {
		return nil, err
	}
	encoding := snapshot.Positions()
	place := rope.Range{Start: c.text.Position(next.place.start, encoding), End: c.text.Position(next.place.end, encoding)}
	return &Neighbor{Range: place, Index: next.index, Total: seen.total, Wrapped: wrapped}, nil
}

// countAround counts the matches from start to end, and notes where the neighbours of an offset are.
func (c *matchCounter) countAround(step *Step, start, end, offset int) (seen neighbors[matchOrLines], err error) {
	if met, err := c.meetsFileConditions(); !met || start > end {
		return seen, err
	}
	searchedLines := []int{c.text.LineAt(min(max(offset, start), end))}
	if step.Range != nil {
		searchedLines = slices.Compact([]int{c.text.LineAt(start), searchedLines[0], c.text.LineAt(end)})
	}
	done := start
	countUpTo := func(to int) error {
		count, err := c.text.Count(done, to, c.counter)
		seen.add(matchOrLines{start: done, end: to}, count, to <= offset)
		return err
	}
	for _, line := range searchedLines {
		span := c.text.Span(c.text.LineStart(line), c.text.LineStart(line+1), nil)
		if err := countUpTo(span.Offset); err != nil {
			return seen, err
		}
		err := c.findInRange(&span, start, end, step.Clip && step.Range != nil, func(m matchOrLines) { seen.add(m, 1, m.start < offset) })
		if err != nil {
			return seen, err
		}
		done = span.Offset + len(span.Text)
	}
	err = countUpTo(end)
	return seen, err
}

func (c *matchCounter) meetsFileConditions() (bool, error) {
	for _, condition := range c.perFile {
		from, to, _, err := c.text.Nth(0, c.text.Len(), 0, condition.counter)
		if found := from < to; err != nil || found == condition.absent {
			return false, err
		}
	}
	return true, nil
}

// findInRange visits those matches of a line that lie in the range from start to end. It must
// agree with worker.scanSpan and worker.onMatch.
func (c *matchCounter) findInRange(line *rope.Span, start, end int, clip bool, visit func(matchOrLines)) error {
	from, to := max(0, start-line.Offset), len(line.Text)
	rangeEnd := end - line.Offset
	if clip {
		to = min(to, rangeEnd)
	}
	isUnselected := clip && rangeEnd == 0 && start < end // a selection of whole lines ends here
	if len(line.Text) == 0 || isUnselected {
		return nil
	}
	return c.find(line, from, to, func(start, end int) bool {
		if end <= rangeEnd {
			visit(matchOrLines{start: line.Offset + start, end: line.Offset + end, isMatch: true})
		}
		return end <= rangeEnd
	})
}

// nth returns the match that has n others before it in a run of lines.
func (c *matchCounter) nth(run matchOrLines, n int) (found matchOrLines, err error) {
	from, to, skip, err := c.text.Nth(run.start, run.end, n, c.counter)
	if err != nil {
		return found, err
	}
	span := c.text.Span(from, to, nil)
	err = c.find(&span, 0, len(span.Text), func(start, end int) bool {
		found = matchOrLines{start: from + start, end: from + end, isMatch: true}
		skip--
		return skip >= 0
	})
	return found, err
}

func (c *matchCounter) count(text []byte, ascii bool) (count int, err error) {
	err = c.find(&rope.Span{Text: text, ASCII: ascii}, 0, len(text), func(int, int) bool {
		count++
		return true
	})
	return count, err
}

// find runs the plan over a part of a span. It is safe for concurrent use.
func (c *matchCounter) find(span *rope.Span, from, to int, visit func(start, end int) bool) error {
	var matcher *match.Matcher
	select {
	case matcher = <-c.idle:
	default:
		matcher = c.plan.NewMatcher(c.ctx)
	}
	matcher.StartText(&match.Text{})
	err := matcher.Find(span, from, to, visit)
	select {
	case c.idle <- matcher:
	default:
	}
	// A matcher that is cancelled may just stop, and what it has counted must not be kept.
	return cmp.Or(err, c.ctx.Err())
}
