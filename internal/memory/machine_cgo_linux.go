//go:build cgo

package memory

// hasCThreads says that the C library starts the threads. It does wherever cgo is on and package net is linked, as in gcz.
const hasCThreads = true
