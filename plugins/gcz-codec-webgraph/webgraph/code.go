package webgraph

import (
	"errors"
	"math/bits"

	"github.com/gcz/gcz/pkg/coding"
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

// families gives each family's name and the range of its parameter k, and its code for a k unless that must be fitted.
var families = [...]struct {
	name       string
	minK, maxK int
	fixed      func(k int) coding.Code
}{
	gamma:  {"gamma", 0, 0, func(int) coding.Code { return coding.Gamma() }},
	delta:  {"delta", 0, 0, func(int) coding.Code { return coding.Delta() }},
	zeta:   {"zeta", 1, coding.MaxK, coding.Zeta},
	pi:     {"pi", 0, coding.MaxK, coding.Pi},
	rice:   {"rice", 0, 31, func(k int) coding.Code { return coding.Golomb(1 << k) }},
	nibble: {"nibble", 0, 0, func(int) coding.Code { return coding.Nibble() }},
	hybrid: {"huffman", mantissaBits, 10, nil},
}

// codeOfK returns the code in which a header gives the family's k, less its least.
func (f family) codeOfK() coding.Code {
	return coding.Minimal(uint32(families[f].maxK - families[f].minK + 1))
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
	fixed   coding.Code     // unless it is hybrid
	symbols *coding.Huffman // if it is
}

// newCode returns a family's code for k. A hybrid one still needs its symbols.
func newCode(f family, k int) code {
	c := code{family: f, k: k}
	if f != hybrid {
		c.fixed = families[f].fixed(k)
	}
	return c
}

func (c *code) write(w *coding.BitWriter, x uint32) {
	if c.family != hybrid {
		c.fixed.Write(w, x)
		return
	}
	symbol, extra := splitHybrid(x, c.k)
	c.symbols.Write(w, symbol)
	w.WriteBits(uint64(x), extra)
}

func (c *code) read(r *coding.BitReader) uint32 {
	if c.family != hybrid {
		return c.fixed.Read(r)
	}
	return joinHybrid(c.symbols.Read(r), c.k, r)
}

// size returns the length of x's codeword.
func (c *code) size(x uint32) int {
	if c.family != hybrid {
		return c.fixed.Len(x)
	}
	symbol, extra := splitHybrid(x, c.k)
	return c.symbols.Len(symbol) + extra
}

// writeHeader writes which code this is.
func (c *code) writeHeader(w *coding.BitWriter) {
	w.WriteBits(uint64(c.family), familyBits)
	c.family.codeOfK().Write(w, uint32(c.k-families[c.family].minK))
	if c.family == hybrid {
		c.symbols.WriteTable(w)
	}
}

func (c *code) readHeader(r *coding.BitReader) (err error) {
	f := family(r.ReadBits(familyBits))
	if int(f) >= len(families) {
		return errors.New("unknown code")
	}
	*c = newCode(f, families[f].minK+int(f.codeOfK().Read(r)))
	if f == hybrid {
		c.symbols, err = coding.ReadHuffman(r, hybridSymbols(c.k))
	}
	return err
}

// A hybrid integer (chapter 3 of "Compression Techniques for Large Graphs:
// Theory and Practice", with j = 0) is its own symbol below 2^k. A larger one's
// symbol holds its length and mantissaBits bits, and the extra bits follow raw.
const mantissaBits = 2

func hybridSymbols(k int) int { return 1<<k + (32-k)<<mantissaBits }

func splitHybrid(x uint32, k int) (symbol uint32, extra int) {
	if x < 1<<k {
		return x, 0
	}
	log := bits.Len32(x) - 1
	extra = log - mantissaBits
	return 1<<k + uint32(log-k)<<mantissaBits + x>>extra - 1<<mantissaBits, extra
}

func joinHybrid(symbol uint32, k int, r *coding.BitReader) uint32 {
	if symbol < 1<<k {
		return symbol
	}
	symbol -= 1 << k
	extra := k + int(symbol>>mantissaBits) - mantissaBits
	return (1<<mantissaBits+symbol%(1<<mantissaBits))<<extra | uint32(r.ReadBits(extra))
}
