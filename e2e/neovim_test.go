package e2e

import (
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	"findls/internal/testkit"
)

// inNeovim runs a Lua test in a headless Neovim, in an empty folder, with findls on the PATH.
func inNeovim(t *testing.T, script string) {
	nvim := testkit.Tool(t, "nvim")
	script, err := filepath.Abs(script)
	must(err)
	limit := 4 * time.Minute
	if steps, err := strconv.Atoi(os.Getenv("FINDLS_SOAK_STEPS")); err == nil {
		limit += time.Duration(steps) * time.Second
	}
	ctx, cancel := context.WithTimeout(t.Context(), limit)
	defer cancel()
	command := exec.CommandContext(ctx, nvim, "--headless", "-u", "NONE", "-i", "NONE", "-n", "-c",
		`lua local ok, err = xpcall(dofile, debug.traceback, vim.env.SCRIPT); io.stdout:write(ok and "passed" or err); vim.cmd(ok and "qall!" or "cquit")`)
	command.Dir = tree(t, nil)
	command.Env = append(os.Environ(), "SCRIPT="+script, "PATH="+filepath.Dir(binary)+string(os.PathListSeparator)+os.Getenv("PATH"))
	if got := run(t, command); got.code != 0 || !strings.HasSuffix(got.stdout, "passed") {
		t.Fatalf("exit code %d\n%s\n%s", got.code, got.stdout, got.stderr)
	}
}

func TestNeovimsOwnClient(t *testing.T) { inNeovim(t, "bare_client.lua") }

func TestNeovimPlugin(t *testing.T) {
	scripts, err := filepath.Glob("../nvim/test/*_test.lua")
	if err != nil || len(scripts) == 0 {
		t.Fatalf("there are no tests: %v", err)
	}
	for _, script := range scripts {
		t.Run(filepath.Base(script), func(t *testing.T) { inNeovim(t, script) })
	}
}
