package ask

import (
	"math/bits"

	"github.com/gcz/gcz/internal/entropy"
	"github.com/gcz/gcz/internal/entropy/mix"
)

// Short names for what contexts are made of.

// octave is the bit length of x.
func octave(x uint32) uint32 { return uint32(bits.Len32(x)) }

// half has two classes an octave.
func half(x uint32) uint32 {
	if x < 4 {
		return x
	}
	length := octave(x)
	return 2*length - 2 + x>>(length-2)&1
}

// side is the octave of a-b, with its sign.
func side(a, b uint32) uint32 {
	if a < b {
		return 32 + octave(b-a)
	}
	return octave(a - b)
}

func is(yes bool) uint32 { return entropy.BitOf(yes) }

func hash(parts ...uint32) uint32 { return mix.Hash(parts...) }

func log(x uint32) int32 { return mix.Log(uint64(x)) }

// odds is the log of the ratio of two counts, each given a prior of a half.
func odds(yes, no uint32) int32 { return mix.Log(2*uint64(yes)+1) - mix.Log(2*uint64(no)+1) }
