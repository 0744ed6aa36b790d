package plugin

import (
	"os"
	"syscall"
)

// A group of its own keeps the console's Ctrl-C from the plugin.
func processAttributes() *syscall.SysProcAttr {
	return &syscall.SysProcAttr{CreationFlags: syscall.CREATE_NEW_PROCESS_GROUP}
}

func killGroup(*os.Process) {}
