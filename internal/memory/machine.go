package memory

import (
	"math"
	"sync"

	"github.com/KimMachineGun/automemlimit/memlimit"
)

// OfMachine returns the memory of the machine, or of the container if that is
// less, or 0 if neither is known.
var OfMachine = sync.OnceValue(func() (least int64) {
	for _, find := range []memlimit.Provider{memlimit.FromSystem, memlimit.FromCgroup} {
		if size, err := find(); err == nil && size <= math.MaxInt64 && (least == 0 || int64(size) < least) {
			least = int64(size)
		}
	}
	return least
})
