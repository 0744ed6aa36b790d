//go:build !linux

package memory

// ulimits knows only those of Linux. macOS hardly enforces them, and Windows has none.
func ulimits() []ulimit { return nil }
