package main

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"time"
)

// table prints the head of a Markdown table, so that output can go into the docs as it is.
func table(title string, columns ...string) {
	fmt.Printf("\n### %s\n\n| %s |\n|%s\n", title, strings.Join(columns, " | "), strings.Repeat("---|", len(columns)))
}

func row(cells ...any) {
	for _, cell := range cells {
		switch value := cell.(type) {
		case time.Duration:
			cell = figure(value.Seconds()*1000) + " ms"
		case float64:
			cell = figure(value)
		}
		fmt.Printf("| %s ", strings.ReplaceAll(fmt.Sprint(cell), "|", `\|`))
	}
	fmt.Println("|")
}

// figure gives three digits, and no exponent.
func figure(value float64) string {
	return fmt.Sprintf("%.*f", min(4, max(0, 2-int(math.Floor(math.Log10(max(value, 1e-4)))))), value)
}

func code(text string) string { return "`" + text + "`" }

var targets [][]any

func atLeast(what string, measured, target float64) {
	record(what, measured, fmt.Sprint("at least ", target), "x", measured >= target)
}

func atMost(what string, measured, target float64, unit string) {
	record(what, measured, fmt.Sprint("at most ", target), unit, measured <= target)
}

func record(what string, measured float64, target, unit string, met bool) {
	targets = append(targets, []any{what, figure(measured) + unit, target + unit, map[bool]string{true: "met", false: "**missed**"}[met]})
}

func printTargets() {
	table("Targets", "Measure", "Result", "Target", "")
	for _, target := range targets {
		row(target...)
	}
}

func ratio(a, b time.Duration) float64 { return a.Seconds() / b.Seconds() }

func percentile(times []time.Duration, percent int) time.Duration {
	return slices.Sorted(slices.Values(times))[(len(times)*percent+99)/100-1]
}

func median(times []time.Duration) time.Duration { return percentile(times, 50) }

func geometricMean(values []float64) float64 {
	sum := 0.0
	for _, value := range values {
		sum += math.Log(value)
	}
	return math.Exp(sum / float64(len(values)))
}

// race runs the contenders in turn, many times, and returns the median time of each.
func race(rounds int, contenders ...func() time.Duration) (medians []time.Duration) {
	times := make([][]time.Duration, len(contenders))
	for range rounds {
		for i, contender := range contenders {
			times[i] = append(times[i], contender())
		}
	}
	for _, t := range times {
		medians = append(medians, median(t))
	}
	return medians
}

func timed(work func()) func() time.Duration {
	return func() time.Duration {
		started := time.Now()
		work()
		return time.Since(started)
	}
}
