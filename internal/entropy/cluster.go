package entropy

import (
	"cmp"
	"slices"
	"sort"
)

// A Histogram counts the symbols of one context.
type Histogram [Symbols]uint32

func (h *Histogram) total() (total int64) {
	for _, count := range h {
		total += int64(count)
	}
	return total
}

// A group is contexts that will use one table.
type group struct {
	counts Histogram
	total  int64

	costs       [256]int64 // of each symbol, under the counts when they came to pricedTotal
	pricedTotal int64
}

// price returns the cost of so many of each symbol. Out of line, its loop has registers enough.
//
//go:noinline
func (g *group) price(symbols []uint8, counts []int64) (cost int64) {
	counts = counts[:len(symbols)]
	for i, s := range symbols {
		cost += counts[i] * g.costs[s]
	}
	return cost
}

// add takes in a context, and prices the symbols again if that has changed much. Each count
// gets a half extra, so that a symbol the group has not seen has a finite cost.
func (g *group) add(h *Histogram, present []uint8) {
	for _, s := range present {
		g.counts[s] += h[s]
		g.total += int64(h[s])
	}
	if g.total < g.pricedTotal+g.pricedTotal/8 {
		return
	}
	g.pricedTotal = g.total
	all := Log2(2*g.total + 1)
	for s, count := range &g.counts {
		if g.costs[s] = all; count > 0 {
			g.costs[s] -= Log2(2*int64(count) + 1)
		}
	}
}

// cluster groups contexts with like histograms, and returns each group's shape and
// each context's group.
//
// A model may have thousands of contexts, and a table for each would cost more than
// it saves. So, busiest first, a context joins the group that codes it best, unless
// a table of its own would pay for itself.
func cluster(counts []Histogram) (shapes []shape, choices []uint8) {
	const tableCost, entryCost = 24 * CostScale, 4 * CostScale

	totals := make([]int64, len(counts))
	var used []int
	for context := range counts {
		totals[context] = counts[context].total()
		if totals[context] > 0 {
			used = append(used, context)
		}
	}
	slices.SortStableFunc(used, func(a, b int) int { return cmp.Compare(totals[b], totals[a]) })

	var groups []*group
	choices = make([]uint8, len(counts))
	present, weights := make([]uint8, 0, Symbols), make([]int64, 0, Symbols) // a context's symbols, and their counts
	for _, context := range used {
		h, all := &counts[context], Log2(totals[context])
		best, least := len(groups), int64(tableCost)
		present, weights = present[:0], weights[:0]
		for s, count := range h {
			if count > 0 {
				present, weights = append(present, uint8(s)), append(weights, int64(count))
				least += entryCost + int64(count)*(all-Log2(int64(count)))
			}
		}
		least += least >> 7 // a table that gains less is not worth its room in the cache
		for i, g := range groups {
			if cost := g.price(present, weights); cost < least || best == maxClusters {
				best, least = i, cost
			}
		}
		if best == len(groups) {
			groups = append(groups, new(group))
		}
		groups[best].add(h, present)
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

// shapeOf rounds h to a shape that holds all of its symbols.
func shapeOf(h *Histogram) (s shape) {
	unit := 2 + h.total()>>16
	for symbol, count := range h {
		if count > 0 {
			s[symbol] = 1 + uint32(sort.Search(maxRoot-1, func(i int) bool { return int64((i+1)*(i+2))*unit >= int64(count) }))
		}
	}
	return s
}
