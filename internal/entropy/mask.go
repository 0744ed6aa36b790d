package entropy

// A Mask learns strings of bits, each from a context that the caller gives and
// from the bits before it in the string. The zero Mask has seen nothing.
type Mask struct {
	own     [256][32]Bit // by context; by density and the last two bits
	parents [16][2]Bit   // by the context's low four bits; by the last bit
}

// Mask codes a 0 or 1 for each context with the model m, in place in values.
// It does what Inherit would for each, but keeps the coder in registers.
func (c *Coder) Mask(m *Mask, contexts, values []uint8) {
	values = values[:len(contexts)]
	low, span := c.low, c.span
	recent := uint32(0)       // the last bits, newest lowest
	density := uint32(1 << 7) // their running mean, out of 256
	for i, context := range contexts {
		b, parent := &m.own[context][density>>3&28|recent&3], &m.parents[context&15][recent&1]
		b.inherit(*parent)
		bound := (span >> ProbabilityBits) * uint64(b.Probability())
		// Most bits are as expected, so a branch lets the processor run ahead.
		if c.decoding && low < bound || !c.decoding && values[i] != 0 {
			values[i], span = 1, bound
			if b.young() {
				parent.Update(1)
			}
			b.Update(1)
			recent, density = recent<<1|1, (density*7+255)/8
		} else {
			if c.decoding {
				low -= bound
			} else if low += bound; low < bound {
				c.carry()
			}
			values[i], span = 0, span-bound
			if b.young() {
				parent.Update(0)
			}
			b.Update(0)
			recent, density = recent<<1, density*7/8
		}
		if span < 1<<32 {
			c.low, c.span = low, span
			c.shift()
			low, span = c.low, c.span
		}
	}
	c.low, c.span = low, span
}
