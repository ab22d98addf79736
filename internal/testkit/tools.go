package testkit

import (
	"cmp"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"findls/internal/process"
)

// Tool returns the path of a program that the test cannot do without.
func Tool(t testing.TB, name string) string {
	t.Helper()
	path, err := exec.LookPath(name)
	if err != nil {
		SkipUnderWine(t, "it cannot run the host's "+name)
		Missing(t, name)
	}
	return path
}

// Missing skips a test because something that it needs is not installed. In CI it
// fails the test instead.
func Missing(t testing.TB, what string) {
	t.Helper()
	if os.Getenv("CI") != "" {
		t.Fatalf("this test needs %s", what)
	}
	t.Skipf("this test needs %s", what)
}

// SkipUnderWine skips a test for something that Windows does and Wine does not.
func SkipUnderWine(t testing.TB, gap string) {
	t.Helper()
	if process.IsUnderWine() {
		t.Skip("a gap in Wine: " + gap)
	}
}

// RetryUnderWine makes a change to files that findls may be reading. On Windows an oplock tells findls
// to close the file. Wine has no oplocks, so there the change is tried again until the read is over.
func RetryUnderWine(change func() error) error {
	err := change()
	for began := time.Now(); err != nil && process.IsUnderWine() && time.Since(began) < 10*time.Second; {
		err = change()
	}
	return err
}

// RemoveAll is os.RemoveAll, but waits until the name is gone. In Wine that is when findls has closed it.
func RemoveAll(name string) error {
	return RetryUnderWine(func() error {
		err := os.RemoveAll(name)
		if _, statErr := os.Lstat(name); statErr == nil {
			return cmp.Or(err, os.ErrExist)
		}
		return nil
	})
}

// Rounds returns how many rounds a random test is to run. Under Wine a process or a file takes
// many times as long to open, so there it is a quarter of the usual number.
func Rounds(usual int) int {
	if process.IsUnderWine() {
		return (usual + 3) / 4
	}
	return usual
}

// Symlink makes a symbolic link.
func Symlink(t testing.TB, target, name string) {
	t.Helper()
	SkipUnderWine(t, "it makes no symbolic links")
	if err := os.Symlink(filepath.FromSlash(target), name); err != nil {
		t.Fatal(err)
	}
}

// GoRoot returns Go's root folder, whose source serves as a large sample.
func GoRoot(t testing.TB) string {
	t.Helper()
	if given := os.Getenv("FINDLS_GOROOT"); given != "" {
		return given
	}
	out, err := exec.Command("go", "env", "GOROOT").Output()
	if err != nil {
		t.Fatal(err)
	}
	return strings.TrimSpace(string(out))
}

// NoSuchFile is how this system words that a file is missing.
var NoSuchFile = strings.TrimSuffix(syscall.ENOENT.Error(), ".")
