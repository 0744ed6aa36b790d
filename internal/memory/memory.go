// Package memory allocates the large flat arrays that gcz works in.
package memory

import (
	"runtime"
	"unsafe"
)

// Make is make([]T, length) for an array that may be large. Where it can, it
// has the array mapped in huge pages, which take 512 times fewer faults to fill
// and far fewer misses in the address cache to read at random.
func Make[T any](length int) []T {
	array := make([]T, length)
	if length > 0 {
		adviseHugePages(unsafe.Slice((*byte)(unsafe.Pointer(&array[0])), uintptr(length)*unsafe.Sizeof(array[0])))
	}
	return array
}

// Reuse returns length zeros in *array, which it replaces if that is too short. Clearing costs far less than fresh pages.
func Reuse[T any](array *[]T, length int) []T {
	if cap(*array) < length {
		*array = Make[T](length)
	} else {
		*array = (*array)[:length]
		clear(*array)
	}
	return *array
}

// Prepare has the next size bytes of the heap mapped in huge pages, where it
// can, whatever they come to hold. It touches none of them. It is for the start
// of a program, whose page faults are otherwise a quarter of a short run.
func Prepare(size int) {
	if hasHugePages {
		runtime.KeepAlive(Make[byte](size))
		runtime.GC() // gives the addresses back to the allocator, with the advice still on them
	}
}
