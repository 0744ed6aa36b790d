package webgraph

import (
	"errors"
	"math/bits"

	"github.com/gcz/gcz/internal/entropy/bitio"
	"github.com/gcz/gcz/internal/entropy/huffman"
)

// A family is a kind of integer code. Its number is stored in the payload.
type family uint8

const (
	gamma family = iota
	delta
	zeta
	pi
	rice
	nibble
	hybrid // hybrid integers, with a Huffman code for their symbols

	familyBits = 3
)

// families gives each family's name, and the range of its parameter.
var families = [...]struct {
	name       string
	minK, maxK int
}{
	gamma:  {"gamma", 0, 0},
	delta:  {"delta", 0, 0},
	zeta:   {"zeta", 1, bitio.MaxK},
	pi:     {"pi", 0, bitio.MaxK},
	rice:   {"rice", 0, 31},
	nibble: {"nibble", 0, 0},
	hybrid: {"huffman", mantissaBits, 10},
}

func familyNames() (names []string) {
	for _, f := range families {
		names = append(names, f.name)
	}
	return names
}

// familiesNamed returns the family of that name, or all if the name is empty.
func familiesNamed(name string) (named []family) {
	for i, f := range families {
		if name == "" || name == f.name {
			named = append(named, family(i))
		}
	}
	return named
}

// A code writes integers as bits. The zero code is γ.
type code struct {
	family  family
	k       int
	symbols *huffman.Code // of a hybrid code
}

func (c *code) write(w *bitio.Writer, x uint32) {
	switch c.family {
	case gamma:
		w.WriteGamma(x)
	case delta:
		w.WriteDelta(x)
	case zeta:
		w.WriteZeta(x, c.k)
	case pi:
		w.WritePi(x, c.k)
	case rice:
		w.WriteRice(x, c.k)
	case nibble:
		w.WriteNibble(x)
	case hybrid:
		symbol, extra := splitHybrid(x, c.k)
		c.symbols.Write(w, symbol)
		w.Write(uint64(x), extra)
	}
}

func (c *code) read(r *bitio.Reader) uint32 {
	switch c.family {
	case gamma:
		return r.ReadGamma()
	case delta:
		return r.ReadDelta()
	case zeta:
		return r.ReadZeta(c.k)
	case pi:
		return r.ReadPi(c.k)
	case rice:
		return r.ReadRice(c.k)
	case nibble:
		return r.ReadNibble()
	}
	return joinHybrid(c.symbols.Read(r), c.k, r)
}

// size returns the length of x's codeword.
func (c *code) size(x uint32) int {
	switch c.family {
	case gamma:
		return bitio.GammaLen(x)
	case delta:
		return bitio.DeltaLen(x)
	case zeta:
		return bitio.ZetaLen(x, c.k)
	case pi:
		return bitio.PiLen(x, c.k)
	case rice:
		return bitio.RiceLen(x, c.k)
	case nibble:
		return bitio.NibbleLen(x)
	}
	symbol, extra := splitHybrid(x, c.k)
	return c.symbols.Len(symbol) + extra
}

// writeHeader writes which code this is.
func (c *code) writeHeader(w *bitio.Writer) {
	f := families[c.family]
	w.Write(uint64(c.family), familyBits)
	w.WriteMinimal(uint64(c.k-f.minK), uint64(f.maxK-f.minK+1))
	if c.family == hybrid {
		c.symbols.WriteTable(w)
	}
}

func (c *code) readHeader(r *bitio.Reader) (err error) {
	c.family = family(r.Read(familyBits))
	if int(c.family) >= len(families) {
		return errors.New("unknown code")
	}
	f := families[c.family]
	c.k = f.minK + int(r.ReadMinimal(uint64(f.maxK-f.minK+1)))
	if c.family == hybrid {
		c.symbols, err = huffman.ReadTable(r, hybridSymbols(c.k))
	}
	return err
}

// A hybrid integer (chapter 3 of "Compression Techniques for Large Graphs:
// Theory and Practice", with j = 0) is its own symbol below 2^k. A larger one's
// symbol holds its length and mantissaBits bits, and the extra bits follow raw.
const mantissaBits = 2

func hybridSymbols(k int) int { return 1<<k + (32-k)<<mantissaBits }

func splitHybrid(x uint32, k int) (symbol, extra int) {
	if x < 1<<k {
		return int(x), 0
	}
	log := bits.Len32(x) - 1
	extra = log - mantissaBits
	return 1<<k + (log-k)<<mantissaBits + int(x>>extra) - 1<<mantissaBits, extra
}

func joinHybrid(symbol, k int, r *bitio.Reader) uint32 {
	if symbol < 1<<k {
		return uint32(symbol)
	}
	symbol -= 1 << k
	extra := k + symbol>>mantissaBits - mantissaBits
	return uint32(1<<mantissaBits+symbol%(1<<mantissaBits))<<extra | uint32(r.Read(extra))
}
