// Package need finds the outside tools that tests use.
package need

import (
	"os"
	"os/exec"
	"testing"
)

// Tool returns the path of a program. If there is none the test is skipped, or
// in CI failed.
func Tool(t testing.TB, name string) string {
	t.Helper()
	path, err := exec.LookPath(name)
	switch {
	case err == nil:
	case os.Getenv("CI") != "":
		t.Fatalf("%s is not installed", name)
	default:
		t.Skipf("%s is not installed", name)
	}
	return path
}
