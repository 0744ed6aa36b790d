package cli

import (
	"cmp"
	"os"
	"runtime"
	"runtime/debug"
	"sync/atomic"

	"github.com/gcz/gcz/internal/memory"
)

// tuneRuntime makes the settings that are a program's to make, not a library's.
// Those in the environment win.
func tuneRuntime(threads int, limit int64) {
	// The first blocks of a file each get spare threads, so only this keeps
	// the program to the cores it was allowed.
	if 0 < threads && threads < runtime.GOMAXPROCS(0) {
		runtime.GOMAXPROCS(threads)
	}
	if limit = cmp.Or(limit, memory.OfMachine()/4*3); limit > 0 && os.Getenv("GOMEMLIMIT") == "" {
		debug.SetMemoryLimit(max(limit, leastHeap))
	}
}

const (
	// leastHeap keeps a tiny --memory from making the collector run without a break.
	leastHeap = 64 << 20

	// preparedHeap is what most short runs stay within. Preparing it takes a
	// few milliseconds, which a smaller input would not win back.
	preparedHeap, worthPreparing = 96 << 20, 192 << 10

	usualGCPercent = 100

	// In a run this long the heap is mostly buffers that are used again. They
	// hold no pointers, so it costs little to collect before the heap has doubled.
	longRun          = 128 << 20
	longRunGCPercent = 20
)

// tuneForOneInput serves a run that takes the blocks of one input, whose size
// is negative if it is not known. Each must then be told to paceCollector.
func tuneForOneInput(size int64, decompressing bool) {
	if 0 <= size && size < worthPreparing {
		return
	}
	memory.Prepare(preparedHeap)
	// Decoding one block leaves little garbage, so collecting before it is done only costs time.
	if decompressing && os.Getenv("GOGC") == "" {
		debug.SetGCPercent(-1)
	}
}

var plainBytesDone atomic.Int64

// paceCollector is told the size of each block that is done.
func paceCollector(plainSize int) {
	done := plainBytesDone.Add(int64(plainSize))
	switch before := done - int64(plainSize); {
	case os.Getenv("GOGC") != "":
	case before < longRun && done >= longRun:
		debug.SetGCPercent(longRunGCPercent)
	case before == 0:
		debug.SetGCPercent(usualGCPercent)
	}
}
