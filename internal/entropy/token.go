package entropy

import "math/bits"

// A Token is an integer to be coded in a context. It is coded as a hybrid
// integer: a symbol, which is modelled, and then extra bits, which are not.
type Token struct {
	Context uint16
	Value   uint32
}

// Families gives the number of contexts in each family of related contexts.
// Contexts are numbered through the families in order, and those of one family
// may share what is known about them.
type Families []int

func (f Families) contexts() (total int) {
	for _, size := range f {
		total += size
	}
	return total
}

const (
	directBits   = 5 // values of up to this many bits are their own symbol
	mantissaBits = 2 // bits after the leading one that a larger value's symbol holds
	symbols      = 1<<directBits + (32-directBits)<<mantissaBits
)

// symbolOf returns the symbol of a value.
func symbolOf(value uint32) uint8 {
	extra := uint32(bits.Len32(value|1<<directBits) - 1 - mantissaBits)
	symbol := value>>(extra&31) + extra<<mantissaBits + (1<<directBits - (directBits-mantissaBits+1)<<mantissaBits)
	if value < 1<<directBits {
		symbol = value
	}
	return uint8(symbol)
}

// A valueRange is the values of one symbol: base plus any extra bits.
type valueRange struct {
	base  uint32
	extra uint8
}

var valueRanges = func() (ranges [256]valueRange) {
	var base uint32
	for s := range symbols {
		ranges[s].base = base
		if s >= 1<<directBits {
			ranges[s].extra = uint8(bits.Len32(base) - 1 - mantissaBits)
		}
		base += 1 << ranges[s].extra
	}
	return ranges
}()

// Inherit is Bit for a model in a rare context. If b has seen nothing it
// starts from parent, the model of a broader context. Both learn the bit.
func (c *Coder) Inherit(b, parent *Bit, bit uint32) uint32 {
	const countMask, inheritedCount = 1<<bitCountBits - 1, 3
	if *b == 0 {
		*b = *parent&^countMask | min(*parent&countMask, inheritedCount)
	}
	bit = c.Bit(b, bit)
	parent.Update(bit)
	return bit
}

// A symbolTree learns a symbol bit by bit.
type symbolTree [256]Bit

// adaptiveTokens codes tokens with no tables, learning as it goes. It is
// several times slower than ANS, and smaller on short streams.
type adaptiveTokens struct {
	coder        *Coder
	own, parents []*symbolTree // by context; own is filled on demand
}

func newAdaptiveTokens(c *Coder, families Families) *adaptiveTokens {
	a := &adaptiveTokens{coder: c, own: make([]*symbolTree, families.contexts())}
	for _, size := range families {
		parent := new(symbolTree)
		for range size {
			a.parents = append(a.parents, parent)
		}
	}
	return a
}

func (a *adaptiveTokens) code(context int, value uint32) uint32 {
	if a.own[context] == nil {
		a.own[context] = new(symbolTree)
	}
	own, parent := a.own[context], a.parents[context]
	symbol, node := uint32(symbolOf(value)), uint32(1)
	for i := 7; i >= 0; i-- {
		node = node<<1 | a.coder.Inherit(&own[node], &parent[node], symbol>>i&1)
	}
	r := valueRanges[uint8(node)]
	return r.base + uint32(a.coder.Raw(uint64(value), int(r.extra)))
}

// EncodeAdaptive codes tokens for NewAdaptiveReader.
func EncodeAdaptive(families Families, tokens []Token) []byte {
	a := newAdaptiveTokens(NewEncoder(), families)
	for _, t := range tokens {
		a.code(int(t.Context), t.Value)
	}
	return a.coder.Finish()
}

// NewAdaptiveReader returns a reader of what EncodeAdaptive wrote.
func NewAdaptiveReader(families Families, data []byte) *TokenReader {
	return &TokenReader{adaptive: newAdaptiveTokens(NewDecoder(data), families)}
}
