//go:build !cgo

package memory

const hasCThreads = false
