package main

import (
	"fmt"
	"math"
	"strings"
	"time"
)

// printTableHead starts a table. The whole report is Markdown.
func printTableHead(title string, columns ...string) {
	fmt.Printf("\n### %s\n\n", title)
	fmt.Printf("| %s |\n", strings.Join(columns, " | "))
	fmt.Printf("|%s\n", strings.Repeat("---|", len(columns)))
}

// printRow prints a row of the current table. It rounds times and fractions.
func printRow(cells ...any) {
	for _, cell := range cells {
		text := fmt.Sprint(cell)
		switch value := cell.(type) {
		case time.Duration:
			text = rounded(milliseconds(value)) + " ms"
		case float64:
			text = rounded(value)
		}
		fmt.Printf("| %s ", strings.ReplaceAll(text, "|", `\|`))
	}
	fmt.Println("|")
}

// printNote prints a remark under the current table.
func printNote(note string) { fmt.Printf("\n%s\n", note) }

// rounded writes a number with three significant digits, or with all that it has before
// the point. It never writes an exponent, nor more than four decimals.
func rounded(value float64) string {
	exponent := int(math.Floor(math.Log10(max(value, 1e-4))))
	decimals := min(4, max(0, 2-exponent))
	return fmt.Sprintf("%.*f", decimals, value)
}

func megabytes(n int) string { return fmt.Sprintf("%.0f MB", float64(n)/1e6) }

// code marks text as code, in Markdown.
func code(text string) string { return "`" + text + "`" }

// A verdict is a row of the last table: a result beside its target.
type verdict struct {
	what, result, target string
	met                  bool
}

var verdicts []verdict

// wantAtLeast records a speedup that should reach a target.
func wantAtLeast(what string, speedup, target float64) {
	verdicts = append(verdicts, verdict{
		what:   what,
		result: rounded(speedup) + "x",
		target: fmt.Sprintf("at least %vx", target),
		met:    speedup >= target,
	})
}

// wantMeanAtLeast records the mean speedup of a class of queries, which should reach a
// target. A mean can hide a slow query, so the one that gains least stands beside it, and
// the target is missed if that query is slower than ripgrep.
func wantMeanAtLeast(what string, class []comparison, target float64) {
	mean := meanSpeedup(class)
	slowest := slowestOf(class)
	verdicts = append(verdicts, verdict{
		what:   what,
		result: fmt.Sprintf("%sx; slowest %sx, for %s", rounded(mean), rounded(slowest.speedup()), slowest.query),
		target: fmt.Sprintf("at least %vx, and no query below 1x", target),
		met:    mean >= target && slowest.speedup() >= 1,
	})
}

// wantEachAtLeast records the least speedup of some queries, which should reach a target.
func wantEachAtLeast(what string, comparisons []comparison, target float64) {
	slowest := slowestOf(comparisons)
	verdicts = append(verdicts, verdict{
		what:   what,
		result: fmt.Sprintf("%sx, for %s", rounded(slowest.speedup()), slowest.query),
		target: fmt.Sprintf("at least %vx", target),
		met:    slowest.speedup() >= target,
	})
}

// wantAtMost records a cost that should stay within a target.
func wantAtMost(what string, cost, target float64, unit string) {
	verdicts = append(verdicts, verdict{
		what:   what,
		result: rounded(cost) + unit,
		target: fmt.Sprintf("at most %v%s", target, unit),
		met:    cost <= target,
	})
}

func printVerdicts() {
	printTableHead("Targets", "Measure", "Result", "Target", "")
	for _, v := range verdicts {
		word := "**missed**"
		if v.met {
			word = "met"
		}
		printRow(v.what, v.result, v.target, word)
	}
}
