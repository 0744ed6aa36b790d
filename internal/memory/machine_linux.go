package memory

import (
	"math"
	"os"
	"runtime/metrics"
	"strconv"
	"strings"

	"golang.org/x/sys/unix"
)

const (
	heapArena = 64 << 20 // Go reserves the heap's addresses in pieces of this size
	heapChunk = 4 << 20  // and makes them writable in pieces of this

	mallocArena = 64 << 20 // glibc reserves this much for each thread
	usualStack  = 8 << 20  // and a stack of ulimit -s, or at most this if there is none
)

// ulimits returns those that are set. ulimit -v counts every mapping, and ulimit -d the private ones that can be written.
func ulimits() (limits []ulimit) {
	all, hasAll := softLimit(unix.RLIMIT_AS)
	data, hasData := softLimit(unix.RLIMIT_DATA)
	if !hasAll && !hasData {
		return nil
	}
	var stack, arena int64 // without the C library a thread's stack is small, and in the heap
	if hasCThreads {
		stack, arena = usualStack, mallocArena
		if size, ok := softLimit(unix.RLIMIT_STACK); ok {
			stack = size
		}
	}
	status, _ := os.ReadFile("/proc/self/status")
	field := func(name string, otherwise int64) int64 { return statusField(string(status), name, otherwise) }
	// Without /proc, go by about what a program has mapped before it starts a thread.
	threads, heap := int(field("Threads", 1)), mappedHeap()
	if hasAll {
		limits = append(limits, ulimit{all, field("VmSize", 1300<<10+heap>>10)<<10 - heap, heapArena, threads, stack + arena})
	}
	if hasData {
		limits = append(limits, ulimit{data, field("VmData", 80<<10+heap>>10)<<10 - heap, heapChunk, threads, stack})
	}
	return limits
}

func softLimit(resource int) (size int64, isSet bool) {
	var limit unix.Rlimit
	if unix.Getrlimit(resource, &limit) != nil || limit.Cur > math.MaxInt64 {
		return 0, false
	}
	return int64(limit.Cur), true
}

// statusField returns the number in a line of /proc/self/status, such as "VmSize: 1352416 kB".
func statusField(status, name string, otherwise int64) int64 {
	for line := range strings.Lines(status) {
		if words := strings.Fields(line); len(words) > 1 && words[0] == name+":" {
			if number, err := strconv.ParseInt(words[1], 10, 64); err == nil {
				return number
			}
		}
	}
	return otherwise
}

// mappedHeap returns the addresses that the heap has taken, in use or not.
func mappedHeap() (size int64) {
	var classes []metrics.Sample
	for _, class := range []string{"objects", "unused", "free", "released", "stacks"} {
		classes = append(classes, metrics.Sample{Name: "/memory/classes/heap/" + class + ":bytes"})
	}
	metrics.Read(classes)
	for _, class := range classes {
		size += int64(class.Value.Uint64())
	}
	return size
}
