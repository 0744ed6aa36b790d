package coding

import "github.com/gcz/gcz/internal/entropy"

// A BitModel learns how often a decision is true, over about the last 256. It takes four
// bytes, and the zero BitModel has seen nothing.
//
// To predict from a context, such as the decision before, keep an array of models
// and let the context choose one. That goes for the other models too.
type BitModel struct {
	model entropy.Bit
}

// Bit codes a decision with the model m, and teaches it to m.
func (c *RangeCoder) Bit(m *BitModel, bit bool) bool { return c.open().Flag(&m.model, bit) }

// A SymbolModel learns how often each symbol of a small alphabet occurs. It comes from [NewSymbolModel].
type SymbolModel struct {
	tree []entropy.Bit
}

// NewSymbolModel returns a model of the symbols below 2^width, for a width from 0 to 15. It takes four bytes a symbol.
func NewSymbolModel(width int) *SymbolModel {
	checkRange("the width of NewSymbolModel", width, 0, 15)
	return &SymbolModel{make([]entropy.Bit, 1<<width)}
}

// Symbol codes one of the symbols of the model m, and teaches it to m.
func (c *RangeCoder) Symbol(m *SymbolModel, symbol uint32) uint32 {
	if m.tree == nil {
		panic("coding: the SymbolModel came from no constructor")
	}
	if !c.Decoding() {
		checkRange("the value for Symbol", symbol, 0, uint32(len(m.tree)-1))
	}
	return c.coder.Symbol(m.tree, symbol)
}

// A NumberModel learns how large numbers tend to be: their length in bits, and the two bits after the
// leading one. The rest cost a bit each. It takes about 1.3 KiB, and the zero NumberModel has seen nothing.
type NumberModel struct {
	model entropy.Number
}

// Number codes any x with the model m, and teaches it to m. For a signed number, see [Zigzag].
func (c *RangeCoder) Number(m *NumberModel, x uint64) uint64 { return c.open().Number(&m.model, x) }
