package main

import "slices"

// A class is queries of one kind. The mean of their speedups should reach its target,
// and none of them should be slower than ripgrep.
type class struct {
	name    string
	target  float64
	queries []query
}

// compareClasses times each query of some classes beside ripgrep, on a server that is
// ready for a tree, and checks its answer.
func compareClasses(s *server, title, tree string, classes []class) (all []comparison) {
	// Each round runs every query once, so that none finds the processor's caches warmed
	// by its own last run.
	var trials []trial
	for _, class := range classes {
		for _, q := range class.queries {
			trials = append(trials, s.findTrial(q), ripgrepTrial(q, tree))
		}
	}
	times := medianTimes(*repeats, trials...)

	printTableHead(title, "Class", "Query", "Matches", "Scanned, MB", "findls", "ripgrep", "Ratio")
	for _, class := range classes {
		var ofClass []comparison
		for _, q := range class.queries {
			_, answer := s.find(q)
			result := checkAgainstRipgrep(q, tree, answer)
			c := comparison{query: q, findls: times[0], ripgrep: times[1], scanned: result.Stats.BytesScanned}
			times = times[2:]
			printRow(class.name, q, result.Count, float64(c.scanned)/1e6, c.findls, c.ripgrep, c.speedup())
			ofClass = append(ofClass, c)
		}
		wantMeanAtLeast(class.name+" against ripgrep", ofClass, class.target)
		all = append(all, ofClass...)
	}
	if slices.ContainsFunc(all, func(c comparison) bool { return c.query.WholeWord }) {
		printNote(wordRuleNote)
	}
	return all
}
