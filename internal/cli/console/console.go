// Package console is how the programs talk to their user: messages in the manner
// of gzip, questions, the progress bar and the exit status.
package console

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"runtime/debug"
	"strings"
	"syscall"

	"github.com/mattn/go-isatty"

	"github.com/gcz/gcz/internal/cli/report"
	"github.com/gcz/gcz/internal/cli/shutdown"
)

// The exit statuses are gzip's. An error outranks a warning.
const (
	ExitOK      = 0
	ExitError   = 1
	ExitWarning = 2
)

// Streams are the standard files of a run.
type Streams struct {
	In       io.Reader
	Out, Err io.Writer
}

// Standard returns the files of the process. A write to a closed pipe ends it quietly.
func Standard() Streams {
	return Streams{os.Stdin, shutdown.Guard(os.Stdout), shutdown.Guard(os.Stderr)}
}

// A noticeError is a complaint that is less than an error.
type noticeError struct {
	text     string
	status   int
	despiteQ bool // -q does not hide it
}

func (n *noticeError) Error() string { return n.text }

// Warning is hidden by -q, and gives ExitWarning.
func Warning(format string, args ...any) error {
	return &noticeError{text: fmt.Sprintf(format, args...), status: ExitWarning}
}

// LoudWarning is a Warning that -q does not hide.
func LoudWarning(text string) error {
	return &noticeError{text: text, status: ExitWarning, despiteQ: true}
}

// Remark is hidden by -q, and leaves the exit status alone.
func Remark(format string, args ...any) error {
	return &noticeError{text: fmt.Sprintf(format, args...), status: ExitOK}
}

// A Console talks to the user and keeps the exit status. It is for one
// goroutine.
type Console struct {
	Streams
	Program  string
	Quiet    bool
	Progress *report.Progress // nil if there is no bar
	Status   int
}

// Complain prints an error or a notice, if there is one.
func (c *Console) Complain(err error) {
	if err == nil {
		return
	}
	n, ok := errors.AsType[*noticeError](err)
	if !ok {
		n = &noticeError{text: Describe(err), status: ExitError, despiteQ: true}
	}
	if n.status != ExitOK && c.Status != ExitError {
		c.Status = n.status
	}
	if !c.Quiet || n.despiteQ {
		c.Say(c.Program + ": " + report.Printable(n.text))
	}
}

// ComplainOfUsage prints what is wrong with the command line.
func (c *Console) ComplainOfUsage(err error) {
	c.Complain(fmt.Errorf("%w (try '%s --help')", err, c.Program))
}

// PrintVersion prints what the go command stamped: a tag, or a commit's pseudo-version.
func (c *Console) PrintVersion() {
	version := "(devel)"
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		version = info.Main.Version
	}
	_, err := fmt.Fprintln(c.Out, c.Program, version)
	c.Complain(err)
}

// Say prints a line that is already safe for a terminal.
func (c *Console) Say(line string) {
	c.Progress.Suspend(func() { fmt.Fprintln(c.Err, line) })
}

// Confirm asks a question. It reads no further than the answer's line, since
// the next may answer the next question.
func (c *Console) Confirm(question string) bool {
	var answer []byte
	c.Progress.Suspend(func() {
		fmt.Fprintf(c.Err, "%s: %s (y or n)? ", c.Program, report.Printable(question))
		for char := []byte{0}; char[0] != '\n'; answer = append(answer, char[0]) {
			if _, err := io.ReadFull(c.In, char); err != nil {
				fmt.Fprintln(c.Err)
				return
			}
		}
	})
	return len(answer) > 0 && (answer[0] == 'y' || answer[0] == 'Y')
}

// StartProgress shows a bar, which is wiped however the program ends.
func (c *Console) StartProgress() (stop func(), err error) {
	return shutdown.Acquire(func() (func(), error) {
		c.Progress = report.NewProgress(os.Stderr)
		return c.Progress.Close, nil
	})
}

// Describe words a failed system call as gzip does: "a: Permission denied".
func Describe(err error) string {
	failed, ok := errors.AsType[*fs.PathError](err)
	if !ok {
		return err.Error()
	}
	name := failed.Path
	cause := failed.Err.Error()
	if name == os.Stdin.Name() || name == os.Stdout.Name() {
		name = strings.TrimPrefix(name, "/dev/")
	}
	if _, ok := errors.AsType[syscall.Errno](failed); ok {
		cause = strings.ToUpper(cause[:1]) + cause[1:]
	}
	return name + ": " + cause
}

// Naming puts the input's name before an error that names no file yet.
func Naming(input string, err error) error {
	_, hasPath := errors.AsType[*fs.PathError](err)
	if _, isNotice := errors.AsType[*noticeError](err); err == nil || hasPath || isNotice {
		return err
	}
	return fmt.Errorf("%s: %w", input, err)
}

// IsTerminal reports whether a reader or writer is one.
func IsTerminal(stream any) bool {
	file, ok := stream.(interface{ Fd() uintptr })
	return ok && (isatty.IsTerminal(file.Fd()) || isatty.IsCygwinTerminal(file.Fd()))
}
