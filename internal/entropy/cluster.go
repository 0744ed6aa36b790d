package entropy

import (
	"cmp"
	"math/bits"
	"slices"
	"sort"
)

// A histogram counts symbols.
type histogram [symbols]uint32

func (h *histogram) total() (total int64) {
	for _, count := range h {
		total += int64(count)
	}
	return total
}

// CostScale is the number of units in a bit, for Log2.
const CostScale = 1 << 12

// log2Fractions[i] is the logarithm of 1 + i/256, found by repeated squaring.
var log2Fractions = func() (logs [257]int64) {
	for i := range 256 {
		x := uint64(256+i) << 22
		for bit := int64(CostScale / 2); bit > 0; bit /= 2 {
			if x = x * x >> 30; x >= 2<<30 {
				x, logs[i] = x/2, logs[i]+bit
			}
		}
	}
	logs[256] = CostScale
	return logs
}()

// Log2 returns about CostScale times the binary logarithm of x, which is
// positive. Encoders price their choices with it, since floating point might
// choose differently on another CPU.
func Log2(x int64) int64 {
	whole := bits.Len64(uint64(x)) - 1
	fraction := uint64(x) << (64 - whole) >> 48
	below, above := log2Fractions[fraction>>8], log2Fractions[fraction>>8+1]
	return int64(whole)*CostScale + below + (above-below)*int64(fraction&255)>>8
}

// A group is contexts that will share a table.
type group struct {
	counts histogram
	costs  [symbols]int64 // of each symbol under counts
}

func (g *group) add(h *histogram) {
	for s, count := range h {
		g.counts[s] += count
	}
	all := Log2(2*g.counts.total() + 1)
	for s, count := range g.counts {
		g.costs[s] = all - Log2(2*int64(count)+1)
	}
}

// cluster groups contexts with like histograms, and returns each group's shape
// and each context's group. Busiest first, a context joins the group that codes
// it best, unless a table of its own would pay for itself.
func cluster(counts []histogram) (shapes []shape, choices []uint8) {
	const tableCost, entryCost = 24 * CostScale, 4 * CostScale

	totals, used := make([]int64, len(counts)), []int(nil)
	for context := range counts {
		if totals[context] = counts[context].total(); totals[context] > 0 {
			used = append(used, context)
		}
	}
	slices.SortStableFunc(used, func(a, b int) int { return cmp.Compare(totals[b], totals[a]) })

	groups, choices := []*group(nil), make([]uint8, len(counts))
	present := make([]int, 0, symbols)
	for _, context := range used {
		h, all := &counts[context], Log2(totals[context])
		best, least := len(groups), int64(tableCost)
		present = present[:0]
		for s, count := range h {
			if count > 0 {
				present = append(present, s)
				least += entryCost + int64(count)*(all-Log2(int64(count)))
			}
		}
		least += least >> 7 // a table that gains less is not worth its room in the cache
		for i, g := range groups {
			var cost int64
			for _, s := range present {
				cost += int64(h[s]) * g.costs[s]
			}
			if cost < least || best == maxClusters {
				best, least = i, cost
			}
		}
		if best == len(groups) {
			groups = append(groups, new(group))
		}
		groups[best].add(h)
		choices[context] = uint8(best)
	}

	for context := 1; context < len(counts); context++ {
		if totals[context] == 0 {
			choices[context] = choices[context-1] // the cheapest to store
		}
	}
	shapes = make([]shape, max(len(groups), 1))
	for i, g := range groups {
		shapes[i] = shapeOf(&g.counts)
	}
	return shapes, choices
}

// shapeOf rounds h to a shape that holds all of its symbols.
func shapeOf(h *histogram) (s shape) {
	unit := 2 + h.total()>>16
	for symbol, count := range h {
		if count > 0 {
			s[symbol] = 1 + uint32(sort.Search(maxRoot-1, func(i int) bool { return int64((i+1)*(i+2))*unit >= int64(count) }))
		}
	}
	return s
}
