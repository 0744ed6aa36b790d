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
