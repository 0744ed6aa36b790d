package webgraph

import (
	"slices"

	"github.com/gcz/gcz/pkg/coding"
)

// fitCode returns the code of the allowed families that takes the fewest bits
// for its header and the values, and those bits.
func fitCode(values []uint32, allowed []family) (best code, least int64) {
	tallies := tallyOf(values)
	for _, f := range allowed {
		for k := families[f].minK; k <= families[f].maxK; k++ {
			c := newCode(f, k)
			if f == hybrid {
				c.symbols = fitSymbols(tallies, k)
			}
			var header coding.BitWriter
			c.writeHeader(&header)
			size := int64(header.Len())
			for _, t := range tallies {
				size += t.count * int64(c.size(t.value))
			}
			if least == 0 || size < least {
				best, least = c, size
			}
		}
	}
	return best, least
}

// A tally says how often a value occurs.
type tally struct {
	value uint32
	count int64
}

func tallyOf(values []uint32) (tallies []tally) {
	// Most values are small, and counting them is quicker than sorting.
	var small [1024]int64
	var large []uint32
	for _, x := range values {
		if x < uint32(len(small)) {
			small[x]++
		} else {
			large = append(large, x)
		}
	}
	for x, count := range small {
		if count > 0 {
			tallies = append(tallies, tally{uint32(x), count})
		}
	}
	slices.Sort(large)
	for i, x := range large {
		if i == 0 || x != large[i-1] {
			tallies = append(tallies, tally{value: x})
		}
		tallies[len(tallies)-1].count++
	}
	return tallies
}

func fitSymbols(tallies []tally, k int) *coding.Huffman {
	counts := make([]int64, hybridSymbols(k))
	for _, t := range tallies {
		symbol, _ := splitHybrid(t.value, k)
		counts[symbol] += t.count
	}
	return coding.NewHuffman(counts)
}
