package memory

import (
	"math"
	"runtime"
	"sync"

	"github.com/KimMachineGun/automemlimit/memlimit"
)

// OfMachine returns the least of the machine's memory, the container's and UnderUlimit, or 0 if none is known.
var OfMachine = sync.OnceValue(func() int64 {
	least := UnderUlimit()
	for _, find := range []memlimit.Provider{memlimit.FromSystem, memlimit.FromCgroup} {
		if size, err := find(); err == nil && size > 0 && size <= math.MaxInt64 && (least == 0 || int64(size) < least) {
			least = int64(size)
		}
	}
	return least
})

// UnderUlimit returns the memory that ulimit -v and ulimit -d leave for work, or 0 if neither is set.
//
// Such a limit is harder than the size of the machine. No swap lies beyond it, and Go ends the
// program at the first allocation that fails. So work that may not fit must not be tried.
var UnderUlimit = sync.OnceValue(func() (least int64) {
	for _, limit := range ulimits() {
		if room := limit.room(runtime.GOMAXPROCS(0)); least == 0 || room < least {
			least = room
		}
	}
	return least
})

// CoresUnderUlimit returns how many cores the program should use, of the GOMAXPROCS that it has.
// It is fewer only if their threads would take more than a quarter of what a ulimit leaves.
func CoresUnderUlimit() int {
	cores := runtime.GOMAXPROCS(0)
	for _, limit := range ulimits() {
		cores = limit.cores(cores)
	}
	return cores
}

// A ulimit bounds the addresses that the process has mapped, whether or not there is memory behind them.
// Much of it is gone before any work starts: the Go runtime alone reserves over 1 GiB.
type ulimit struct {
	size      int64
	taken     int64 // so far, by all but the heap
	heapStep  int64 // the heap takes addresses in pieces of this size
	threads   int   // that exist, and so are in taken
	perThread int64 // that each further one takes
}

const (
	// spareThreads is how many threads a run has beyond one a core: the runtime's own, and those in system calls.
	spareThreads = 5

	// leastRoom keeps a limit that is all but used up from passing for none.
	leastRoom = 1 << 20
)

// room returns how much the heap may hold in a program that uses so many cores.
func (u ulimit) room(cores int) int64 {
	toCome := int64(max(cores+spareThreads-u.threads, 0))
	free := u.size - u.taken - toCome*u.perThread - u.heapStep
	// The heap never gives addresses back, and a large array seldom fits the gaps that others left.
	return max(free/4*3, leastRoom)
}

func (u ulimit) cores(most int) int {
	for most > 1 && u.room(most) < u.room(1)/4*3 {
		most--
	}
	return most
}
