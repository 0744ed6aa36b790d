package ask

import "github.com/gcz/gcz/internal/memory"

// A massTree is a complete binary tree over the vertices. Each node sums up
// how popular its vertices have been as targets. Node 1 is the root.
type massTree struct {
	nodes  []node
	leaves uint32
	clock  uint32 // counts the edges
}

type node struct {
	mass  uint32    // one for each vertex that is still possible, and two for each of its edges
	heat  [2]uint32 // edges, halved every so often
	rare  [2]uint32 // its vertices that no row has held, and that one has
	since uint32    // the clock at the last edge
}

// heatEpochs are the logs of how many edges pass between halvings.
var heatEpochs = [2]uint32{5, 10}

const (
	edgeHeat = 1 << 8  // with the halvings, no sum of heats passes 2^19
	maxMass  = 1 << 31 // at which edges add no more, so that sums of masses fit in 32 bits
)

func newMassTree(vertices uint32) massTree {
	t := massTree{leaves: 1 << octave(vertices-1)}
	t.nodes = memory.Make[node](2 * int(t.leaves))
	for v := range vertices {
		t.nodes[t.leaves+v] = node{mass: 1, rare: [2]uint32{1}}
	}
	for i := t.leaves - 1; i > 0; i-- {
		mass := t.nodes[2*i].mass + t.nodes[2*i+1].mass
		t.nodes[i] = node{mass: mass, rare: [2]uint32{mass}}
	}
	return t
}

// shift adds to the mass of v, in wrapping arithmetic.
func (t *massTree) shift(v, mass uint32) {
	for i := t.leaves + v; i > 0; i >>= 1 {
		t.nodes[i].mass += mass
	}
}

// count takes in an edge to v, which so many rows held before.
func (t *massTree) count(v uint32, holders uint32) {
	t.clock++
	mass := 2 * is(t.nodes[1].mass < maxMass)
	for i := t.leaves + v; i > 0; i >>= 1 {
		x := &t.nodes[i]
		x.mass += mass
		x.rare[0] -= is(holders == 0)
		x.rare[1] += is(holders == 0) - is(holders == 1)
		x.heat, x.since = [2]uint32{t.heat(x, 0) + edgeHeat, t.heat(x, 1) + edgeHeat}, t.clock
	}
}

func (t *massTree) heat(x *node, pace int) uint32 {
	epoch := heatEpochs[pace]
	return x.heat[pace] >> (t.clock>>epoch - x.since>>epoch)
}

// A tally is what the nodes say of a range of vertices.
type tally struct{ mass, warm, hot, never, once uint32 }

func (a tally) plus(b tally) tally {
	return tally{a.mass + b.mass, a.warm + b.warm, a.hot + b.hot, a.never + b.never, a.once + b.once}
}

func (t *massTree) at(i uint32) tally {
	x := &t.nodes[i]
	return tally{x.mass, t.heat(x, 1), t.heat(x, 0), x.rare[0], x.rare[1]}
}
