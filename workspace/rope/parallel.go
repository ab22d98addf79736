package rope

import (
	"fmt"
	"math"
	"runtime/debug"
	"sync"
	"sync/atomic"
	"unique"

	"findls/internal/process"
)

// A task is a stretch to count. It is either done by one goroutine, or the sum of its parts.
type task struct {
	stretch
	count int
	parts []*task
}

// A taskPool shares out the tasks of one count.
type taskPool struct {
	counter Counter
	key     unique.Handle[string]
	queue   []*task
	taken   atomic.Int64
	failure atomic.Pointer[error] // the first
	helpers sync.WaitGroup
}

// taskLeaves is the least work that is worth another goroutine.
const taskLeaves = 32

func countInParallel(s stretch, counter Counter) (int, error) {
	c := &taskPool{counter: counter, key: unique.Make(counter.Key)}
	all := c.divide(s, s.end)
	large := 0
	for _, t := range c.queue {
		if t.size() > taskLeaves*leafSize {
			large++
		}
	}
	for range min(process.Cores, large) - 1 {
		c.helpers.Go(c.work)
	}
	c.work()
	c.helpers.Wait()
	if failure := c.failure.Load(); failure != nil {
		return 0, *failure
	}
	return c.sum(all), nil
}

// divide queues what is unknown of a stretch. The tasks shrink towards the end of the whole
// count, so that all cores finish together.
func (c *taskPool) divide(s stretch, end int) *task {
	size := max(2*taskLeaves*leafSize, (end-s.start)/(2*process.Cores))
	count, known := s.recall(c.key)
	t := &task{stretch: s, count: count}
	switch {
	case known:
	case s.size() <= size || !s.canSplit():
		c.queue = append(c.queue, t)
	default:
		for _, part := range s.split() {
			t.parts = append(t.parts, c.divide(part, end))
		}
	}
	return t
}

// work does tasks until none is left, or one fails.
func (c *taskPool) work() {
	defer func() {
		if problem := recover(); problem != nil { // on another goroutine, no caller could recover the panic
			c.fail(fmt.Errorf("panic while counting: %v\n%s", problem, debug.Stack()))
		}
	}()
	w := newWalker(c.counter)
	for c.failure.Load() == nil {
		next := int(c.taken.Add(1)) - 1
		if next >= len(c.queue) {
			return
		}
		count, _, err := w.walk(c.queue[next].stretch, math.MaxInt)
		if err != nil {
			c.fail(err)
		}
		c.queue[next].count = count
	}
}

func (c *taskPool) fail(err error) { c.failure.CompareAndSwap(nil, &err) }

// sum adds up a task that is done, and keeps the sums.
func (c *taskPool) sum(t *task) int {
	for _, part := range t.parts {
		t.count += c.sum(part)
	}
	t.keep(c.key, t.count)
	return t.count
}
