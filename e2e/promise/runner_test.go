//go:build linux

package promise

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	"findls/internal/testkit"
)

type object = map[string]any

// A runner carries out the steps of one transcript.
type runner struct {
	t           *testing.T
	root        string // the tree
	version     string // of the findls under test
	environment []string

	clientProcess *exec.Cmd // stands in for an editor, for the server to watch
	reapClient    func()
	server        *exec.Cmd
	serverInput   io.Closer
	client        *testkit.Client
}

func newRunner(t *testing.T, program string) *runner {
	folder, err := filepath.EvalSymlinks(t.TempDir())
	check(t, err)
	r := &runner{t: t, root: filepath.Join(folder, "tree")}
	// Nothing of the user's comes through, such as NO_COLOR or git's settings.
	r.environment = []string{
		"PATH=" + filepath.Dir(program) + ":" + os.Getenv("PATH"),
		"HOME=" + filepath.Join(r.root, "..", "home"),
		"GIT_CONFIG_NOSYSTEM=1", "LC_ALL=C", "TERM=xterm",
	}
	check(t, os.Mkdir(r.root, 0o755))
	script, err := os.ReadFile("testdata/tree.sh")
	check(t, err)
	if output, err := r.shell(string(script)).CombinedOutput(); err != nil {
		t.Fatalf("tree.sh: %v\n%s", err, output)
	}

	version, err := exec.Command(program, "--version").Output()
	check(t, err)
	r.version = strings.TrimSpace(strings.TrimPrefix(string(version), "findls"))

	r.clientProcess = exec.CommandContext(t.Context(), "sleep", "3600")
	check(t, r.clientProcess.Start())
	r.reapClient = sync.OnceFunc(func() { _ = r.clientProcess.Wait() })
	t.Cleanup(r.reapClient)
	return r
}

// endClient kills the client's process, but does not reap it yet. A server ignores
// a process that it cannot see at all, and it may not have looked so far. Only a
// server that has to poll, on an old kernel, waits for the reaping.
func (r *runner) endClient() error {
	time.AfterFunc(2*time.Second, r.reapClient)
	return r.clientProcess.Process.Kill()
}

// shell returns a command that runs in the tree, and is killed when the test ends.
func (r *runner) shell(script string) *exec.Cmd {
	command := exec.CommandContext(r.t.Context(), "sh", "-c", script)
	command.Dir = r.root
	command.Env = r.environment
	return command
}

// run carries out a step. It returns nil if that kind of step has no answer.
func (r *runner) run(step string) (answer object, err error) {
	step = strings.NewReplacer("$ROOT", r.root, "$CLIENT", strconv.Itoa(r.clientProcess.Process.Pid)).Replace(step)
	verb, rest, _ := strings.Cut(step, " ")
	switch verb {
	case "$":
		return r.runCommand(rest)
	case "start":
		return nil, r.startServer(rest)
	case "needs":
		testkit.Tool(r.t, rest)
		return nil, nil
	case "end-client":
		return nil, r.endClient()
	}
	if r.server == nil {
		return nil, errors.New("no server has been started")
	}
	return r.runOnServer(verb, rest)
}

func (r *runner) runOnServer(verb, rest string) (answer object, err error) {
	method, argument, _ := strings.Cut(rest, " ")
	switch verb {
	case "call", "cancel", "notify":
		return r.send(verb, method, argument)
	case "send":
		r.client.WriteFrame([]byte(rest))
		return nil, nil
	case "await":
		message, err := r.client.Await(func(m testkit.Message) bool {
			return m.Method == method && strings.Contains(string(m.Params), argument)
		})
		return object{"params": message.Params}, err
	case "indexed":
		_, err := r.client.UntilIndexed()
		return nil, err
	case "close":
		return nil, r.serverInput.Close()
	case "wait":
		timeout := time.AfterFunc(time.Minute, func() { _ = r.server.Process.Kill() })
		defer timeout.Stop()
		_ = r.server.Wait() // the exit code tells how it went
		return object{"code": r.server.ProcessState.ExitCode()}, nil
	}
	return nil, fmt.Errorf("there is no step %q", verb)
}

func (r *runner) runCommand(script string) (object, error) {
	var stdout, stderr strings.Builder
	command := r.shell(script)
	command.Stdout = &stdout
	command.Stderr = &stderr
	if err := command.Run(); command.ProcessState == nil {
		return nil, err
	}
	return object{"code": command.ProcessState.ExitCode(), "stdout": outputLines(stdout.String()), "stderr": outputLines(stderr.String())}, nil
}

// outputLines splits output into lines, which keep their line breaks. A line of
// JSON stays JSON, so that it may gain fields as any answer may.
func outputLines(output string) []any {
	lines := []any{}
	for line := range strings.Lines(output) {
		if strings.HasPrefix(line, "{") && strings.HasSuffix(line, "}\n") && json.Valid([]byte(line)) {
			lines = append(lines, json.RawMessage(line))
		} else {
			lines = append(lines, line)
		}
	}
	return lines
}

func (r *runner) startServer(script string) error {
	server := r.shell("exec " + script)
	input, err := server.StdinPipe()
	if err != nil {
		return err
	}
	output, err := server.StdoutPipe()
	if err != nil {
		return err
	}
	if err := server.Start(); err != nil {
		return err
	}
	r.t.Cleanup(func() { _ = server.Wait() })
	r.server = server
	r.serverInput = input
	r.client = testkit.New(output, input)
	return nil
}

func (r *runner) send(verb, method, paramsJSON string) (object, error) {
	var params any
	if paramsJSON != "" {
		if err := json.Unmarshal([]byte(paramsJSON), &params); err != nil {
			return nil, err
		}
	}
	if verb == "notify" {
		r.client.Notify(method, params)
		return nil, nil
	}
	id := r.client.Start(method, params)
	if verb == "cancel" {
		r.client.Notify("$/cancelRequest", object{"id": id})
	}
	response, err := r.client.Answer(id)
	if refusal, ok := errors.AsType[*testkit.Error](err); ok {
		return object{"error": object{"code": refusal.Code, "message": refusal.Message}}, nil
	}
	if err != nil {
		return nil, err
	}
	answer := object{"result": response.Result}
	if fields, ok := params.(object); ok && fields["partialResultToken"] != nil {
		answer["streamed"], err = r.streamedFiles(fields["partialResultToken"])
	}
	return answer, err
}

// streamedFiles returns the files that came under a token. The server may cut a
// file into pieces where it likes, so the pieces are joined.
func (r *runner) streamedFiles(token any) ([]object, error) {
	files := []object{}
	for _, message := range r.client.Take("$/progress") {
		var progress struct {
			Token any
			Value struct{ Files []object }
		}
		if err := json.Unmarshal(message.Params, &progress); err != nil {
			return nil, err
		}
		if progress.Token != token {
			continue
		}
		for _, piece := range progress.Value.Files {
			if len(files) == 0 || files[len(files)-1]["uri"] != piece["uri"] {
				files = append(files, piece)
				continue
			}
			file := files[len(files)-1]
			file["count"] = file["count"].(float64) + piece["count"].(float64)
			file["matches"] = append(file["matches"].([]any), piece["matches"].([]any)...)
		}
	}
	return files, nil
}
