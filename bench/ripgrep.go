package main

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/url"
	"os/exec"
	"slices"

	"findls/internal/testkit"
)

// runSearchProgram runs ripgrep or findls find. Their exit code 1 is no failure: it says
// that nothing was found.
func runSearchProgram(out io.Writer, program string, args ...string) {
	command := exec.Command(program, args...)
	command.Stdout = out
	err := command.Run()
	if exit, ok := errors.AsType[*exec.ExitError](err); ok && exit.ExitCode() == 1 {
		return
	}
	if err != nil {
		fail("%s %q: %v", program, args, err)
	}
}

// ripgrepArgs returns the arguments with which ripgrep searches the same files as findls.
func ripgrepArgs(q query, path string, more ...string) []string {
	args := []string{"--no-config", "--no-require-git", "--hidden", "-n", "--column", "-e", q.Pattern, path}
	args = append(args, more...)
	if !q.Regex {
		args = append(args, "-F")
	}
	if q.Case != "" {
		args = append(args, "-i")
	}
	if q.WholeWord {
		args = append(args, "-w")
	}
	return args
}

// ripgrepTrial times ripgrep from its start to its exit.
func ripgrepTrial(q query, path string) trial {
	return timed(func() { runSearchProgram(io.Discard, *rgPath, ripgrepArgs(q, path)...) })
}

// checkAgainstRipgrep ends the run unless an answer has exactly ripgrep's ranges. It
// returns the answer's count. Files whose encoding findls says it guessed are not
// compared, because ripgrep reads them as bytes.
func checkAgainstRipgrep(q query, path string, answer json.RawMessage) (count int) {
	result, guessed := decodeAnswer(answer)
	got := findlsRanges(result, guessed)
	want := ripgrepRanges(q, path, guessed)
	if !slices.Equal(got, want) {
		ours, theirs := firstDifference(got, want)
		fail("%s: findls has %d matches and ripgrep %d; they part at %q and %q", q, len(got), len(want), ours, theirs)
	}
	return result.Count
}

func pathOf(uri string) string { return must(url.Parse(uri)).Path }

// findlsRanges returns the path and range of each match, sorted, but for the files to skip.
func findlsRanges(result testkit.FindResult, skip map[string]bool) (ranges []string) {
	for _, file := range result.Files {
		name := pathOf(file.URI)
		if skip[name] {
			continue
		}
		for _, match := range file.Matches {
			ranges = append(ranges, fmt.Sprint(name, " ", match.Range))
		}
	}
	slices.Sort(ranges)
	return ranges
}

// ripgrepRanges runs ripgrep, and returns its matches in the form of findlsRanges.
func ripgrepRanges(q query, path string, skip map[string]bool) (ranges []string) {
	var out bytes.Buffer
	runSearchProgram(&out, *rgPath, ripgrepArgs(q, path, "--json")...)
	for eventJSON := range bytes.Lines(out.Bytes()) {
		var event struct {
			Data struct {
				Path       struct{ Text string }
				Line       int `json:"line_number"`
				Submatches []struct{ Start, End int }
			}
		}
		check(json.Unmarshal(eventJSON, &event))
		name := event.Data.Path.Text
		if skip[name] {
			continue
		}
		line := event.Data.Line - 1
		for _, match := range event.Data.Submatches {
			ranges = append(ranges, fmt.Sprint(name, " ", testkit.Span(line, match.Start, line, match.End)))
		}
	}
	slices.Sort(ranges)
	return ranges
}

// firstDifference returns the first elements in which two lists differ. A list that has
// ended gives "".
func firstDifference(a, b []string) (inA, inB string) {
	same := 0
	for same < min(len(a), len(b)) && a[same] == b[same] {
		same++
	}
	if same < len(a) {
		inA = a[same]
	}
	if same < len(b) {
		inB = b[same]
	}
	return inA, inB
}

// decodeAnswer returns an answer, and the paths of the files whose encoding findls guessed.
func decodeAnswer(answer json.RawMessage) (testkit.FindResult, map[string]bool) {
	var result testkit.FindResult
	check(json.Unmarshal(answer, &result))
	guessed := map[string]bool{}
	for _, notice := range result.Notices {
		guessed[pathOf(notice.URI)] = notice.Kind == "encoding"
	}
	return result, guessed
}
