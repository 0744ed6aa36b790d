package query

import (
	"fmt"
	"math/bits"
)

// PartOf returns which of so many blocks are the i-th of n parts, counted from 1.
func PartOf(blocks, i, n int) (first, end int, _ error) {
	if i < 1 || i > n {
		return 0, 0, fmt.Errorf("there is no part %d of %d", i, n)
	}
	border := func(parts int) int {
		high, low := bits.Mul64(uint64(blocks), uint64(parts))
		before, _ := bits.Div64(high, low, uint64(n))
		return int(before)
	}
	return border(i - 1), border(i), nil
}
