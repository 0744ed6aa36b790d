package shutdown

import (
	"errors"
	"os"
	"syscall"

	"golang.org/x/sys/windows"
)

var fatalSignals = []os.Signal{syscall.SIGINT, syscall.SIGTERM}

// dieBy exits with the status that a Unix shell would report.
func dieBy(fatal os.Signal) { os.Exit(128 + int(fatal.(syscall.Signal))) }

// surviveClosedPipes has nothing to do: Windows has no SIGPIPE.
func surviveClosedPipes() {}

func isClosedPipe(err error) bool {
	return errors.Is(err, windows.ERROR_BROKEN_PIPE) || errors.Is(err, windows.ERROR_NO_DATA)
}

func dieByClosedPipe(*os.File) { dieBy(syscall.SIGPIPE) }
