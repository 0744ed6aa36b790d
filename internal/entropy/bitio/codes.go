package bitio

import (
	"math"
	"math/bits"
)

// Every code here takes values from 0. Those that the literature defines from
// 1 (γ, δ, ζ and π) write the codeword of x + 1.

// MaxK is the largest parameter of the ζ and π codes.
const MaxK = 8

// maxLog is ⌊log₂(x + 1)⌋ for the largest value.
const maxLog = 32

// split returns ⌊log₂(x + 1)⌋ and x + 1.
func split(x uint32) (log int, n uint64) {
	n = uint64(x) + 1
	return bits.Len64(n) - 1, n
}

// join reads the log bits that follow the leading one of x + 1, and returns x.
func (r *Reader) join(log uint64) uint32 {
	if log > maxLog {
		r.Fail()
		return 0
	}
	return r.narrow(1<<log + r.Read(int(log)) - 1)
}

// narrow returns x if it fits in 32 bits. Otherwise its codeword was invalid.
func (r *Reader) narrow(x uint64) uint32 {
	if x > math.MaxUint32 {
		r.Fail()
		return 0
	}
	return uint32(x)
}

// WriteUnary writes x zeros and a one.
func (w *Writer) WriteUnary(x uint32) {
	for ; x >= 64; x -= 64 {
		w.Write(0, 64)
	}
	w.Write(1, int(x)+1)
}

// ReadUnary reads what WriteUnary wrote.
func (r *Reader) ReadUnary() uint32 {
	for start := r.pos; r.Left() >= 0; r.pos += MaxPeek {
		if zeros := bits.LeadingZeros64(r.window()); zeros < MaxPeek {
			r.pos += zeros + 1
			return r.narrow(uint64(r.pos - start - 1))
		}
	}
	return 0
}

// UnaryLen returns the length of x's unary codeword.
func UnaryLen(x uint32) int { return int(x) + 1 }

// WriteGamma writes x in Elias's γ code.
func (w *Writer) WriteGamma(x uint32) {
	log, n := split(x)
	w.Write(0, log)
	w.Write(n, log+1)
}

// ReadGamma reads what WriteGamma wrote.
func (r *Reader) ReadGamma() uint32 {
	window := r.window()
	if width := 2*bits.LeadingZeros64(window) + 1; width <= MaxPeek {
		r.pos += width
		return uint32(window>>uint(64-width)) - 1
	}
	return r.join(uint64(r.ReadUnary()))
}

// GammaLen returns the length of x's γ codeword.
func GammaLen(x uint32) int {
	log, _ := split(x)
	return 2*log + 1
}

// WriteDelta writes x in Elias's δ code.
func (w *Writer) WriteDelta(x uint32) {
	log, n := split(x)
	w.WriteGamma(uint32(log))
	w.Write(n, log)
}

// ReadDelta reads what WriteDelta wrote.
func (r *Reader) ReadDelta() uint32 { return r.join(uint64(r.ReadGamma())) }

// DeltaLen returns the length of x's δ codeword.
func DeltaLen(x uint32) int {
	log, _ := split(x)
	return GammaLen(uint32(log)) + log
}

// minimal returns the length of the long codewords in the minimal binary code
// of count values, and how many values have a codeword one bit shorter.
func minimal(count uint64) (width int, short uint64) {
	width = bits.Len64(count - 1)
	return width, 1<<width - count
}

// WriteMinimal writes x, which is below count, in the minimal binary code.
// The count is from 1 to 2^MaxPeek.
func (w *Writer) WriteMinimal(x, count uint64) {
	if width, short := minimal(count); x < short {
		w.Write(x, width-1)
	} else {
		w.Write(x+short, width)
	}
}

// ReadMinimal reads what WriteMinimal wrote. The result is always below count.
func (r *Reader) ReadMinimal(count uint64) uint64 {
	width, short := minimal(count)
	x := r.Peek(width)
	if x>>1 < short {
		r.pos += width - 1
		return x >> 1
	}
	r.pos += width
	return x - short
}

// MinimalLen returns the length of x's minimal binary codeword.
func MinimalLen(x, count uint64) int {
	width, short := minimal(count)
	if x < short {
		return width - 1
	}
	return width
}

// zetaInterval returns the first of the numbers from 2^(hk) to just below
// 2^((h+1)k), and how many they are.
func zetaInterval(h, k int) (first, count uint64) {
	first = 1 << (h * k)
	return first, first<<k - first
}

// WriteZeta writes x in Boldi and Vigna's ζ code, for a k from 1 to MaxK.
func (w *Writer) WriteZeta(x uint32, k int) {
	log, n := split(x)
	first, count := zetaInterval(log/k, k)
	w.WriteUnary(uint32(log / k))
	w.WriteMinimal(n-first, count)
}

// ReadZeta reads what WriteZeta wrote.
func (r *Reader) ReadZeta(k int) uint32 {
	h := r.ReadUnary()
	if uint64(h)*uint64(k) > maxLog {
		r.Fail()
		return 0
	}
	first, count := zetaInterval(int(h), k)
	return r.narrow(first + r.ReadMinimal(count) - 1)
}

// ZetaLen returns the length of x's ζ codeword.
func ZetaLen(x uint32, k int) int {
	log, n := split(x)
	first, count := zetaInterval(log/k, k)
	return log/k + 1 + MinimalLen(n-first, count)
}

// WritePi writes x in Apostolico and Drovandi's π code, for a k from 0 to MaxK.
func (w *Writer) WritePi(x uint32, k int) {
	log, n := split(x)
	w.WriteUnary(uint32(log >> k))
	w.Write(^uint64(log), k) // the distance up to the last logarithm with this unary part
	w.Write(n, log)
}

// ReadPi reads what WritePi wrote.
func (r *Reader) ReadPi(k int) uint32 {
	end := (uint64(r.ReadUnary()) + 1) << k
	return r.join(end - 1 - r.Read(k))
}

// PiLen returns the length of x's π codeword.
func PiLen(x uint32, k int) int {
	log, _ := split(x)
	return log>>k + 1 + k + log
}

// WriteGolomb writes x in Golomb's code, for a divisor above 0. With a power of two that is Rice's code.
func (w *Writer) WriteGolomb(x, divisor uint32) {
	w.WriteUnary(x / divisor)
	w.WriteMinimal(uint64(x%divisor), uint64(divisor))
}

// ReadGolomb reads what WriteGolomb wrote.
func (r *Reader) ReadGolomb(divisor uint32) uint32 {
	multiple := uint64(r.ReadUnary()) * uint64(divisor)
	return r.narrow(multiple + r.ReadMinimal(uint64(divisor)))
}

// GolombLen returns the length of x's Golomb codeword.
func GolombLen(x, divisor uint32) int {
	return UnaryLen(x/divisor) + MinimalLen(uint64(x%divisor), uint64(divisor))
}

const (
	lastNibble = 8  // the flag on the nibble that ends a codeword
	maxNibbles = 11 // enough for 32 bits
)

// WriteNibble writes x three bits at a time, each three after a flag.
func (w *Writer) WriteNibble(x uint32) {
	for shift := 3 * (NibbleLen(x)/4 - 1); shift > 0; shift -= 3 {
		w.Write(uint64(x>>shift&7), 4)
	}
	w.Write(uint64(lastNibble|x&7), 4)
}

// ReadNibble reads what WriteNibble wrote.
func (r *Reader) ReadNibble() uint32 {
	var x uint64
	for range maxNibbles {
		nibble := r.Read(4)
		x = x<<3 | nibble&7
		if nibble&lastNibble != 0 {
			return r.narrow(x)
		}
		if x == 0 {
			break // no codeword starts with an empty nibble
		}
	}
	r.Fail()
	return 0
}

// NibbleLen returns the length of x's nibble codeword.
func NibbleLen(x uint32) int { return 4 * ((bits.Len32(x|1) + 2) / 3) }
