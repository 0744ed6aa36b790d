package cli

import "runtime"

// tuneRuntime makes the settings that are a program's to make, not a library's.
func tuneRuntime(threads int) {
	// The first blocks of a file each get spare threads, so only this keeps
	// the program to the cores it was allowed.
	if 0 < threads && threads < runtime.GOMAXPROCS(0) {
		runtime.GOMAXPROCS(threads)
	}
}
