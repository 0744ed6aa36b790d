package entropy

import "math/bits"

// A Bit learns how likely a binary decision is. The zero Bit has seen nothing.
//
// Its high 22 bits are the probability of a 1, with the top bit flipped so
// that zero means one half. Its low 10 bits count the decisions seen.
type Bit uint32

const (
	bitCountBits = 10
	bitCountMask = 1<<bitCountBits - 1
	bitHalf      = 1 << 31

	// bitMemory is about how many past decisions a Bit averages over.
	bitMemory = 255
)

// learningRate[n] is 65536 / (n + 1.5), which keeps a Bit at the running mean.
var learningRate = func() (rates [1 << bitCountBits]int32) {
	for n := range rates {
		rates[n] = int32(2 << 16 / (2*n + 3))
	}
	return rates
}()

// Probability returns the chance of a 1, as Decide takes it.
func (b Bit) Probability() uint32 { return max(uint32(b^bitHalf)>>(32-ProbabilityBits), 1) }

// Update moves b towards the bit it has just seen. The steps shrink as the count
// grows, until the count stops at bitMemory. From then on old decisions fade.
func (b *Bit) Update(bit uint32) {
	count := uint32(*b) & bitCountMask
	p := int64(uint32(*b^bitHalf) >> bitCountBits)
	p += (int64(-bit>>bitCountBits) - p) * int64(learningRate[count]) >> 16
	*b = Bit(uint32(p)<<bitCountBits|min(count+1, bitMemory)) ^ bitHalf
}

// Bit codes a 0 or a 1 with the model b, and teaches it to b.
func (c *Coder) Bit(b *Bit, bit uint32) uint32 {
	// This is Decide, which is too large for the compiler to put in place.
	bound := (c.span >> ProbabilityBits) * uint64(b.Probability())
	if c.decoding {
		bit = c.readDecision(bound)
	} else {
		c.raise(bound & (uint64(bit) - 1))
	}
	b.Update(bit)
	zero := uint64(bit) - 1
	if c.span = bound&^zero | (c.span-bound)&zero; c.span < 1<<32 {
		c.shift()
	}
	return bit
}

// Flag is Bit for a truth value. Its caller will branch on that, so it branches too.
// The processor then guesses the answer and runs ahead, where after Bit it must wait.
func (c *Coder) Flag(b *Bit, yes bool) bool {
	bound := (c.span >> ProbabilityBits) * uint64(b.Probability())
	if c.decoding {
		yes = c.low < bound
	}
	if yes {
		b.Update(1)
		if c.span = bound; bound < 1<<32 {
			c.shift()
		}
		return true
	}
	if c.decoding {
		c.low -= bound
	} else {
		c.raise(bound)
	}
	b.Update(0)
	if c.span -= bound; c.span < 1<<32 {
		c.shift()
	}
	return false
}

// Choice codes a decision that is made once, so that there is nothing to learn. It takes one bit.
func (c *Coder) Choice(yes bool) bool { return c.Uniform(BitOf(yes), 2) == 1 }

// BitOf returns 1 for true and 0 for false.
func BitOf(yes bool) uint32 {
	if yes {
		return 1
	}
	return 0
}

// Symbol codes x, which is below len(tree), highest bit first. The bits so far
// choose the Bit for the next, so the tree learns the whole distribution. Its
// length is a power of two.
func (c *Coder) Symbol(tree []Bit, x uint32) uint32 {
	node := uint32(1)
	for i := bits.Len(uint(len(tree))) - 2; i >= 0; i-- {
		node = node<<1 | c.Bit(&tree[node], x>>i&1)
	}
	return node - uint32(len(tree))
}

// A Number learns the distribution of unsigned integers: their bit lengths,
// and for each length the two bits after the leading one. Small numbers take
// the fewest decisions. The zero Number has seen nothing.
type Number struct {
	longer   [shortLengths]Bit
	length   [64]Bit
	mantissa [shortLengths + 64][1 << learnedBits]Bit
}

const (
	shortLengths = 3 // bit lengths below this are coded in unary
	learnedBits  = 2
)

// Number codes x with the model m, and teaches it to m.
func (c *Coder) Number(m *Number, x uint64) uint64 {
	wanted, length := bits.Len64(x), 0
	for length < shortLengths && c.Flag(&m.longer[length], wanted > length) {
		length++
	}
	if length == shortLengths {
		length += int(c.Symbol(m.length[:], uint32(wanted-shortLengths)))
	}
	if length < 2 {
		return uint64(length)
	}
	learned := min(length-1, learnedBits)
	raw := length - 1 - learned
	head := 1<<learned | c.Symbol(m.mantissa[length][:1<<learned], uint32(x>>raw))
	return uint64(head)<<raw | c.Raw(x, raw)
}

// Signed is Number for an integer of either sign.
func (c *Coder) Signed(m *Number, x int64) int64 { return Unzigzag(c.Number(m, Zigzag(x))) }

// A Step learns the distribution of differences. Unlike a signed Number, it
// also learns which way large ones tend to go.
type Step struct {
	falls Bit
	size  [2]Number
}

// Step codes x with the model m, and teaches it to m.
func (c *Coder) Step(m *Step, x int64) int64 {
	falls := c.Bit(&m.falls, BitOf(x < 0))
	sign := -int64(falls)
	return int64(c.Number(&m.size[falls], uint64(x^sign))) ^ sign
}

// Zigzag maps 0, -1, 1, -2, … to 0, 1, 2, 3, …
func Zigzag(x int64) uint64 { return uint64(x<<1 ^ x>>63) }

// Unzigzag is the inverse of Zigzag.
func Unzigzag(x uint64) int64 { return int64(x>>1) ^ -int64(x&1) }
