//go:build unix

package plugin

import (
	"os"
	"syscall"
)

// A group of its own keeps the terminal's signals from the plugin, and lets its children be found.
func processAttributes() *syscall.SysProcAttr {
	attributes := &syscall.SysProcAttr{Setpgid: true}
	dieWithParent(attributes)
	return attributes
}

func killGroup(leader *os.Process) { _ = syscall.Kill(-leader.Pid, syscall.SIGKILL) }
