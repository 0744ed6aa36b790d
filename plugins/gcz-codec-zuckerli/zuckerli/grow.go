package zuckerli

import (
	"cmp"
	"context"
	"math"
	"math/bits"
	"slices"

	"github.com/gcz/gcz/internal/entropy"
)

const (
	maxSamples = 1 << 21 // tokens that the trees are grown from

	// What a leaf, and each symbol in its table, is taken to cost in storage.
	leafCost   = 40 * entropy.CostScale
	symbolCost = 4 * entropy.CostScale
)

type sample struct {
	x      features
	symbol uint8
}

// A sampler is a tokenCoder that keeps about maxSamples of so many tokens.
type sampler struct {
	samples [fields][]sample
	tokens  int
	phase   uint32
}

func (s *sampler) code(f field, x *features, value uint32) uint32 {
	// Steps of the golden ratio, unlike a stride, fall in with no period of the graph.
	if s.phase += 0x9e3779b9; uint64(s.phase)*uint64(s.tokens)>>32 < maxSamples {
		s.samples[f] = append(s.samples[f], sample{*x, entropy.SymbolOf(value)})
	}
	return value
}

// A bud is a leaf, with the best way to split it.
type bud struct {
	branch  *branch
	field   field
	depth   int
	samples []sample

	gain               int64
	feature, threshold uint32
}

// growTrees is Algorithm 5. It takes the best split of any tree first, since
// the trees share a limit on leaves.
func growTrees(ctx context.Context, samples *[fields][]sample) (*[fields]branch, error) {
	roots, finder := new([fields]branch), new(splitFinder)
	var buds []bud // by rising gain
	consider := func(b bud) {
		if b.depth == maxDepth {
			return
		}
		if finder.find(&b); b.gain > leafCost {
			at, _ := slices.BinarySearchFunc(buds, b, func(a, b bud) int { return cmp.Compare(a.gain, b.gain) })
			buds = slices.Insert(buds, at, b)
		}
	}
	for f := range fields {
		consider(bud{branch: &roots[f], field: f, samples: samples[f]})
	}
	for splits := 0; splits < maxSplits && len(buds) > 0 && ctx.Err() == nil; splits++ {
		b := buds[len(buds)-1]
		buds = buds[:len(buds)-1]
		*b.branch = branch{b.feature, b.threshold, new(branch), new(branch)}
		below := 0
		for i := range b.samples {
			if b.samples[i].x[b.feature] <= b.threshold {
				b.samples[i], b.samples[below] = b.samples[below], b.samples[i]
				below++
			}
		}
		consider(bud{branch: b.branch.below, field: b.field, depth: b.depth + 1, samples: b.samples[:below]})
		consider(bud{branch: b.branch.above, field: b.field, depth: b.depth + 1, samples: b.samples[below:]})
	}
	return roots, ctx.Err()
}

// A splitFinder finds the best single question (section 4.2.2). It sorts each
// feature into bins and tries a threshold between each two: bins of equal width
// for a vertex, and one for each symbol for anything else.
type splitFinder struct {
	bins [len(features{})][entropy.Symbols]bin // all zero between calls
}

type bin struct {
	counts  entropy.Histogram
	samples int
	highest uint32
}

func (s *splitFinder) find(b *bud) {
	isVertex := [len(features{})]bool{vertexFeature: true, targetFeature: b.field >= gapField}
	var lowest, shift features
	for feature := vertexFeature; feature <= targetFeature; feature++ {
		low, high := uint32(math.MaxUint32), uint32(0)
		for i := range b.samples {
			low, high = min(low, b.samples[i].x[feature]), max(high, b.samples[i].x[feature])
		}
		lowest[feature], shift[feature] = low, uint32(bits.Len32((high-low)/entropy.Symbols))
	}

	var all entropy.Histogram
	for i := range b.samples {
		sample := &b.samples[i]
		all[sample.symbol]++
		for feature, value := range &sample.x {
			index := entropy.SymbolOf(value)
			if isVertex[feature] {
				index = uint8((value - lowest[feature]) >> shift[feature])
			}
			bin := &s.bins[feature][index]
			bin.counts[sample.symbol]++
			bin.samples++
			bin.highest = max(bin.highest, value)
		}
	}
	for feature := range s.bins {
		s.sweep(b, feature, &all)
	}
}

// sweep tries each threshold on one feature, and empties its bins.
func (s *splitFinder) sweep(b *bud, feature int, all *entropy.Histogram) {
	var (
		below   entropy.Histogram
		samples int
		changes [entropy.Symbols]int64 // each symbol's part in change
		change  int64
	)
	for i := range s.bins[feature] {
		next := &s.bins[feature][i]
		if next.samples == 0 {
			continue
		}
		for symbol, count := range &next.counts {
			if count == 0 {
				continue
			}
			below[symbol] += count
			part := mixing(int(below[symbol]), int(all[symbol]))
			if below[symbol] < all[symbol] {
				part += symbolCost // it is now in both tables
			}
			change += part - changes[symbol]
			changes[symbol] = part
		}
		samples += next.samples
		if gain := mixing(samples, len(b.samples)) - change; gain > b.gain {
			b.gain, b.feature, b.threshold = gain, uint32(feature), next.highest
		}
		*next = bin{}
	}
}

// mixing is the cost of saying which of so many things are the given part.
// Section 4.1's distance between two histograms is the mixing of their totals
// less that of each symbol.
func mixing(part, whole int) int64 {
	if part == 0 || part == whole {
		return 0
	}
	a, b := int64(part), int64(whole-part)
	return (a+b)*entropy.Log2(a+b) - a*entropy.Log2(a) - b*entropy.Log2(b)
}
