package plugin

import "syscall"

// dieWithParent covers even a plugin that does not watch its standard input.
func dieWithParent(attributes *syscall.SysProcAttr) { attributes.Pdeathsig = syscall.SIGKILL }
