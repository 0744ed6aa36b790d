package partition

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/gcz/gcz/internal/entropy"
)

// A testGraph is either kind of partition graph. A simple one has no right side.
type testGraph struct {
	simple                        bool
	left, right, offsets, targets []uint32
}

// newGraph makes a graph of edges, less their repeats, loops and unused vertices.
func newGraph(simple bool, edges [][2]uint32) testGraph {
	var kept [][2]uint32
	var sides [2][]uint32
	for _, e := range edges {
		if simple {
			e = [2]uint32{min(e[0], e[1]), max(e[0], e[1])}
		}
		if !simple || e[0] != e[1] {
			kept = append(kept, e)
			sides[0], sides[1] = append(sides[0], e[0]), append(sides[1], e[1])
		}
	}
	slices.SortFunc(kept, func(a, b [2]uint32) int { return slices.Compare(a[:], b[:]) })
	if simple {
		sides[0] = append(sides[0], sides[1]...)
		sides[1] = slices.Clone(sides[0])
	}
	for i := range sides {
		slices.Sort(sides[i])
		sides[i] = slices.Compact(sides[i])
	}

	g := testGraph{simple: simple, left: make([]uint32, len(sides[0])), offsets: make([]uint32, len(sides[0])+1)}
	ends := g.left
	if !simple {
		g.right = make([]uint32, len(sides[1]))
		ends = g.right
	}
	for _, e := range slices.Compact(kept) {
		u, _ := slices.BinarySearch(sides[0], e[0])
		v, _ := slices.BinarySearch(sides[1], e[1])
		g.left[u]++
		ends[v]++
		g.offsets[u+1]++
		g.targets = append(g.targets, uint32(v))
	}
	for u := range g.left {
		g.offsets[u+1] += g.offsets[u]
	}
	return g
}

func randomGraph(rng *rand.Rand, simple bool, vertices, edges int) testGraph {
	pairs := make([][2]uint32, edges)
	for i := range pairs {
		pairs[i] = [2]uint32{uint32(rng.IntN(vertices)), uint32(rng.IntN(vertices))}
	}
	return newGraph(simple, pairs)
}

// hubGraph has a few vertices of high degree.
func hubGraph(rng *rand.Rand, simple bool, vertices, edges int) testGraph {
	pairs := make([][2]uint32, edges)
	for i := range pairs {
		pairs[i] = [2]uint32{uint32(rng.IntN(1 + rng.IntN(1+rng.IntN(vertices)))), uint32(rng.IntN(vertices))}
	}
	return newGraph(simple, pairs)
}

// typedGraphs returns graphs like the ten partition graphs of a random graph
// with three edges a vertex, two vertex marks and two edge marks.
func typedGraphs(rng *rand.Rand, vertices int) (graphs []testGraph) {
	for i := range 10 {
		simple, share := i < 4, 8
		if simple {
			share = 16
		}
		graphs = append(graphs, randomGraph(rng, simple, vertices/2, 3*vertices/share))
	}
	return graphs
}

func (g testGraph) bits() int64 {
	if g.simple {
		return SimpleBits(g.left)
	}
	return BipartiteBits(g.left, g.right)
}

func (g testGraph) encode(ctx context.Context, c *entropy.Coder, m Method) error {
	if g.simple {
		return EncodeSimple(ctx, c, m, g.left, g.targets)
	}
	return EncodeBipartite(ctx, c, m, g.left, g.right, g.targets)
}

// decode reads a graph with g's degrees. A bipartite one keeps g's offsets.
func (g testGraph) decode(c *entropy.Coder, m Method) (_ testGraph, err error) {
	if g.simple {
		g.offsets, g.targets, err = DecodeSimple(context.Background(), c, m, g.left)
	} else {
		g.targets, err = DecodeBipartite(context.Background(), c, m, g.left, g.right)
	}
	return g, err
}

func (g testGraph) edges() (edges [][2]uint32) {
	for u := range g.left {
		for _, v := range g.targets[g.offsets[u]:g.offsets[u+1]] {
			edges = append(edges, [2]uint32{uint32(u), v})
		}
	}
	return edges
}

func (g testGraph) equal(h testGraph) bool {
	return slices.Equal(g.left, h.left) && slices.Equal(g.right, h.right) &&
		slices.Equal(g.offsets, h.offsets) && slices.Equal(g.targets, h.targets)
}

func encodeAll(m Method, graphs ...testGraph) []byte {
	c := entropy.NewEncoder()
	for _, g := range graphs {
		if err := g.encode(context.Background(), c, m); err != nil {
			panic(err)
		}
	}
	return c.Finish()
}
