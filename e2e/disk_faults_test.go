//go:build linux

package e2e

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"syscall"
	"testing"

	"golang.org/x/sys/unix"

	"findls/internal/testkit"
)

// Under root, these tests run the server as another user, who must be able to read their files.
func init() {
	if os.Getuid() == 0 {
		unix.Umask(0o022)
		os.Setenv("TMPDIR", "/tmp")
	}
}

// unprivileged returns the command of a server that does not run as root, which could read any file.
func unprivileged(root string) *exec.Cmd {
	command := exec.Command(binary)
	if os.Getuid() == 0 {
		const nobody = 65534
		must(os.Chmod(filepath.Dir(root), 0o755))
		command.SysProcAttr = &syscall.SysProcAttr{Credential: &syscall.Credential{Uid: nobody, Gid: nobody}}
	}
	return command
}

func TestUnreadableFilesAreNamed(t *testing.T) {
	root := tree(t, map[string]string{"a": "hit", "secret": "hit", "folder/b": "hit"})
	s := launch(t, unprivileged(root)).initialize(root)
	for _, name := range []string{"secret", "folder"} {
		_, err := s.UntilIndexed()
		s.check(err)
		must(os.Chmod(filepath.Join(root, name), 0))
		s.expect("hit", 2, name+" was skipped: permission denied")
		must(os.Chmod(filepath.Join(root, name), 0o755))
		s.expect("hit", 3, "")
	}
}

func TestFilesThatChangeUnderASearch(t *testing.T) {
	text := strings.Repeat("filler line\n", 60_000) + "hit\n"
	files := map[string]string{}
	for i := range 8 {
		files[fmt.Sprint(i)] = text
	}
	root := tree(t, files)
	s := launch(t, unprivileged(root)).initialize(root)
	faults := []func(name string) error{
		func(name string) error { return os.Truncate(name, 1000) },
		func(name string) error { return os.Chmod(name, 0) },
		os.Remove,
		func(name string) error { return errors.Join(os.Remove(name), unix.Mkfifo(name, 0o644)) },
		func(name string) error { return errors.Join(os.Remove(name), os.Mkdir(name, 0o755)) },
	}
	for round := range 10 {
		_, err := s.UntilIndexed()
		s.check(err)
		var writer sync.WaitGroup
		writer.Go(func() {
			for name := range files {
				name = filepath.Join(root, name)
				fault := faults[round%len(faults)]
				must(fault(name))
				must(os.RemoveAll(name))
				must(os.WriteFile(name, []byte(text), 0o644))
			}
		})
		for range 10 {
			for _, file := range s.find("hit").Files {
				if len(file.Matches) != 1 || file.Matches[0].Range != testkit.Span(60_000, 0, 60_000, 3) {
					t.Fatalf("got %v", file)
				}
			}
		}
		writer.Wait()
		s.expect("hit", len(files), "")
	}
}

func TestAFolderDeletedAndRestored(t *testing.T) {
	root := tree(t, map[string]string{"work/a": "hit"}) + "/work"
	s := launch(t, exec.Command(binary)).initialize(root)
	s.expect("hit", 1, "")
	must(os.RemoveAll(root))
	s.expect("hit", 0, "no such file")
	must(os.Mkdir(root, 0o755))
	must(os.WriteFile(root+"/b", []byte("hit hit"), 0o644))
	s.expect("hit", 2, "")
}

// In a user namespace of its own, the server can be given few watches without touching anyone else's.
func TestRunningOutOfWatches(t *testing.T) {
	root := tree(t, map[string]string{"a/1": "hit", "b/2": "hit"})
	command := exec.Command("sh", "-c", `echo 5 > /proc/sys/user/max_inotify_watches && exec "$0"`, binary)
	command.SysProcAttr = &syscall.SysProcAttr{
		Cloneflags:  syscall.CLONE_NEWUSER,
		UidMappings: []syscall.SysProcIDMap{{HostID: os.Getuid(), Size: 1}},
		GidMappings: []syscall.SysProcIDMap{{HostID: os.Getgid(), Size: 1}},
	}
	probe := exec.Command("test", "-w", "/proc/sys/user/max_inotify_watches")
	probe.SysProcAttr = command.SysProcAttr
	if probe.Run() != nil {
		testkit.Missing(t, "a user namespace")
	}
	s := launch(t, command).initialize(root)
	s.expect("hit", 2, "")
	for i := range 5 {
		folder := fmt.Sprint(root, "/new", i)
		must(os.Mkdir(folder, 0o755))
		must(os.WriteFile(folder+"/x", []byte("hit"), 0o644))
		s.expect("hit", 3+i, "")
	}
	s.await("window/showMessage", "run out of file watches")
	if status, err := s.UntilIndexed(); status.Watch != "polling" {
		t.Fatalf("got %+v, %v", status, err)
	}
}

func TestRunningOutOfDescriptors(t *testing.T) {
	root := tree(t, map[string]string{"d/a": "hit"})
	s := launch(t, exec.Command(binary)).initialize(root)
	s.expect("hit", 1, "")
	var normal unix.Rlimit
	must(unix.Prlimit(s.pid, unix.RLIMIT_NOFILE, nil, &normal))
	must(unix.Prlimit(s.pid, unix.RLIMIT_NOFILE, &unix.Rlimit{Cur: 3, Max: normal.Max}, nil))
	must(os.WriteFile(root+"/d/b", []byte("hit"), 0o644))
	s.expect("hit", 0, "too many open files")
	must(unix.Prlimit(s.pid, unix.RLIMIT_NOFILE, &normal, nil))
	s.expect("hit", 2, "")
}
