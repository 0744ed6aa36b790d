package entropy

// Inherit is Bit for a model in a rare context.
//
// Narrow contexts predict best, but each must be learnt from nothing. So if b has
// seen nothing it starts from parent, the model of a broader context. The parent
// learns only from young models, which are the ones most like the next new one.
func (c *Coder) Inherit(b, parent *Bit, bit uint32) uint32 {
	b.inherit(*parent)
	young := b.young()
	if c.Flag(b, bit != 0) {
		if young {
			parent.Update(1)
		}
		return 1
	}
	if young {
		parent.Update(0)
	}
	return 0
}

const (
	inheritedCount = 3  // the parent's estimate counts as at most so many decisions
	youngCount     = 32 // a Bit is young until it has seen so many
)

func (b *Bit) inherit(parent Bit) {
	if *b == 0 {
		*b = parent&^bitCountMask | min(parent&bitCountMask, inheritedCount)
	}
}

func (b *Bit) young() bool { return *b&bitCountMask < youngCount }
