//go:build unix

package scripttest

import (
	"fmt"
	"io"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"
	"syscall"
	"time"

	"github.com/creack/pty"
	"github.com/rogpeppe/go-internal/testscript"
	"golang.org/x/sys/unix"
)

func init() {
	commands["terminal"] = terminal
	// A program inherits an ignored signal, but not a caught one.
	for _, inherited := range []os.Signal{syscall.SIGINT, syscall.SIGHUP} {
		if len(os.Args) > 1 && strings.HasPrefix(os.Args[1], "-test.") && signal.Ignored(inherited) {
			signal.Notify(make(chan os.Signal, 1), inherited)
		}
	}
}

// A session is a shell command that runs on a pseudo-terminal.
type session struct {
	cmd      *exec.Cmd
	keyboard *os.File
	drained  chan struct{}

	mu     sync.Mutex
	screen []byte
}

var sessions sync.Map // by script

// terminal drives a session:
//
//	terminal start COMMAND
//	terminal shows REGEXP    waits until it is on the screen
//	terminal writing FOLDER  waits until a private temporary file has bytes
//	terminal type LINE
//	terminal signal NAME
//	terminal ends STATE      waits for the end, and prints the screen
func terminal(ts *testscript.TestScript, _ bool, args []string) {
	if args[0] == "start" {
		sessions.Store(ts, startSession(ts, args[1]))
		return
	}
	value, _ := sessions.Load(ts)
	s := value.(*session)
	switch args[0] {
	case "shows":
		s.await(ts, func() bool { return regexp.MustCompile(args[1]).MatchString(s.String()) })
	case "writing":
		s.await(ts, func() bool { return s.isWriting(ts, args[1]) })
	case "type":
		_, err := s.keyboard.WriteString(args[1] + "\n")
		ts.Check(err)
	case "signal":
		ts.Check(s.cmd.Process.Signal(unix.SignalNum(args[1])))
	case "ends":
		deadline := time.AfterFunc(time.Minute, func() { _ = s.cmd.Process.Kill() })
		defer deadline.Stop()
		_ = s.cmd.Wait()
		<-s.drained
		if _, _ = io.WriteString(ts.Stdout(), s.String()); s.cmd.ProcessState.String() != args[1] {
			ts.Fatalf("ended with %v", s.cmd.ProcessState)
		}
	default:
		ts.Fatalf("unknown step %q", args[0])
	}
}

func startSession(ts *testscript.TestScript, command string) *session {
	s := &session{cmd: exec.Command("sh", "-c", command), drained: make(chan struct{})}
	s.cmd.Dir, s.cmd.Env = ts.MkAbs("."), []string{"PATH=" + ts.Getenv("PATH"), "GORACE=" + ts.Getenv("GORACE")}
	var err error
	s.keyboard, err = pty.StartWithSize(s.cmd, &pty.Winsize{Rows: 24, Cols: 80})
	ts.Check(err)
	ts.Defer(func() {
		_ = s.cmd.Process.Kill()
		_ = s.keyboard.Close()
	})
	go func() {
		_, _ = io.Copy(s, s.keyboard) // Linux ends it with an error
		close(s.drained)
	}()
	return s
}

func (s *session) isWriting(ts *testscript.TestScript, folder string) bool {
	names, err := filepath.Glob(filepath.Join(ts.MkAbs(folder), ".gcz-*"))
	ts.Check(err)
	names = append(names, s.unnamedFiles(ts, folder)...)
	if len(names) == 0 {
		return false
	}
	info, err := os.Stat(names[0])
	if ts.Check(err); info.Mode().Perm() != 0o600 {
		ts.Fatalf("the temporary file has mode %v", info.Mode())
	}
	return info.Size() > 0
}

// unnamedFiles returns paths to the command's files in a folder that have no name. Linux shows them as FOLDER/#INODE.
func (s *session) unnamedFiles(ts *testscript.TestScript, folder string) []string {
	folder, err := filepath.EvalSymlinks(ts.MkAbs(folder))
	ts.Check(err)
	open, err := filepath.Glob(fmt.Sprintf("/proc/%d/fd/*", s.cmd.Process.Pid))
	ts.Check(err)
	return slices.DeleteFunc(open, func(link string) bool {
		file, _ := os.Readlink(link) // it may have been closed since
		return !strings.HasPrefix(file, folder+"/#")
	})
}

func (s *session) await(ts *testscript.TestScript, done func() bool) {
	for deadline := time.Now().Add(time.Minute); !done(); time.Sleep(2 * time.Millisecond) {
		if time.Now().After(deadline) {
			ts.Fatalf("gave up waiting; the screen has %q", s)
		}
	}
}

func (s *session) Write(p []byte) (int, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.screen = append(s.screen, p...)
	return len(p), nil
}

func (s *session) String() string {
	s.mu.Lock()
	defer s.mu.Unlock()
	return strings.ToValidUTF8(strings.ReplaceAll(string(s.screen), "\r\n", "\n"), "?")
}
