package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"time"

	"findls/internal/testkit"
)

// An extreme is a job of an unusual shape. setUp writes so many tenths of it into
// a folder, and returns how many matches of "needle" that holds.
type extreme struct {
	name    string
	setUp   func(folder string, tenths int) int
	growing bool // a line is appended to the file "big" before each search
}

func writeBig(folder string, piece string, copies int) {
	check(os.WriteFile(filepath.Join(folder, "big"), append(bytes.Repeat([]byte(piece), copies), "needle\n"...), 0o600))
}

var extremes = []extreme{
	{name: "One line of 50 MB", setUp: func(folder string, tenths int) int {
		writeBig(folder, "é, "+strings.Repeat("hay ", 249), tenths*5000)
		return 1
	}},
	{name: "A million matches on one line", setUp: func(folder string, tenths int) int {
		writeBig(folder, "needle é ", tenths*100_000)
		return tenths*100_000 + 1
	}},
	{name: "500,000 small files", setUp: func(folder string, tenths int) int {
		for i := range tenths * 50_000 {
			sub := filepath.Join(folder, fmt.Sprint(i/100))
			word := "hay"
			if i%100 == 0 {
				check(os.Mkdir(sub, 0o700))
				word = "needle"
			}
			check(os.WriteFile(filepath.Join(sub, fmt.Sprint(i)), fmt.Appendf(nil, "file %d holds %s\n", i, word), 0o600))
		}
		return tenths * 500
	}},
	{name: "A 200 MB log that keeps growing", growing: true, setUp: func(folder string, tenths int) int {
		writeBig(folder, "12:00:00 INFO request served from the hay in 12 ms\n", tenths*400_000)
		return 1
	}},
}

type cost struct {
	ready, search time.Duration
	memory        float64
}

func benchScale() {
	table("Extremes, at a tenth of their size and in full", "Job", "Ready: a tenth", "Full", "A search: a tenth", "Full", "Peak MiB: a tenth", "Full")
	worst := 0.0
	for _, e := range extremes {
		small, full := e.measure(1), e.measure(10)
		row(e.name, small.ready, full.ready, small.search, full.search, small.memory, full.memory)
		worst = max(worst, ratio(full.ready, small.ready), ratio(full.search, small.search), full.memory/small.memory)
	}
	// A tenth fits the processor's caches and the whole does not, so linear work
	// can take somewhat more than ten times as long. Quadratic would take a hundred.
	atMost("Growth of time or memory for ten times the job, at worst", worst, 15, "x")
}

func (e extreme) measure(tenths int) (c cost) {
	folder := must(os.MkdirTemp("", "findls-bench"))
	defer os.RemoveAll(folder)
	want := e.setUp(folder, tenths)
	var s *server
	c.ready = race(5, func() time.Duration {
		if s != nil {
			s.stop()
		}
		started := time.Now()
		s = startServer(folder)
		must(s.UntilIndexed())
		return time.Since(started)
	})[0]
	defer s.stop()
	c.search = race(15, func() time.Duration {
		if e.growing {
			log := must(os.OpenFile(filepath.Join(folder, "big"), os.O_APPEND|os.O_WRONLY, 0))
			must(log.WriteString("needle\n"))
			want++
			check(log.Close())
		}
		took, answer := s.time("findls/find", testkit.Object{"query": query{Pattern: "needle"}, "limit": 0})
		var result struct{ Count int }
		if check(json.Unmarshal(answer, &result)); result.Count != want {
			fail("%s: %d matches, want %d", e.name, result.Count, want)
		}
		return took
	})[0]
	c.memory = s.peakMemory()
	return c
}
