// Package memory allocates the large flat arrays that gcz works in.
package memory

import "unsafe"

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
