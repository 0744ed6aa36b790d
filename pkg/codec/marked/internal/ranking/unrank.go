package ranking

import (
	"context"
	"math/big"
	"sort"
)

// Unrank returns the graph that has the given rank, and whether there is one
// (Algorithms 22 and 27). The rank is not negative. It finds none if ctx ends.
func (f *Family) Unrank(ctx context.Context, rank *big.Int) (targets []uint32, ok bool) {
	w := f.walk(make([]uint32, f.edges))
	pairing := new(big.Int).Mul(rank, f.perGraph)
	size, ok := w.unrankRows(ctx, pairing, f.edges)
	if !ok || w.nextDegree() != 0 || pairing.Cmp(size) >= 0 {
		return nil, false
	}
	return w.targets, true
}

// unrankRows decodes the rows that end by edge end (Algorithms 21 and 26).
// pairing numbers a way to choose all the edges up to there. It is lowered by
// the pairings that come before these rows, and their l is returned.
func (w *walk) unrankRows(ctx context.Context, pairing *big.Int, end uint64) (size *big.Int, ok bool) {
	degree := w.nextDegree()
	switch {
	case ctx.Err() != nil:
		return nil, false
	case degree == 0 || w.done+degree > end:
		return big.NewInt(1), true
	case w.done+degree == end:
		return w.unrankRow(pairing)
	}

	// The leading digits of pairing settle the first half.
	middle := max((w.done+end)/2, w.done+degree)
	later, low := w.pairings(middle, end), new(big.Int)
	pairing.QuoRem(pairing, later, low)
	if size, ok = w.unrankRows(ctx, pairing, middle); !ok {
		return nil, false
	}
	pairing.Mul(pairing, later).Add(pairing, low)

	pairing.QuoRem(pairing, size, low)
	restSize, ok := w.unrankRows(ctx, pairing, end)
	if !ok {
		return nil, false
	}
	pairing.Mul(pairing, size).Add(pairing, low)
	return size.Mul(size, restSize), true
}

// unrankRow is unrankRows for exactly one row (Algorithms 20 and 25).
func (w *walk) unrankRow(pairing *big.Int) (size *big.Int, ok bool) {
	row := w.startRow()
	size, rest := big.NewInt(1), new(big.Int).Set(pairing)
	eligible := uint64(w.tree.Total())
	for i := range row {
		count := uint64(len(row) - i)
		skipped := longestFall(rest, count, eligible)
		if skipped == eligible {
			return nil, false // a loop or a repeated edge
		}
		v, _ := w.tree.Find(w.tree.Total() - 1 - uint32(skipped))
		row[i], eligible = uint32(v), w.above(v)

		earlier, ways := w.join(v, count)
		rest.Sub(rest, earlier).Quo(rest, ways)
		pairing.Sub(pairing, earlier.Mul(earlier, size))
		size.Mul(size, ways)
	}
	return size, true
}

// longestFall returns the greatest n ≤ limit for which n × (n-1) × …, of count
// terms, is at most x.
func longestFall(x *big.Int, count, limit uint64) uint64 {
	if count == 1 && x.IsUint64() {
		return min(x.Uint64(), limit)
	}
	// In a long row the answer is near the limit, so gallop down from there.
	low, high := limit, limit
	for stride := limit/count + 1; product(low, count, 1).Cmp(x) > 0; stride *= 2 {
		low, high = low-min(low, stride), low-1
	}
	return low + uint64(sort.Search(int(high-low), func(i int) bool {
		return product(low+uint64(i)+1, count, 1).Cmp(x) > 0
	}))
}
