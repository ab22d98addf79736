//go:build linux

// Package promise tests that what was released still works. A record is something
// that a release did: an answer to a request, the output of a command, or a name
// in an editor. The records are under testdata, and a record holds if today's
// findls does the same, or only adds to it.
//
// scripts/promise runs these tests, checks the Go API, and renews the records.
package promise

import (
	"flag"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

var (
	renew  = flag.Bool("renew", false, "where all records of a file hold, add to it what is new")
	source = flag.String("source", "../..", "the `folder` with the source of the findls to test")
	binary = flag.String("binary", "", "test this `program`, and do not build one from the source")
)

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func readLines(t *testing.T, path string) []string {
	t.Helper()
	text, err := os.ReadFile(path)
	check(t, err)
	return splitLines(string(text))
}

func splitLines(text string) []string {
	return strings.Split(strings.TrimSuffix(text, "\n"), "\n")
}

// store writes a file of records anew, if the run is to renew them and all of them held.
func store(t *testing.T, path string, lines []string) {
	t.Helper()
	if *renew && !t.Failed() {
		check(t, os.WriteFile(path, []byte(strings.Join(lines, "\n")+"\n"), 0o644))
	}
}

// install puts the findls to test into a new folder, and returns the program's path.
func install(t *testing.T) string {
	program := filepath.Join(t.TempDir(), "findls")
	if *binary != "" {
		given, err := filepath.Abs(*binary)
		check(t, err)
		check(t, os.Symlink(given, program))
		return program
	}
	dependOn(t, *source)
	build := exec.Command("go", "build", "-buildvcs=false", "-o", program, "./cmd/findls")
	build.Dir = *source
	build.Env = append(os.Environ(), "CGO_ENABLED=0")
	if output, err := build.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	return program
}

// dependOn lists a tree that another process will read. Without that, go test
// would report a cached pass after the tree has changed.
func dependOn(t *testing.T, folder string) {
	check(t, fs.WalkDir(os.DirFS(folder), ".", func(path string, entry fs.DirEntry, err error) error {
		if err != nil || path == "." || !entry.IsDir() {
			return err
		}
		if strings.HasPrefix(entry.Name(), ".") || entry.Name() == "node_modules" {
			return fs.SkipDir
		}
		return nil
	}))
}
