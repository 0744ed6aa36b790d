package coding

import (
	"math"

	"github.com/gcz/gcz/internal/entropy"
)

// A RangeCoder spends about −log₂ p bits on a value whose probability is p. It
// either encodes or decodes, and comes from [NewRangeEncoder] or [NewRangeDecoder].
//
// Each coding method takes the value to encode, and returns the value coded. A
// decoder ignores the value that it is given, whatever it is, and returns what it
// reads. One function can thus serve both directions, which then cannot drift apart.
// The two must make the same calls in the same order, each with fresh models.
//
// A decoder never fails. It reads zeros past the end of its input, and any bytes
// decode to some values. So the length of a payload bounds nothing: stop every
// loop at the sizes that the graph is known to have.
type RangeCoder struct {
	coder *entropy.Coder // nil once finished
}

// NewRangeEncoder returns a RangeCoder that encodes.
func NewRangeEncoder() *RangeCoder { return &RangeCoder{entropy.NewEncoder()} }

// NewRangeDecoder returns a RangeCoder that decodes what [RangeCoder.Finish] returned. It neither copies nor changes data.
func NewRangeDecoder(data []byte) *RangeCoder { return &RangeCoder{entropy.NewDecoder(data)} }

func (c *RangeCoder) open() *entropy.Coder {
	if c.coder == nil {
		panic("coding: the RangeCoder is finished, or came from no constructor")
	}
	return c.coder
}

// Decoding reports whether c is a decoder.
func (c *RangeCoder) Decoding() bool { return c.open().Decoding() }

// Finish ends an encoder and returns its output, which may be empty. The output does not mark its own
// end: a decoder must get exactly these bytes, so store their length if anything follows them.
//
// Finish panics on a decoder, and so does any call after it.
func (c *RangeCoder) Finish() []byte {
	if c.Decoding() {
		panic("coding: Finish of a decoder")
	}
	data := c.coder.Finish()
	c.coder = nil
	return data
}

// Uniform codes x, one of the equally likely values below count. The count is at least 1.
func (c *RangeCoder) Uniform(x, count uint32) uint32 {
	checkRange("the count of Uniform", count, 1, math.MaxUint32)
	if !c.Decoding() {
		checkRange("the value for Uniform", x, 0, count-1)
	}
	return c.coder.Uniform(x, count)
}

// Bits codes the low width bits of x at one bit each, and returns just those. The width is from 0 to 64.
func (c *RangeCoder) Bits(x uint64, width int) uint64 {
	checkRange("the width of Bits", width, 0, 64)
	return c.open().Raw(x, width)
}

// Share codes a value by a model of your own. The model divides total points among the values,
// and this one owns size of them, from start on. Its probability is thus size / total. The size is at
// least 1, and start + size is at most total.
//
// A decoder first learns from [RangeCoder.Peek] which value is next, and then makes the same call as the encoder.
func (c *RangeCoder) Share(start, size, total uint32) {
	checkRange("the size of Share", size, 1, total)
	checkRange("the start of Share", start, 0, total-size)
	c.open().Share(start, size, total)
}

// Peek returns one of the points that the next value owns, and consumes nothing. The
// point is below total, which is at least 1. Peek panics on an encoder.
func (c *RangeCoder) Peek(total uint32) uint32 {
	checkRange("the total of Peek", total, 1, math.MaxUint32)
	if !c.Decoding() {
		panic("coding: Peek of an encoder")
	}
	return c.coder.Peek(total)
}
