package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"findls/internal/chars"
	"findls/internal/testkit"
)

var nameOfTwelve = regexp.MustCompile(`\b[A-Za-z_]\w{11,}`)

// benchTypos searches Linux for random names, each with two letters swapped. ripgrep
// knows no typos, so it scans for the name as it is.
func benchTypos() {
	names := randomMatches(rand.New(rand.NewPCG(13, 13)), nameOfTwelve, 12)
	s := startServer(*linuxTree)
	s.waitUntilReady()
	defer s.stop()
	find := func(name string, typos int) (time.Duration, json.RawMessage) {
		q := object{"pattern": misspell(name), "typos": typos}
		return s.timeCall("findls/find", object{"query": q, "previews": true, "limit": 0})
	}
	var trials []trial
	for _, name := range names {
		trials = append(trials, ripgrepTrial(query{Pattern: name}, *linuxTree))
		for typos := 1; typos <= 2; typos++ {
			trials = append(trials, func() time.Duration {
				took, _ := find(name, typos)
				return took
			})
		}
	}
	times := medianTimes(*repeats, trials...)

	printTableHead("Misspelled names in the Linux tree", "Query", "Typos", "Matches", "findls", "ripgrep, with no typos", "Ratio")
	for typos := 1; typos <= 2; typos++ {
		var comparisons []comparison
		for i, name := range names {
			c := comparison{query: query{Pattern: misspell(name)}, ripgrep: times[3*i], findls: times[3*i+typos]}
			_, answer := find(name, typos)
			printRow(c.query, typos, checkTypos(c.query.Pattern, typos, answer), c.findls, c.ripgrep, c.speedup())
			comparisons = append(comparisons, c)
		}
		wantMeanAtLeast(fmt.Sprintf("Names with `typos` %d against ripgrep", typos), comparisons, 10)
	}
}

func misspell(name string) string {
	letters := []byte(name)
	slices.Reverse(letters[len(letters)/2:][:2])
	return string(letters)
}

// checkTypos ends the run unless an answer has exactly the ranges of a naive search. That
// reads the lines in which ripgrep finds a part of the name that the typos may have spared.
func checkTypos(name string, typos int, answer json.RawMessage) (count int) {
	result, guessed := decodeAnswer(answer)
	args := []string{"--null"}
	size := (len(name) - typos) / (typos + 1)
	for part := range typos + 1 {
		args = append(args, "-e", name[part*(size+1):][:size]) // a swap cannot spoil two that lie apart
	}
	var out bytes.Buffer
	runSearchProgram(&out, *rgPath, ripgrepArgs(query{Pattern: name}, *linuxTree, args...)...)

	var want []string
	for row := range strings.Lines(out.String()) {
		path, rest, _ := strings.Cut(row, "\x00")
		if guessed[path] {
			continue
		}
		fields := strings.SplitN(rest, ":", 3) // the line's number, a column and the text
		if lacking(name, fields[2]) > typos {
			continue
		}
		line := must(strconv.Atoi(fields[0])) - 1
		for _, match := range naiveTypos([]rune(name), []rune(fields[2]), typos) {
			want = append(want, fmt.Sprint(path, " ", testkit.Span(line, match[0], line, match[1])))
		}
	}
	slices.Sort(want)
	if got := findlsRanges(result, guessed); !slices.Equal(got, want) {
		ours, theirs := firstDifference(got, want)
		fail("%s with %d typos: findls has %d matches and a naive search %d; they part at %q and %q", name, typos, len(got), len(want), ours, theirs)
	}
	return result.Count
}

// lacking counts the bytes of a name that a line has too few of. Each costs a typo.
func lacking(name, line string) (count int) {
	var supply [256]int32
	for _, b := range []byte(line) {
		supply[b]++
	}
	for _, b := range []byte(name) {
		supply[b]--
		if supply[b] < 0 {
			count++
		}
	}
	return count
}

// naiveTypos returns the start and end, in bytes, of each match of a name in a line.
func naiveTypos(name, line []rune, maxTypos int) (matches [][2]int) {
	taken := make([]bool, len(line))
	for typos := range maxTypos + 1 {
		for length := len(name) + typos; length >= len(name)-typos; length-- {
			for start := 0; start+length <= len(line); start++ {
				end := start + length
				hasWordEdges := chars.IsWord(line[start]) && chars.IsWord(line[end-1])
				if hasWordEdges && isWithinTypos(name, line[start:end], typos) && !slices.Contains(taken[start:end], true) {
					copy(taken[start:end], slices.Repeat([]bool{true}, length))
					matches = append(matches, [2]int{len(string(line[:start])), len(string(line[:end]))})
				}
			}
		}
	}
	return matches
}

func isWithinTypos(a, b []rune, typos int) bool {
	switch {
	case max(len(a)-len(b), len(b)-len(a)) > typos:
		return false
	case len(a) == 0 || len(b) == 0:
		return true
	case a[0] == b[0]:
		return isWithinTypos(a[1:], b[1:], typos)
	case typos == 0:
		return false
	}
	swapped := len(a) > 1 && len(b) > 1 && a[0] == b[1] && a[1] == b[0]
	return swapped && isWithinTypos(a[2:], b[2:], typos-1) ||
		isWithinTypos(a[1:], b[1:], typos-1) || isWithinTypos(a[1:], b, typos-1) || isWithinTypos(a, b[1:], typos-1)
}
