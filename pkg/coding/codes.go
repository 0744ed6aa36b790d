package coding

import (
	"math"

	"github.com/gcz/gcz/internal/entropy"
	"github.com/gcz/gcz/internal/entropy/bitio"
)

// A Code gives each integer a codeword, and the shortest to the smallest.
//
// Every Code counts from 0, and all but [Minimal] take any uint32. Those that the
// literature defines from 1 (γ, δ, ζ and π) write its codeword for x + 1.
// The zero Code is [Gamma].
type Code struct {
	kind      kind
	parameter uint32
}

type kind uint8

const (
	gamma kind = iota
	delta
	zeta
	pi
	unary
	golomb
	nibble
	minimal
)

// MaxK is the largest parameter of [Zeta] and [Pi].
const MaxK = 8

// Unary returns the code that writes x zeros and a one. It suits values that
// are half as likely with each step, and is very long for a large one.
func Unary() Code { return Code{kind: unary} }

// Gamma returns Elias's γ code, of about 2 log₂ x bits. It suits counts that are mostly small, such as degrees.
func Gamma() Code { return Code{kind: gamma} }

// Delta returns Elias's δ code, of about log₂ x + 2 log₂ log₂ x bits. It is shorter than γ from 31 on.
func Delta() Code { return Code{kind: delta} }

// Zeta returns Boldi and Vigna's ζ code, of about (1 + 1/k) log₂ x + k bits, for a k from 1 to [MaxK].
// It suits power laws, such as the gaps in a web graph's lists, for which 3 is the usual k. Zeta(1) is γ.
func Zeta(k int) Code {
	checkRange("the k of Zeta", k, 1, MaxK)
	return Code{zeta, uint32(k)}
}

// Pi returns Apostolico and Drovandi's π code, of about (1 + 1/2ᵏ) log₂ x + k bits, for a k from 0 to [MaxK].
// It suits power laws with a longer tail than ζ does. Pi(0) is γ.
func Pi(k int) Code {
	checkRange("the k of Pi", k, 0, MaxK)
	return Code{pi, uint32(k)}
}

// Golomb returns the code that writes x / divisor in [Unary] and the remainder in [Minimal], for a divisor of
// at least 1. It suits the gaps between random targets, with a divisor of about 0.7 times their mean.
// With a power of two it is Rice's code.
func Golomb(divisor uint32) Code {
	checkRange("the divisor of Golomb", divisor, 1, math.MaxUint32)
	return Code{golomb, divisor}
}

// Nibble returns the code that writes x three bits at a time, highest first. A 1
// comes before the last three, and a 0 before each three until then.
func Nibble() Code { return Code{kind: nibble} }

// Minimal returns the minimal binary code, also called truncated binary, of the values below count, which is
// at least 1. It suits values that are equally likely. Any bits read as one of them, and a lone value takes no bits.
func Minimal(count uint32) Code {
	checkRange("the count of Minimal", count, 1, math.MaxUint32)
	return Code{minimal, count}
}

// Write writes the codeword of x, which is a value of the code.
func (c Code) Write(w *BitWriter, x uint32) {
	switch c.kind {
	case gamma:
		w.bits.WriteGamma(x)
	case delta:
		w.bits.WriteDelta(x)
	case zeta:
		w.bits.WriteZeta(x, int(c.parameter))
	case pi:
		w.bits.WritePi(x, int(c.parameter))
	case unary:
		w.bits.WriteUnary(x)
	case golomb:
		w.bits.WriteGolomb(x, c.parameter)
	case nibble:
		w.bits.WriteNibble(x)
	default:
		checkRange("the value for Minimal", x, 0, c.parameter-1)
		w.bits.WriteMinimal(uint64(x), uint64(c.parameter))
	}
}

// Read reads a codeword and returns its value. If there is none, [BitReader.Err] says so.
func (c Code) Read(r *BitReader) uint32 {
	switch c.kind {
	case gamma:
		return r.bits.ReadGamma()
	case delta:
		return r.bits.ReadDelta()
	case zeta:
		return r.bits.ReadZeta(int(c.parameter))
	case pi:
		return r.bits.ReadPi(int(c.parameter))
	case unary:
		return r.bits.ReadUnary()
	case golomb:
		return r.bits.ReadGolomb(c.parameter)
	case nibble:
		return r.bits.ReadNibble()
	default:
		return uint32(r.bits.ReadMinimal(uint64(c.parameter)))
	}
}

// Len returns how many bits Write takes for x. An encoder can compare codes with it before it writes.
func (c Code) Len(x uint32) int {
	switch c.kind {
	case gamma:
		return bitio.GammaLen(x)
	case delta:
		return bitio.DeltaLen(x)
	case zeta:
		return bitio.ZetaLen(x, int(c.parameter))
	case pi:
		return bitio.PiLen(x, int(c.parameter))
	case unary:
		return bitio.UnaryLen(x)
	case golomb:
		return bitio.GolombLen(x, c.parameter)
	case nibble:
		return bitio.NibbleLen(x)
	default:
		checkRange("the value for Minimal", x, 0, c.parameter-1)
		return bitio.MinimalLen(uint64(x), uint64(c.parameter))
	}
}

// Zigzag maps 0, −1, 1, −2, … to 0, 1, 2, 3, …, so that a small difference of either sign is a small number.
// The result for the difference of two vertices fits in a uint32.
func Zigzag(x int64) uint64 { return entropy.Zigzag(x) }

// Unzigzag is the inverse of [Zigzag].
func Unzigzag(x uint64) int64 { return entropy.Unzigzag(x) }
