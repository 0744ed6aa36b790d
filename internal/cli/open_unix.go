//go:build unix

package cli

import "syscall"

// These guard against a file that turns into a link or a FIFO between being
// looked at and being opened.
const (
	openNoFollow = syscall.O_NOFOLLOW
	openNoWait   = syscall.O_NONBLOCK
)
