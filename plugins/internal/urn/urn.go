// Package urn codes vertices as draws from a Pólya urn, so that a vertex gets
// cheaper each time it is named.
// The bits are specified in ../../gcz-codec-forest/README.md.
package urn

import (
	"slices"

	"github.com/gcz/gcz/internal/entropy"
	"github.com/gcz/gcz/pkg/coding"
)

// An Urn holds one ball for each vertex, and one more for each time it was
// drawn. It has room for graph.MaxSize vertices and as many draws.
type Urn struct {
	balls []uint32
	sums  *entropy.Fenwick
}

// New returns an urn from which nothing has been drawn.
func New(vertices int) *Urn {
	balls := slices.Repeat([]uint32{1}, vertices)
	return &Urn{balls, entropy.NewFenwick(balls)}
}

// Code codes v, which is known to be no lower than the vertex least.
func (u *Urn) Code(c *coding.RangeCoder, v, least uint32) uint32 {
	skipped := u.sums.Before(int(least))
	total := u.sums.Total() - skipped
	var before uint32
	if c.Decoding() {
		var found int
		found, before = u.sums.Find(skipped + c.Peek(total))
		v = uint32(found)
	} else {
		before = u.sums.Before(int(v))
	}
	c.Share(before-skipped, u.balls[v], total)
	u.balls[v]++
	u.sums.Add(int(v), 1)
	return v
}
