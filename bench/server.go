package main

import (
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"runtime"
	"strconv"
	"time"

	"findls/internal/testkit"
)

// A server is a findls process with default settings.
type server struct {
	*testkit.Client
	process *exec.Cmd
}

// startServer opens a folder, or none, with UTF-8 positions as ripgrep has.
func startServer(folder string) *server {
	process := exec.Command(*findlsPath, "serve")
	process.Stderr = os.Stderr
	s := &server{testkit.New(must(process.StdoutPipe()), must(process.StdinPipe())), process}
	check(process.Start())
	params := testkit.Object{"capabilities": testkit.Object{"general": testkit.Object{"positionEncodings": []string{"utf-8"}}}}
	if folder != "" {
		params["rootUri"] = testkit.URI(folder)
	}
	check(s.Call("initialize", params, nil))
	s.Notify("initialized", testkit.Object{})
	return s
}

func (s *server) stop() {
	check(s.Call("shutdown", nil, nil))
	s.Notify("exit", nil)
	check(s.process.Wait())
}

// time measures a request from sending it to the last byte of its answer.
func (s *server) time(method string, params any) (took time.Duration, result json.RawMessage) {
	runtime.GC() // so that this process does not collect while the server works
	started := time.Now()
	answer := must(s.Answer(s.Start(method, params)))
	return answer.Arrived.Sub(started), answer.Result
}

func (s *server) find(q query) (took time.Duration, result json.RawMessage) {
	return s.time("findls/find", testkit.Object{"query": q, "previews": true, "limit": 0})
}

func (s *server) finding(q query) func() time.Duration {
	return func() time.Duration {
		took, _ := s.find(q)
		return took
	}
}

// peakMemory returns the most that the process has had resident, in MiB.
func (s *server) peakMemory() float64 {
	status := must(os.ReadFile(fmt.Sprintf("/proc/%d/status", s.process.Process.Pid)))
	return must(strconv.ParseFloat(string(regexp.MustCompile(`VmHWM:\s*(\d+)`).FindSubmatch(status)[1]), 64)) / 1024
}
