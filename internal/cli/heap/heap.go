// Package heap sets the garbage collector and the memory limit, which are a
// program's to set and not a library's. Settings in the environment win.
package heap

import (
	"cmp"
	"math"
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"sync"
	"sync/atomic"

	"github.com/gcz/gcz/internal/memory"
)

// Tune holds the process to so many threads and bytes. Either may be 0, for what the machine has.
func Tune(threads int, limit int64) {
	// The first blocks of a file each get spare threads, so only this keeps
	// the program to the cores it was allowed.
	if 0 < threads && threads < runtime.GOMAXPROCS(0) {
		runtime.GOMAXPROCS(threads)
	}
	if cores := memory.CoresUnderUlimit(); cores < runtime.GOMAXPROCS(0) {
		runtime.GOMAXPROCS(cores)
	}
	if limit > 0 {
		refuseHugePages()
	}
	limit = memory.Within(limit) // only now, since what a ulimit leaves depends on the cores
	if os.Getenv("GOMEMLIMIT") != "" {
		return
	}
	following.Do(func() {
		heldTo.Store(limit)
		if limit > 0 { // the first collection may come too late
			debug.SetMemoryLimit(min(roomyHeap, ceilingFor(limit)))
		}
		followLiveHeap(0, limit)
	})
}

// IsScarce reports whether the work is held to a limit, the user's or a tight
// ulimit, that has no room for a prepared heap or for several files at once.
func IsScarce(limit int64) bool {
	const plentyForACore = 1 << 30
	room := memory.UnderUlimit()
	return limit > 0 || room > 0 && room/int64(runtime.GOMAXPROCS(0)) < plentyForACore
}

// ceilingFor returns the highest that the runtime's memory limit may be, given the user's, which may be 0.
func ceilingFor(limit int64) int64 {
	if limit == 0 {
		return max(cmp.Or(memory.OfMachine()/4*3, math.MaxInt64), leastHeap)
	}
	// The runtime finds that it is over only once an array has been made, so room is left for a large one.
	return limit - limit/8 + runtimeAllowance
}

// A process has one heap, however often it runs the program, as tests do.
var following, preparing sync.Once

// followLiveHeap sets the runtime's memory limit after each collection: a little
// above the most that has been live, and within the user's limit or most of the machine.
//
// Blocks leave free gaps between large arrays, which the next ones seldom fit.
// Only a limit makes the runtime hand those back at once. Without one a long run
// takes twice the memory that it uses.
func followLiveHeap(mostLive, limit int64) {
	runtime.AddCleanup(new([2]*byte), func(struct{}) {
		live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
		metrics.Read(live)
		mostLive = max(mostLive, int64(live[0].Value.Uint64()))
		debug.SetMemoryLimit(min(max(mostLive+mostLive/16, roomyHeap), ceilingFor(limit)))
		followLiveHeap(mostLive, limit)
	}, struct{}{})
}

const (
	// leastHeap keeps a tiny machine from making the collector run without a break.
	leastHeap = 64 << 20

	// runtimeAllowance is the runtime's part of the 32 MiB that a program may take above
	// the user's limit. Most of the rest is the program's code, which the runtime does not count.
	runtimeAllowance = 14 << 20

	// roomyHeap is what a run may take before its gaps are worth the page faults of handing them back.
	roomyHeap = 640 << 20

	// preparedHeap is what most short runs stay within. Preparing it takes a
	// few milliseconds, which a smaller input would not win back.
	preparedHeap, worthPreparing = 96 << 20, 192 << 10

	usualGCPercent = 100
	firstGCPercent = 1000 // which the runtime takes to mean a heap of 40 MiB
	lateGCPercent  = 5000 // and this one of 200 MiB
	neverCollect   = -1

	// In a run this long the heap is mostly buffers that are used again. They
	// hold no pointers, so it costs little to collect before the heap has doubled.
	longRun          = 128 << 20
	longRunGCPercent = 20
)

// PrepareForOneInput prepares the heap for a run with one input, whose size is
// negative if it is not known. It may turn the garbage collector off, so the
// caller must then report each block to Pace.
func PrepareForOneInput(size int64, decompressing bool) {
	const usualRatio = 8 // an archive unpacks to at least about so many times its size
	if decompressing {
		size *= usualRatio
	}
	if 0 <= size && size < worthPreparing {
		return
	}
	// Preparing would set off a second collection. And decoding one block leaves
	// little garbage, so collecting before it is done only costs time.
	preparing.Do(func() {
		setGCPercent(neverCollect)
		memory.Prepare(preparedHeap)
		collectorOff.Store(decompressing)
		if !decompressing {
			setGCPercent(usualGCPercent)
		}
	})
}

// PrepareForOneGraph is PrepareForOneInput for a run that keeps most of what it decodes, and
// has no blocks to report. Collecting would free little, so it starts only when the heap is large.
func PrepareForOneGraph(size int64) {
	PrepareForOneInput(size, true)
	startCollecting(lateGCPercent)
}

// startCollecting turns the garbage collector on, if it is off. Its first run is put
// off, or it would run several times while small blocks bring the heap to its working size.
func startCollecting(firstPercent int) {
	if collectorOff.Swap(false) {
		setGCPercent(firstPercent)
		runtime.AddCleanup(new([2]*byte), func(struct{}) { setGCPercent(steadyGCPercent()) }, struct{}{})
	}
}

func steadyGCPercent() int {
	if plainBytesDone.Load() >= longRun {
		return longRunGCPercent
	}
	return usualGCPercent
}

var (
	plainBytesDone atomic.Int64
	collectorOff   atomic.Bool
	heldTo         atomic.Int64 // the limit, or 0
)

// Pace is told the size of each block that is done. It turns the
// garbage collector back on after the first, and makes it run more often once
// the run has proved long.
func Pace(plainSize int) {
	startCollecting(firstGCPercent)
	collectIfCrowded()
	if done := plainBytesDone.Add(int64(plainSize)); done >= longRun && done-int64(plainSize) < longRun {
		setGCPercent(longRunGCPercent)
	}
}

// collectIfCrowded clears away the garbage of a block before the next one starts. The runtime
// collects while the work goes on, and on a busy machine the work outruns it and passes the limit.
func collectIfCrowded() {
	limit := heldTo.Load()
	if limit == 0 {
		return
	}
	sizes := []metrics.Sample{{Name: "/memory/classes/heap/objects:bytes"}}
	if metrics.Read(sizes); int64(sizes[0].Value.Uint64()) > ceilingFor(limit)/2 {
		runtime.GC()
	}
}

// setGCPercent sets how far the heap may grow between collections, unless the
// user has set that with GOGC.
func setGCPercent(percent int) {
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(percent)
	}
}
