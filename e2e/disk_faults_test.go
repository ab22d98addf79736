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

// What these tests make must be open to another user.
func init() {
	if os.Getuid() == 0 {
		unix.Umask(0o022)
		os.Setenv("TMPDIR", "/tmp")
	}
}

// unprivileged returns a server for which permissions count.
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
	text, files := strings.Repeat("filler line\n", 60_000)+"hit\n", map[string]string{}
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
		var vandal sync.WaitGroup
		vandal.Go(func() {
			for name := range files {
				name = filepath.Join(root, name)
				must(faults[round%len(faults)](name))
				must(errors.Join(os.RemoveAll(name), os.WriteFile(name, []byte(text), 0o644)))
			}
		})
		for range 10 {
			for _, file := range s.find("hit").Files {
				if len(file.Matches) != 1 || file.Matches[0].Range != testkit.Span(60_000, 0, 60_000, 3) {
					t.Fatalf("got %v", file)
				}
			}
		}
		vandal.Wait()
		s.expect("hit", len(files), "")
	}
}

func TestAFolderDeletedAndRestored(t *testing.T) {
	root := tree(t, map[string]string{"work/a": "hit"}) + "/work"
	s := launch(t, exec.Command(binary)).initialize(root)
	s.expect("hit", 1, "")
	must(os.RemoveAll(root))
	s.expect("hit", 0, "no such file")
	must(errors.Join(os.Mkdir(root, 0o755), os.WriteFile(root+"/b", []byte("hit hit"), 0o644)))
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
	if probe.SysProcAttr = command.SysProcAttr; probe.Run() != nil {
		testkit.Missing(t, "a user namespace")
	}
	s := launch(t, command).initialize(root)
	s.expect("hit", 2, "")
	for i := range 5 {
		must(errors.Join(os.Mkdir(fmt.Sprint(root, "/new", i), 0o755), os.WriteFile(fmt.Sprint(root, "/new", i, "/x"), []byte("hit"), 0o644)))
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
	must(unix.Prlimit(s.process.Process.Pid, unix.RLIMIT_NOFILE, nil, &normal))
	must(unix.Prlimit(s.process.Process.Pid, unix.RLIMIT_NOFILE, &unix.Rlimit{Cur: 3, Max: normal.Max}, nil))
	must(os.WriteFile(root+"/d/b", []byte("hit"), 0o644))
	s.expect("hit", 0, "too many open files")
	must(unix.Prlimit(s.process.Process.Pid, unix.RLIMIT_NOFILE, &normal, nil))
	s.expect("hit", 2, "")
}
