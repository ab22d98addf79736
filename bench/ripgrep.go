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
	"time"

	"findls/internal/testkit"
)

// A query is that of findls/find.
type query struct {
	Pattern string   `json:"pattern"`
	Regex   bool     `json:"regex,omitempty"`
	Case    string   `json:"case,omitempty"`
	Within  []string `json:"within,omitempty"`
}

func (q query) String() string {
	if q.Case != "" {
		return code(q.Pattern) + " ignoring case"
	}
	return code(q.Pattern)
}

// runPeer runs a program that exits with 1 when it finds nothing.
func runPeer(out io.Writer, program string, args ...string) {
	command := exec.Command(program, args...)
	command.Stdout = out
	if err := command.Run(); err != nil && (!errors.As(err, new(*exec.ExitError)) || command.ProcessState.ExitCode() != 1) {
		fail("%s %q: %v", program, args, err)
	}
}

func (q query) ripgrepArgs(path string, more ...string) []string {
	args := append([]string{"--no-config", "--no-require-git", "--hidden", "-n", "--column", "-e", q.Pattern, path}, more...)
	if !q.Regex {
		args = append(args, "-F")
	}
	if q.Case != "" {
		args = append(args, "-i")
	}
	return args
}

func timeRipgrep(q query, path string) time.Duration {
	return timed(func() { runPeer(io.Discard, *rgPath, q.ripgrepArgs(path)...) })()
}

// agree ends the run unless an answer has exactly ripgrep's ranges, and returns
// their number. Files that findls says it decoded by a guess are left out, as
// ripgrep reads them as bytes.
func agree(q query, path string, answer json.RawMessage) int {
	var result testkit.FindResult
	check(json.Unmarshal(answer, &result))
	guessed := map[string]bool{}
	for _, notice := range result.Notices {
		guessed[must(url.Parse(notice.URI)).Path] = notice.Kind == "encoding"
	}
	var got, want []string
	for _, file := range result.Files {
		name := must(url.Parse(file.URI)).Path
		for i := 0; i < len(file.Matches) && !guessed[name]; i++ {
			got = append(got, fmt.Sprint(name, " ", file.Matches[i].Range))
		}
	}
	var out bytes.Buffer
	runPeer(&out, *rgPath, q.ripgrepArgs(path, "--json")...)
	for line := range bytes.Lines(out.Bytes()) {
		var event struct {
			Data struct {
				Path       struct{ Text string }
				Line       int `json:"line_number"`
				Submatches []struct{ Start, End int }
			}
		}
		check(json.Unmarshal(line, &event))
		for _, m := range event.Data.Submatches {
			if d := event.Data; !guessed[d.Path.Text] {
				want = append(want, fmt.Sprint(d.Path.Text, " ", testkit.Span(d.Line-1, m.Start, d.Line-1, m.End)))
			}
		}
	}
	slices.Sort(got)
	slices.Sort(want)
	if !slices.Equal(got, want) {
		same := 0
		for same < min(len(got), len(want)) && got[same] == want[same] {
			same++
		}
		fail("%s: findls has %d matches and ripgrep %d; they part at %q and %q", q, len(got), len(want), append(got, "")[same], append(want, "")[same])
	}
	return result.Count
}
