//go:build unix

package shutdown

import (
	"errors"
	"os"
	"os/signal"
	"syscall"
	"time"
)

var fatalSignals = []os.Signal{syscall.SIGINT, syscall.SIGTERM, syscall.SIGHUP, syscall.SIGQUIT}

// dieBy ends the program by the signal itself, which is how a shell knows to
// stop the loop or script around it.
func dieBy(fatal os.Signal) {
	number := fatal.(syscall.Signal)
	signal.Reset(fatal)
	if syscall.Kill(os.Getpid(), number) == nil {
		time.Sleep(time.Second) // another thread may take the signal
	}
	os.Exit(128 + int(number))
}

// surviveClosedPipes turns SIGPIPE into an error from the write. The signal is
// not acted on, since it does not say which pipe or socket was closed.
func surviveClosedPipes() { signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE) }

func isClosedPipe(err error) bool { return errors.Is(err, syscall.EPIPE) }

// dieByClosedPipe writes again, because Go dies by no SIGPIPE that is sent.
func dieByClosedPipe(file *os.File) {
	signal.Reset(syscall.SIGPIPE)
	_, _ = file.Write([]byte{0})
	os.Exit(128 + int(syscall.SIGPIPE))
}
