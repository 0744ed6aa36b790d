package ranking

import (
	"context"
	"math/big"
)

// Rank returns the rank of a graph of the family (Algorithms 17 and 24).
func (f *Family) Rank(ctx context.Context, targets []uint32) (*big.Int, error) {
	before := f.walk(targets).rankRows(ctx, len(f.sources)).before
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	before.Add(before, f.perGraph).Sub(before, big.NewInt(1))
	return before.Quo(before, f.perGraph), nil
}

// A span places some consecutive rows among the ways to pair their half-edges.
type span struct {
	before *big.Int // N: the pairings that come earlier
	size   *big.Int // l: the pairings that give these rows
	all    *big.Int // r: all the pairings
}

// rankRows returns the span of the rows up to vertex end (Algorithms 16 and 23).
// It means nothing if ctx has ended.
func (w *walk) rankRows(ctx context.Context, end int) span {
	if w.nextDegree() == 0 || w.vertex >= end || ctx.Err() != nil {
		return span{new(big.Int), big.NewInt(1), big.NewInt(1)}
	}
	if w.vertex+1 == end {
		return w.rankRow()
	}
	s := w.rankRows(ctx, (w.vertex+end)/2)
	rest := w.rankRows(ctx, end)
	if ctx.Err() != nil {
		return s
	}
	s.before.Mul(s.before, rest.all).Add(s.before, rest.before.Mul(rest.before, s.size))
	s.size.Mul(s.size, rest.size)
	s.all.Mul(s.all, rest.all)
	return s
}

func (w *walk) rankRow() span {
	from := w.done
	row := w.startRow()
	s := span{new(big.Int), big.NewInt(1), w.pairings(from, w.done)}
	for i, v := range row {
		earlier, ways := w.join(int(v), uint64(len(row)-i))
		s.before.Add(s.before, earlier.Mul(earlier, s.size))
		s.size.Mul(s.size, ways)
	}
	return s
}
