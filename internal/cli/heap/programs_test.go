//go:build linux && !race

package heap_test

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"sync"
	"syscall"
	"testing"
)

// Linux counts the peak of a parent in that of its child. So the tests, which hold large
// texts, start each program through a fresh copy of themselves, which finds this in its environment.
const peakFileVariable = "GCZ_TEST_PEAK_FILE"

var programs string // their directory

func TestMain(m *testing.M) {
	if path := os.Getenv(peakFileVariable); path != "" {
		os.Exit(launch(path, os.Args[1:]))
	}
	status := m.Run()
	_ = os.RemoveAll(programs)
	os.Exit(status)
}

// launch runs a command, writes its peak in KiB to a file, and returns its status.
func launch(peakFile string, args []string) int {
	cmd := exec.Command(args[0], args[1:]...) //nolint:noctx // it ends with the test's pipes
	cmd.Stdin, cmd.Stdout, cmd.Stderr = os.Stdin, os.Stdout, os.Stderr
	err := cmd.Run()
	if cmd.ProcessState != nil {
		usage, _ := cmd.ProcessState.SysUsage().(*syscall.Rusage)
		err = os.WriteFile(peakFile, fmt.Append(nil, usage.Maxrss), 0o600)
	}
	if err != nil {
		panic(err)
	}
	return cmd.ProcessState.ExitCode()
}

// build makes the real programs, since a test binary has more code and other start-up work.
var build = sync.OnceValue(func() (err error) {
	if programs, err = os.MkdirTemp("", "gcz"); err != nil {
		return err
	}
	//nolint:noctx // it serves all tests
	cmd := exec.Command("go", "build", "-buildvcs=false", "-ldflags=-s -w", "-o", programs, "../../../cmd/...")
	if out, err := cmd.CombinedOutput(); err != nil {
		return fmt.Errorf("%w: %s", err, out)
	}
	return nil
})

// A desk is a directory in which a test runs the programs.
type desk struct {
	*testing.T
	dir string
}

func newDesk(t *testing.T) desk {
	t.Helper()
	if testing.Short() {
		t.Skip("it builds the programs, and gives them large files")
	}
	if err := build(); err != nil {
		t.Fatal(err)
	}
	return desk{t, t.TempDir()}
}

func (d desk) write(name string, content []byte) {
	d.Helper()
	if err := os.WriteFile(filepath.Join(d.dir, name), content, 0o600); err != nil {
		d.Fatal(err)
	}
}

func (d desk) read(name string) []byte {
	d.Helper()
	content, err := os.ReadFile(filepath.Join(d.dir, name))
	if err != nil {
		d.Fatal(err)
	}
	return content
}

// An outcome is what a command did.
type outcome struct {
	status int
	out    []byte
	errors string
	peak   int64 // resident bytes
}

// run gives a command of the shell its input through a pipe.
func (d desk) run(command string, input []byte) outcome {
	d.Helper()
	self, err := os.Executable()
	if err != nil {
		d.Fatal(err)
	}
	var out, complaints bytes.Buffer
	cmd := exec.CommandContext(d.Context(), self, "sh", "-c", command)
	cmd.Dir, cmd.Stdin, cmd.Stdout, cmd.Stderr = d.dir, io.MultiReader(bytes.NewReader(input)), &out, &complaints
	cmd.Env = []string{peakFileVariable + "=peak", "PATH=" + programs + ":" + os.Getenv("PATH")}
	if err := cmd.Run(); cmd.ProcessState == nil {
		d.Fatal(err)
	}
	peak, err := strconv.ParseInt(string(d.read("peak")), 10, 64)
	if err != nil {
		d.Fatal(err)
	}
	return outcome{cmd.ProcessState.ExitCode(), out.Bytes(), strings.TrimSpace(complaints.String()), peak << 10}
}
