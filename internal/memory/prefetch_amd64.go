//go:build !purego

package memory

import "unsafe"

// Prefetch asks the processor to bring four things into its cache, and does not wait for them. Any may be nil.
func Prefetch[A, B, C, D any](a *A, b *B, c *C, d *D) {
	prefetch(unsafe.Pointer(a), unsafe.Pointer(b), unsafe.Pointer(c), unsafe.Pointer(d))
}

//go:noescape
func prefetch(a, b, c, d unsafe.Pointer)
