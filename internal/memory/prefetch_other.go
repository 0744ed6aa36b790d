//go:build !amd64 || purego

package memory

// Prefetch is a hint that four things will soon be read. On this processor it does nothing.
func Prefetch[A, B, C, D any](*A, *B, *C, *D) {}
