// Package huffman builds, stores and decodes canonical prefix codes of limited
// length.
//
// A prefix code spends a whole number of bits on each symbol, which is a little
// more than a range coder does. In return it has no state, so a reader can start at
// any codeword. In a canonical code the codewords follow from their lengths, and
// only those are stored. docs/spec/entropy.md specifies the bits.
package huffman

import "github.com/gcz/gcz/internal/entropy/bitio"

// The limits of a Code.
const (
	MaxLen     = 15          // bits in a codeword
	MaxSymbols = 1 << MaxLen // symbols in an alphabet
)

// lookupBits is the longest codeword that one look-up decodes. Longer ones are
// rare, and small tables let the codes of many contexts fit in the cache.
const lookupBits = 9

// A Code is a complete prefix code for some of the symbols of an alphabet. The
// only symbol of a Code takes no bits. A Code never changes, so several goroutines
// may use it.
type Code struct {
	used   []entry // in the order of the symbols
	words  []word  // by symbol
	sorted []entry // in the order of the codewords

	// lookup maps the next bits to the codeword that starts them, or to a
	// length above lookupBits.
	lookup    []entry
	indexBits int
	perLength [MaxLen + 1]int32
}

// An entry is a symbol and the length of its codeword.
type entry struct {
	symbol uint16
	length uint8
}

// A word is a codeword, in the low bits.
type word struct {
	bits   uint16
	length uint8
}

// New returns the shortest code with no codeword longer than limit, for the
// symbols whose count is above 0. There are at most MaxSymbols counts. The
// limit is lowered to MaxLen, or raised if the symbols need more codewords.
func New[Count ~int | ~int32 | ~int64 | ~uint32 | ~uint64](counts []Count, limit int) *Code {
	var used []entry
	var weights []uint64
	for symbol, count := range counts {
		if count > 0 {
			used = append(used, entry{symbol: uint16(symbol)})
			weights = append(weights, uint64(count))
		}
	}
	for i, length := range packageMerge(weights, min(limit, MaxLen)) {
		used[i].length = length
	}
	return canonical(used)
}

// canonical gives out the codewords in the order of length and then symbol.
func canonical(used []entry) *Code {
	c := &Code{used: used, sorted: make([]entry, len(used))}
	if len(used) == 0 {
		c.lookup = []entry{{length: lookupBits + 1}}
		return c
	}
	for _, e := range used {
		c.perLength[e.length]++
		c.indexBits = max(c.indexBits, min(int(e.length), lookupBits))
	}
	var nextWord, nextPlace [MaxLen + 1]int32
	for length := range MaxLen {
		nextWord[length+1] = (nextWord[length] + c.perLength[length]) << 1
		nextPlace[length+1] = nextPlace[length] + c.perLength[length]
	}
	c.words = make([]word, int(used[len(used)-1].symbol)+1)
	c.lookup = make([]entry, 1<<c.indexBits)
	for _, e := range used {
		bits := nextWord[e.length]
		c.words[e.symbol] = word{uint16(bits), e.length}
		c.sorted[nextPlace[e.length]] = e
		nextWord[e.length]++
		nextPlace[e.length]++

		if spare := c.indexBits - int(e.length); spare < 0 {
			c.lookup[bits>>-spare] = e
		} else {
			for i := bits << spare; i < (bits+1)<<spare; i++ {
				c.lookup[i] = e
			}
		}
	}
	return c
}

// Symbols returns how many symbols have a codeword.
func (c *Code) Symbols() int { return len(c.used) }

// Has reports whether a symbol has a codeword. That of a lone symbol is empty.
func (c *Code) Has(symbol int) bool {
	return c.Len(symbol) > 0 || len(c.used) == 1 && int(c.used[0].symbol) == symbol
}

// Len returns the length of a symbol's codeword, or 0 if it has none.
func (c *Code) Len(symbol int) int {
	if symbol >= len(c.words) {
		return 0
	}
	return int(c.words[symbol].length)
}

// Write writes a symbol that has a codeword.
func (c *Code) Write(w *bitio.Writer, symbol int) {
	word := c.words[symbol]
	w.Write(uint64(word.bits), int(word.length))
}

// Read reads a symbol. A Code with no symbols gives 0, and fails the Reader.
func (c *Code) Read(r *bitio.Reader) int {
	e := c.lookup[r.Peek(c.indexBits)]
	if e.length > lookupBits {
		return c.readLong(r)
	}
	r.Skip(int(e.length))
	return int(e.symbol)
}

// readLong reads a codeword that is too long for the look-up table, by trying each
// length.
func (c *Code) readLong(r *bitio.Reader) int {
	next := int32(r.Peek(MaxLen))
	var first, place int32 // the first codeword of this length, and its place in sorted
	for length := 1; length <= MaxLen; length++ {
		count := c.perLength[length]
		if i := next>>(MaxLen-length) - first; i < count {
			r.Skip(length)
			return int(c.sorted[place+i].symbol)
		}
		first = (first + count) << 1
		place += count
	}
	r.Fail()
	return 0
}
