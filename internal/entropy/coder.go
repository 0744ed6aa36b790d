// Package entropy holds the entropy coders that gcz's models use. A model says how
// likely each value is, and a coder spends about -log2 of that many bits on the
// value that occurs. There are two ways to code:
//
//   - A Coder is a range coder. With the adaptive models (Bit, Number, Step, Mask)
//     it learns as it goes, so it stores no tables and suits short or changing
//     data.
//   - Tokens are integers that are collected first and then coded with fixed
//     Tables, by asymmetric numeral systems (ANS). That takes two passes and room
//     for the tables, and decodes several times faster.
//
// All of it is integer arithmetic, so every machine writes and reads the same
// bytes. docs/spec/entropy.md specifies them.
package entropy

import (
	"bytes"
	"encoding/binary"
	"math"
	"math/bits"
	"slices"
)

// A Coder is a range coder that either encodes or decodes.
//
// The output is one long binary fraction, and the Coder keeps the interval in which
// that fraction must lie. Each symbol narrows the interval to the symbol's share of
// it, so a likely symbol narrows it little and costs few bits. Leading digits that
// are settled move to the output, 32 bits at a time.
//
// Each coding method takes the value to encode and returns the value coded; a
// decoder ignores the first and returns what it reads. A model written against a
// Coder is thus written once, and its two directions cannot drift apart.
//
// A decoder never fails. It reads zeros past the end of its input, and turns
// damaged input into wrong values, which the model must bound.
type Coder struct {
	low      uint64 // encoding: the start of the interval; decoding: the code's offset into it
	span     uint64 // the width of the interval, at least 1<<32 between calls
	data     []byte // encoding: the output so far; decoding: the input not yet read
	decoding bool
}

// NewEncoder returns a Coder that encodes.
func NewEncoder() *Coder { return &Coder{span: math.MaxUint64} }

// NewDecoder returns a Coder that decodes data.
func NewDecoder(data []byte) *Coder {
	c := &Coder{span: math.MaxUint64, data: data, decoding: true}
	c.low = c.readWord()<<32 | c.readWord()
	return c
}

// Decoding reports whether c is a decoder.
func (c *Coder) Decoding() bool { return c.decoding }

// Len returns about how many bytes an encoder has produced.
func (c *Coder) Len() int { return len(c.data) + bits.LeadingZeros64(c.span)/8 }

// Finish ends an encoder and returns its output. The decoder must be given
// exactly these bytes, with nothing after them.
func (c *Coder) Finish() []byte {
	// Of the codes in the interval, take one that ends in many zeros: they need not be stored.
	mask := uint64(1)<<(bits.Len64(c.span)-1) - 1
	c.raise(-c.low & mask)
	return bytes.TrimRight(binary.BigEndian.AppendUint64(c.data, c.low), "\x00")
}

// ProbabilityBits is the precision of the probability that Decide takes.
const ProbabilityBits = 16

// Decide codes a bit that is 1 with probability p / 65536, for 0 < p < 65536.
func (c *Coder) Decide(p, bit uint32) uint32 {
	bound := (c.span >> ProbabilityBits) * uint64(p)
	if c.decoding {
		bit = c.readDecision(bound)
	} else {
		c.raise(bound & (uint64(bit) - 1))
	}
	zero := uint64(bit) - 1
	if c.span = bound&^zero | (c.span-bound)&zero; c.span < 1<<32 {
		c.shift()
	}
	return bit
}

// readDecision returns 1 if the code lies below the bound. It uses masks, because the bit is what a branch predictor cannot guess.
func (c *Coder) readDecision(bound uint64) uint32 {
	_, below := bits.Sub64(c.low, bound, 0)
	c.low -= bound & (below - 1)
	return uint32(below)
}

// Peek returns, to a decoder, a point below total that lies in the share of
// the next symbol. The caller finds the symbol and passes its share to Share.
func (c *Coder) Peek(total uint32) uint32 {
	return uint32(min(c.low/(c.span/uint64(total)), uint64(total-1)))
}

// Share codes the symbol that owns the points start to start+size-1 of total.
// The size is not zero.
func (c *Coder) Share(start, size, total uint32) {
	unit := c.span / uint64(total)
	if c.decoding {
		c.low -= unit * uint64(start)
	} else {
		c.raise(unit * uint64(start))
	}
	c.span = unit * uint64(size)
	if c.span < 1<<32 {
		c.shift()
	}
}

// Uniform codes x, one of the equally likely values 0 to count-1.
func (c *Coder) Uniform(x, count uint32) uint32 {
	if c.decoding {
		x = c.Peek(count)
	}
	c.Share(x, 1, count)
	return x
}

// Raw codes the low width bits of x, highest first, at one bit each.
func (c *Coder) Raw(x uint64, width int) uint64 {
	var coded uint64
	for width > 0 {
		step := min(width, 16)
		width -= step
		coded = coded<<step | uint64(c.Uniform(uint32(x>>width)&(1<<step-1), 1<<step))
	}
	return coded
}

// Bytes codes data, whose length both directions know, at eight bits a byte.
func (c *Coder) Bytes(data []byte, length int) []byte {
	if c.decoding {
		data = make([]byte, length)
	}
	for pair := range slices.Chunk(data, 2) {
		last := len(pair) - 1
		x := c.Raw(uint64(pair[0])<<(8*last)|uint64(pair[last]), 8*len(pair))
		pair[0], pair[last] = byte(x>>(8*last)), byte(x)
	}
	return data
}

// raise moves the start of an encoder's interval up.
func (c *Coder) raise(by uint64) {
	var carry uint64
	c.low, carry = bits.Add64(c.low, by, 0)
	if carry != 0 {
		c.carry()
	}
}

// carry adds 1 to the bytes already written, after low has overflowed.
func (c *Coder) carry() {
	for i := len(c.data) - 1; ; i-- {
		c.data[i]++
		if c.data[i] != 0 {
			return
		}
	}
}

// shift widens an interval that has become too narrow, by writing or reading a
// word.
func (c *Coder) shift() {
	if c.decoding {
		c.low = c.low<<32 | c.readWord()
	} else {
		c.data = binary.BigEndian.AppendUint32(c.data, uint32(c.low>>32))
		c.low <<= 32
	}
	c.span <<= 32
}

// readWord returns the next 32 bits of input, with zeros past its end.
func (c *Coder) readWord() uint64 {
	if len(c.data) >= 4 {
		word := binary.BigEndian.Uint32(c.data)
		c.data = c.data[4:]
		return uint64(word)
	}
	var word [4]byte
	c.data = c.data[copy(word[:], c.data):]
	return uint64(binary.BigEndian.Uint32(word[:]))
}
