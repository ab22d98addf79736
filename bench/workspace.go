package main

import (
	"fmt"
	"path/filepath"
	"strings"
	"time"

	"findls/internal/testkit"
)

// A class is queries of one kind, whose ratios to ripgrep are averaged.
type class struct {
	name    string
	target  float64
	queries []query
}

var classes = []class{
	{"Selective", 130, []query{
		{Pattern: "PM_RESUME"}, {Pattern: "dma_alloc_coherent"}, {Pattern: "struct file_operations"},
		{Pattern: "kvm_vcpu_kick"}, {Pattern: "no_such_symbol_xyz"}, {Pattern: "pm_resume", Case: "insensitive"},
	}},
	{"Dense", 12, []query{{Pattern: "EXPORT_SYMBOL_GPL"}, {Pattern: "mutex_lock"}}},
	{"Regex with literals", 25, regexes(`[A-Z]+_RESUME`, `ERR_SYS|PME_TURN_OFF|LINK_REQ_RST|CFG_BME_EVT`, `__attribute__.*section`)},
	{"Regex with none", 1, regexes(`\p{Greek}`, `\w{5}\s+\w{5}\s+\w{5}\s+\w{5}\s+\w{5}`)},
}

func regexes(patterns ...string) (queries []query) {
	for _, pattern := range patterns {
		queries = append(queries, query{Pattern: pattern, Regex: true})
	}
	return queries
}

func benchWorkspace() {
	timeRipgrep(classes[0].queries[0], *linuxTree) // fills the page cache for both
	goTree := filepath.Join(*goRoot, "src")
	timeRipgrep(classes[0].queries[0], goTree)
	small, large := measureBuild(goTree), measureBuild(*linuxTree)

	s := startServer(*linuxTree)
	defer s.stop()
	must(s.UntilIndexed())
	scan := raceClasses(s)
	benchOthers(s)
	benchTyping(s)
	benchWithin(s)

	table("The index", "Tree", "Files", "Text", "Ready in", "Index", "Share of the text")
	for _, b := range []build{small, large} {
		row(b.name, b.Files, megabytes(b.Bytes), b.took, megabytes(b.IndexBytes), figure(b.share())+"%")
	}
	growth := float64(large.Bytes) / float64(small.Bytes)
	atMost("Index ready", ratio(large.took, scan), 6, " ripgrep scans")
	atMost("Index size", large.share(), 10, "%")
	atMost("Peak memory", s.peakMemory(), 600, " MiB")
	atMost("Growth of build time against growth of text", ratio(large.took, small.took)/growth, 1, "x")
	atMost("Growth of index size against growth of text", large.share()/small.share(), 1, "x")
}

func megabytes(n int) string { return fmt.Sprintf("%.0f MB", float64(n)/1e6) }

type build struct {
	testkit.Status
	name string
	took time.Duration
}

func (b build) share() float64 { return 100 * float64(b.IndexBytes) / float64(b.Bytes) }

// measureBuild times a server from its start until it is ready.
func measureBuild(tree string) build {
	b := build{name: map[bool]string{true: "Linux 6.1", false: "Go's source"}[tree == *linuxTree]}
	b.took = race(3, func() time.Duration {
		started := time.Now()
		s := startServer(tree)
		defer s.stop()
		b.Status = must(s.UntilIndexed())
		return time.Since(started)
	})[0]
	return b
}

// raceClasses returns the time of one ripgrep scan. Each round runs every query
// once, so that none finds the processor's caches warmed by itself.
func raceClasses(s *server) (scan time.Duration) {
	var contenders []func() time.Duration
	for _, c := range classes {
		for _, q := range c.queries {
			contenders = append(contenders, s.finding(q), func() time.Duration { return timeRipgrep(q, *linuxTree) })
		}
	}
	times := race(*repeats, contenders...)
	scan = times[1]
	var bars []bar
	table("The Linux tree, on a ready server", "Class", "Query", "Matches", "findls", "ripgrep", "Ratio")
	for _, c := range classes {
		var gains []float64
		for _, q := range c.queries {
			_, answer := s.find(q)
			gains = append(gains, ratio(times[1], times[0]))
			row(c.name, q, agree(q, *linuxTree, answer), times[0], times[1], ratio(times[1], times[0]))
			bars, times = append(bars, bar{strings.ReplaceAll(q.String(), "`", ""), times[0], times[1]}), times[2:]
		}
		atLeast(c.name+" against ripgrep", geometricMean(gains), c.target)
	}
	if *chartPath != "" {
		drawChart(*chartPath, bars)
	}
	return scan
}

func benchWithin(s *server) {
	var contenders []func() time.Duration
	for _, within := range [][]string{nil, {"code"}} {
		for _, q := range classes[0].queries {
			q.Within = within
			contenders = append(contenders, s.finding(q))
		}
	}
	times, worst := race(3**repeats, contenders...), 0.0
	table("Searching code alone", "Query", "Everywhere", "`within` code", "Ratio")
	for i, q := range classes[0].queries {
		plain, within := times[i], times[len(times)/2+i]
		row(q, plain, within, ratio(within, plain))
		worst = max(worst, ratio(within, plain))
	}
	atMost("Cost of `within`, at worst", worst, 3, "x")
}
