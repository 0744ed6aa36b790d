package neural

import (
	"math/bits"

	"github.com/gcz/gcz/internal/entropy"
	"github.com/gcz/gcz/internal/entropy/mix"
)

// Picks and inputs are made of these. A number goes into a pick as a coarse class,
// so that each value comes up often enough to be learnt. None of them branches.

// octave is the bit length of x.
func octave(x uint32) uint32 { return uint32(bits.Len32(x)) }

// halfOctave is a class for x, with two classes for each bit length.
func halfOctave(x uint32) uint32 {
	shift := octave(x|2) - 2
	return 2*shift + x>>(shift&31)
}

// signedOctave is the octave of the distance from b to a, plus 32 if a is the lower.
func signedOctave(a, b uint32) uint32 { return 32*is(a < b) + octave(max(a, b)-min(a, b)) }

// pair makes one pick of two classes, each of which stops at 15.
func pair(a, b uint32) uint8 { return uint8(min(a, 15)<<4 | min(b, 15)) }

// is returns 1 for true.
func is(yes bool) uint32 { return entropy.BitOf(yes) }

func hash(parts ...uint32) uint32 { return mix.Hash(parts...) }

// log is the natural logarithm in the network's fixed point, by the top eight bits of x.
func log(x uint32) int32 {
	const logOfTwo = 177
	shift := octave(x|255) - 8
	return int32(logs[uint8(x>>(shift&31))]) + int32(shift)*logOfTwo
}

var logs = func() (table [256]int16) {
	for x := range table {
		table[x] = int16(mix.Log(uint64(x)))
	}
	return table
}()

// odds is the log of the ratio of two counts, each given a prior of a half.
func odds(yes, no uint32) int32 { return log(2*yes+1) - log(2*no+1) }
