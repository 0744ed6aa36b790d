package entropy

// The parts of a token stream, for codecs that price tokens or give their
// symbols to another coder.

// Symbols is the size of a hybrid integer's alphabet.
const Symbols = symbols

// A Histogram counts the symbols of one context.
type Histogram = histogram

// SymbolOf returns the symbol of a value.
func SymbolOf(value uint32) uint8 { return symbolOf(value) }

// ValuesOf returns the least value of a symbol, and how many extra bits are added to it.
func ValuesOf(symbol uint8) (base uint32, extraBits int) {
	return valueRanges[symbol].base, int(valueRanges[symbol].extra)
}

// Cluster groups contexts with like histograms, as BuildTables does for a
// family. It returns the sum of each group, and the group of each context.
// There is at least one group, and no more than there are contexts.
func Cluster(counts []Histogram) (sums []Histogram, groups []uint8) {
	shapes, groups := cluster(counts)
	sums = make([]Histogram, len(shapes))
	for context, group := range groups {
		for symbol, count := range &counts[context] {
			sums[group][symbol] += count
		}
	}
	return sums, groups
}
