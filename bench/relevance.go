package main

import (
	"encoding/json"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"maps"
	"math/rand/v2"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"findls/internal/testkit"
)

// benchRelevance measures how well results are ranked, what that costs, and the
// other ways to narrow and show them.
func benchRelevance() {
	goTree := must(filepath.EvalSymlinks(filepath.Join(*goRoot, "src")))
	netTree := must(filepath.EvalSymlinks(filepath.Join(*linuxTree, "net")))
	printTableHead("Names whose definition is among the first five results", "Tree", "Names", "Query", "By path", "By relevance")
	benchShares("Go's source", goTree, goDefinitions(goTree))
	benchShares("Linux's `net/`", netTree, cDefinitions(netTree))

	s := startServer(*linuxTree)
	defer s.stop()
	s.waitUntilReady()
	benchRankingCost(s)
	benchConditions(s)
	benchExcerpts(s)
}

// A sourceLine is a line of a file. Its number counts from 0.
type sourceLine struct {
	uri    string
	number int
}

// definitions has the lines that define each name, by the word of a tool that shares nothing with findls.
type definitions map[string][]sourceLine

func (d definitions) add(name, path string, lineFromOne int) {
	d[name] = append(d[name], sourceLine{testkit.URI(path), lineFromOne - 1})
}

// goDefinitions finds the functions, methods, types, fields, constants and variables that are outside functions.
func goDefinitions(tree string) definitions {
	found := definitions{}
	check(filepath.WalkDir(tree, func(path string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() && filepath.Ext(path) == ".go" {
			found.addGoFile(path)
		}
		return err
	}))
	return found
}

func (d definitions) addGoFile(path string) {
	positions := token.NewFileSet()
	file, err := parser.ParseFile(positions, path, nil, parser.SkipObjectResolution)
	if err != nil {
		return // the compiler's tests are wrong on purpose
	}
	add := func(names ...*ast.Ident) {
		for _, name := range names {
			d.add(name.Name, path, positions.PositionFor(name.Pos(), false).Line)
		}
	}
	ast.Inspect(file, func(node ast.Node) bool {
		switch node := node.(type) {
		case *ast.FuncDecl:
			add(node.Name)
			return false
		case *ast.FuncLit:
			return false
		case *ast.TypeSpec:
			add(node.Name)
		case *ast.ValueSpec:
			add(node.Names...)
		case *ast.StructType:
			for _, field := range node.Fields.List {
				add(field.Names...)
			}
		}
		return true
	})
}

// cDefinitions asks Universal Ctags, which by default leaves out prototypes and local variables.
func cDefinitions(tree string) definitions {
	// Without -I it takes the kernel's attributes for the names of variables.
	const attributes = "__read_mostly,__ro_after_init,__initdata,__initconst,__net_initdata,__packed,__rcu,__percpu,__aligned+,__acquires+,__releases+"
	command := exec.Command("ctags-universal", "-R", "--languages=C", "--langmap=C:.c.h", "--excmd=number", "-I", attributes, "-f", "-", tree)
	found := definitions{}
	for tag := range strings.Lines(string(must(command.Output()))) {
		fields := strings.Split(tag, "\t")
		found.add(fields[0], fields[1], must(strconv.Atoi(strings.TrimSuffix(fields[2], `;"`))))
	}
	return found
}

const (
	sampledNames = 500
	leastUses    = 20
)

// sampleNames draws names that are used often. The rules were not tuned on this seed.
func sampleNames(s *server, defined definitions) (sample []string) {
	names := slices.Sorted(maps.Keys(defined))
	random := rand.New(rand.NewPCG(13, 2))
	random.Shuffle(len(names), func(i, j int) { names[i], names[j] = names[j], names[i] })
	for _, name := range names {
		enough := len(defined[name]) + leastUses
		if s.lines(object{"query": query{Pattern: name, WholeWord: true}, "limit": enough}).count == enough {
			sample = append(sample, name)
		}
		if len(sample) == sampledNames {
			break
		}
	}
	return sample
}

func benchShares(title, tree string, defined definitions) {
	s := startServer(tree)
	defer s.stop()
	s.waitUntilReady()
	names := sampleNames(s, defined)
	share := func(q query, order string) float64 {
		hits := 0
		for _, name := range names {
			q.Pattern = name
			first := s.lines(object{"query": q, "order": order, "limit": 5}).lines
			if slices.ContainsFunc(first, func(l sourceLine) bool { return slices.Contains(defined[name], l) }) {
				hits++
			}
		}
		return 100 * float64(hits) / float64(len(names))
	}
	worst := 100.0
	for _, form := range []struct {
		label string
		query query
	}{{"Whole word, in its case", query{WholeWord: true}}, {"Anywhere, ignoring case", query{Case: "insensitive"}}} {
		ranked := share(form.query, "relevance")
		printRow(title, len(names), form.label, rounded(share(form.query, "path"))+"%", rounded(ranked)+"%")
		worst = min(worst, ranked)
	}
	verdicts = append(verdicts, verdict{"Definition among the first five, in " + title, rounded(worst) + "%", "at least 90%", worst >= 90})
}

// foundLines is an answer, with the line of each match.
type foundLines struct {
	count int
	lines []sourceLine
}

func (s *server) lines(params object) (found foundLines) {
	var result struct {
		Count int
		Files []struct {
			URI     string
			Matches []struct {
				Range struct{ Start struct{ Line int } }
			}
		}
	}
	check(json.Unmarshal(s.call("findls/find", params).Result, &result))
	found.count = result.Count
	for _, file := range result.Files {
		for _, match := range file.Matches {
			found.lines = append(found.lines, sourceLine{file.URI, match.Range.Start.Line})
		}
	}
	return found
}

func (s *server) callTrial(method string, params object) trial {
	return func() time.Duration {
		took, _ := s.timeCall(method, params)
		return took
	}
}

// timePairs times two requests for each query. The first of all come before the
// second of any, so that none finds the processor's caches warmed by its twin.
func timePairs(queries []query, pair func(query) (first, second trial)) (firsts, seconds []time.Duration) {
	trials := make([]trial, 2*len(queries))
	for i, q := range queries {
		trials[i], trials[len(queries)+i] = pair(q)
	}
	times := medianTimes(3*(*repeats), trials...)
	return times[:len(queries)], times[len(queries):]
}

func benchRankingCost(s *server) {
	queries := slices.Concat(selective, literals("EXPORT_SYMBOL_GPL", "mutex_lock", "sk_buff", "return"))
	printTableHead("The cost of order of relevance", "Query", "Limit", "By path", "By relevance", "Ratio")
	for _, limit := range []int{20_000, 100} {
		plain, ranked := timePairs(queries, func(q query) (trial, trial) {
			return s.callTrial("findls/find", object{"query": q, "previews": true, "limit": limit}),
				s.callTrial("findls/find", object{"query": q, "previews": true, "limit": limit, "order": "relevance"})
		})
		var costs []float64
		for i, q := range queries {
			costs = append(costs, ratio(ranked[i], plain[i]))
			printRow(q, limit, plain[i], ranked[i], costs[i])
		}
		wantAtMost(fmt.Sprintf("Cost of relevance at a limit of %d, mean", limit), geometricMean(costs), 2, "x")
		wantAtMost(fmt.Sprintf("Cost of relevance at a limit of %d, at worst", limit), slices.Max(costs), 2, "x")
	}
}

func benchConditions(s *server) {
	dense, rare := query{Pattern: "mutex_lock"}, query{Pattern: "kvm_lock"}
	requests := []object{{"query": dense, "previews": true, "limit": 0}}
	for _, per := range []string{"line", "file"} {
		narrowed := object{"pattern": dense.Pattern, "conditions": []object{{"query": rare, "per": per}}}
		requests = append(requests, object{"query": narrowed, "previews": true, "limit": 0})
	}
	var trials []trial
	for _, params := range requests {
		trials = append(trials, s.callTrial("findls/find", params))
	}
	times := medianTimes(3*(*repeats), trials...)

	printTableHead(fmt.Sprintf("%s with a rare condition", dense), "Condition", "Matches", "Time", "Speedup")
	for i, label := range []string{"None", rare.String() + " on the line", rare.String() + " in the file"} {
		printRow(label, s.lines(requests[i]).count, times[i], ratio(times[0], times[i]))
	}
	wantAtLeast("Speedup from a rare condition", ratio(times[0], slices.Max(times[1:])), 1)
}

func benchExcerpts(s *server) {
	queries := literals("PM_RESUME", "kvm_vcpu_kick", "dma_alloc_coherent", "struct file_operations")
	found, excerpts := timePairs(queries, func(q query) (trial, trial) {
		return s.callTrial("findls/find", object{"query": q, "previews": true}), s.callTrial("findls/excerpts", object{"query": q})
	})
	printTableHead("Excerpts, with two lines of context", "Query", "`findls/find`", "`findls/excerpts`", "Ratio")
	for i, q := range queries {
		printRow(q, found[i], excerpts[i], ratio(excerpts[i], found[i]))
	}
}
