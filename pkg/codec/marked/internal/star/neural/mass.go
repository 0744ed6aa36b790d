package neural

import (
	"github.com/gcz/gcz/internal/entropy"
	"github.com/gcz/gcz/internal/memory"
)

// A massTree is a complete binary tree over the vertices, with node 1 as its root.
// Each node sums up how popular its vertices have been as targets. A vertex's mass
// is its weight under preferential attachment: the more edges it has, the likelier
// it is to get the next.
type massTree struct {
	leaves uint32
	masses []uint32 // by node: one for each vertex that is still possible, and edgeMass for each of its edges

	trends []trend // by node; nil in the light tier, which cannot afford their cache misses
	clock  uint32  // counts the edges
}

// A trend is what else is known of the vertices under a node.
type trend struct {
	activity [2]uint32 // their edges, fading over the short term and over the long term
	rare     [2]uint32 // those that have no source, and those that have one
	since    uint32    // the clock at the last edge
}

// The logs of how many edges pass between halvings.
const shortHalfLife, longHalfLife = 5, 10

const (
	edgeMass     = 2
	edgeActivity = 1 << 8  // with the halvings, no sum of activities passes 2^19
	maxMass      = 1 << 31 // at which edges add no more, so that sums of masses fit in 32 bits
)

// newMassTree returns the tree before any edge, when every vertex has mass 1.
func newMassTree(vertices uint32, withTrends bool) massTree {
	t := massTree{leaves: 1 << octave(vertices-1)}
	t.masses = memory.Make[uint32](2 * int(t.leaves))
	for v := range vertices {
		t.masses[t.leaves+v] = 1
	}
	for i := t.leaves - 1; i > 0; i-- {
		t.masses[i] = t.masses[2*i] + t.masses[2*i+1]
	}
	if withTrends {
		t.trends = memory.Make[trend](len(t.masses))
		for i, mass := range t.masses {
			t.trends[i].rare[0] = mass
		}
	}
	return t
}

// shift adds to the mass of v, in wrapping arithmetic.
func (t *massTree) shift(v, mass uint32) {
	masses := t.masses
	for i := t.leaves + v; i > 0; i >>= 1 {
		masses[i] += mass
	}
}

// count takes in an edge to v, which had so many sources before.
func (t *massTree) count(v uint32, inDegree uint32) {
	if t.masses[1] < maxMass {
		t.shift(v, edgeMass)
	}
	if t.trends == nil {
		return
	}
	t.clock++
	for i := t.leaves + v; i > 0; i >>= 1 {
		x, now := &t.trends[i], t.trendOf(i)
		x.rare[0] -= is(inDegree == 0)
		x.rare[1] += is(inDegree == 0) - is(inDegree == 1)
		x.activity[0], x.activity[1], x.since = now.shortTerm+edgeActivity, now.longTerm+edgeActivity, t.clock
	}
}

// A rangeTrend sums up a range of vertices: their activity, and how many have no source and one source.
type rangeTrend struct{ shortTerm, longTerm, never, once uint32 }

func (a rangeTrend) plus(b rangeTrend) rangeTrend {
	return rangeTrend{a.shortTerm + b.shortTerm, a.longTerm + b.longTerm, a.never + b.never, a.once + b.once}
}

func (a rangeTrend) minus(b rangeTrend) rangeTrend {
	return rangeTrend{a.shortTerm - b.shortTerm, a.longTerm - b.longTerm, a.never - b.never, a.once - b.once}
}

// trendOf returns the sums of node i as they stand now. The halvings since its last
// edge are applied here, so that idle nodes need no updates.
func (t *massTree) trendOf(i uint32) rangeTrend {
	x := &t.trends[i]
	return rangeTrend{
		x.activity[0] >> (t.clock>>shortHalfLife - x.since>>shortHalfLife),
		x.activity[1] >> (t.clock>>longHalfLife - x.since>>longHalfLife),
		x.rare[0], x.rare[1],
	}
}

// codeByMass codes a vertex under a node, in one step, by its share of the node's mass. That is not 0.
func (t *massTree) codeByMass(c *entropy.Coder, top, v uint32) uint32 {
	masses, node, before := t.masses, t.leaves+v, uint32(0)
	if c.Decoding() {
		point := c.Peek(masses[top])
		for node = top; node < t.leaves; {
			lower := masses[2*node]
			upper := is(point-before >= lower)
			before += lower & -upper
			node = 2*node + upper
		}
	} else {
		for i := node; i > top; i >>= 1 {
			before += masses[i^1] & -(i & 1)
		}
	}
	c.Share(before, masses[node], masses[top])
	return node - t.leaves
}
