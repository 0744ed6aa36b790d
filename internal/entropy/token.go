package entropy

import "slices"

// Tokens is a stream of integers, each to be coded in a context. A token is
// coded as a hybrid integer: a symbol, which is modelled, and then extra bits,
// which are not.
type Tokens struct {
	packed []uint32 // context, symbol, and the low extra bits
	wide   []uint32 // the values whose extra bits do not all fit there
}

const (
	// MaxContexts is the most contexts that a stream may have.
	MaxContexts = 1 << (32 - 8 - packedBits)

	packedBits = 12
	firstWide  = 1 << (packedBits + mantissaBits + 1)
)

// NewTokens returns an empty stream with room for the given number of tokens.
func NewTokens(room int) *Tokens { return &Tokens{packed: make([]uint32, 0, room)} }

// Reset empties the stream, and makes room for the given number of tokens.
func (t *Tokens) Reset(room int) { t.packed, t.wide = slices.Grow(t.packed[:0], room), t.wide[:0] }

// Len returns the number of tokens.
func (t *Tokens) Len() int { return len(t.packed) }

// Put adds a token.
func (t *Tokens) Put(context int, value uint32) {
	t.packed = append(t.packed, (uint32(context)<<8|uint32(SymbolOf(value)))<<packedBits|value&(1<<packedBits-1))
	if value >= firstWide {
		t.wide = append(t.wide, value)
	}
}

// PutSmall is Put for a value below 32, which is its own symbol.
func (t *Tokens) PutSmall(context int, value uint32) {
	t.packed = append(t.packed, (uint32(context)<<8|value)<<packedBits)
}

func unpack(packed uint32) (context uint32, symbol uint8) {
	return packed >> (packedBits + 8), uint8(packed >> packedBits)
}

// Families gives the number of contexts in each family of related contexts.
// Contexts are numbered through the families in order, and those of one family
// may use one table, or one parent model.
type Families []int

func (f Families) contexts() (total int) {
	for _, size := range f {
		total += size
	}
	return total
}
