package getopt

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

// A Size is the value of a flag such as 4096, 64K or 32MiB. As in xz and
// zstd, every unit is a power of 1024.
type Size int

var unitShifts = map[string]int{
	"": 0, "b": 0,
	"k": 10, "kb": 10, "kib": 10,
	"m": 20, "mb": 20, "mib": 20,
	"g": 30, "gb": 30, "gib": 30,
}

// UnmarshalText parses a size above zero.
func (s *Size) UnmarshalText(text []byte) error {
	unit := strings.TrimLeft(string(text), "0123456789")
	count, err := strconv.Atoi(string(text[:len(text)-len(unit)]))
	shift, known := unitShifts[strings.ToLower(unit)]
	if err != nil || !known || count == 0 || count > math.MaxInt>>shift {
		return fmt.Errorf("%q is not a size such as 4096, 64K or 32M", text)
	}
	*s = Size(count << shift)
	return nil
}
