//go:build linux

package promise

import (
	"encoding/json"
	"path/filepath"
	"strings"
	"testing"
)

// A transcript is a file of steps, one a line. It runs in a new copy of the tree
// that testdata/tree.sh makes. These are the steps:
//
//	$ COMMAND             runs a shell command
//	start COMMAND         starts a server with a shell command
//	call METHOD JSON      sends a request. The JSON is optional, here and below
//	cancel METHOD JSON    sends a request, and cancels it at once
//	notify METHOD JSON    sends a notification
//	send TEXT             sends any text as a message
//	await METHOD TEXT     waits for a message from the server whose params have the text
//	indexed               waits until the server has indexed its files
//	close                 closes the server's input
//	end-client            ends the process whose ID $CLIENT stands for
//	wait                  waits until the server ends
//	needs PROGRAM         skips the rest if the program is not installed
//
// A step that has an answer is followed by its record: "= " and the answer as
// JSON. In steps and records alike, $ROOT stands for the path of the tree. A line
// that starts with # is a comment.
const recordPrefix = "= "

func TestTranscripts(t *testing.T) {
	program := install(t)
	paths, err := filepath.Glob("testdata/transcripts/*.txt")
	if len(paths) == 0 {
		t.Fatalf("there are no transcripts: %v", err)
	}
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			t.Parallel()
			replay(t, path, newRunner(t, program))
		})
	}
}

// replay runs the steps of a transcript, and compares each answer with its record.
func replay(t *testing.T, path string, r *runner) {
	lines := readLines(t, path)
	var renewed []string
	for i := 0; i < len(lines); i++ {
		step, lineNumber := lines[i], i+1
		renewed = append(renewed, step)
		if step == "" || step[0] == '#' {
			continue
		}
		answer, err := r.run(step)
		if err != nil {
			t.Fatalf("%s:%d: %s\n%v", path, lineNumber, step, err)
		}
		if answer == nil {
			continue
		}
		got := r.normalize(answer)
		renewed = append(renewed, recordPrefix+encode(got))
		if i+1 == len(lines) || !strings.HasPrefix(lines[i+1], recordPrefix) {
			t.Logf("%s:%d: this step has no record until the next release", path, lineNumber)
			continue
		}
		i++
		var recorded any
		check(t, json.Unmarshal([]byte(strings.TrimPrefix(lines[i], recordPrefix)), &recorded))
		if found := difference("answer", recorded, got); found != "" {
			t.Errorf("%s:%d: %s\n%s", path, lineNumber, step, found)
		}
	}
	store(t, path, renewed)
}
