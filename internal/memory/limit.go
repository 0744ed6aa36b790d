package memory

import (
	"errors"
	"fmt"
)

// ErrTooLittle marks work that is estimated to need more memory than is allowed.
var ErrTooLittle = errors.New("not enough memory")

// InUnits rounds a size up to what --memory would take.
func InUnits(size int64) string {
	if size > 10<<20 {
		return fmt.Sprintf("%dM", (size+1<<20-1)>>20)
	}
	return fmt.Sprintf("%dK", (size+1<<10-1)>>10)
}

// Within returns the limit that work is held to, given the user's, which may be 0. It is lower only under a ulimit.
func Within(limit int64) int64 {
	switch room := UnderUlimit(); {
	case room == 0:
		return limit
	case limit == 0:
		return OfMachine()
	default:
		return min(limit, room)
	}
}

// Refuse returns the ErrTooLittle for some work, such as "a block of 9 bytes", whose need is beyond a limit.
func Refuse(work string, need, limit int64) error {
	bound := "the limit is"
	if limit == UnderUlimit() {
		bound = "the ulimit leaves"
	}
	return fmt.Errorf("%w: %s needs about %s, and %s %s", ErrTooLittle, work, InUnits(need), bound, InUnits(limit))
}
