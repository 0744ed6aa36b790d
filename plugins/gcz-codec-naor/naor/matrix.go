package naor

import (
	"math/bits"

	"github.com/gcz/gcz/pkg/graph"
)

// A matrix holds a bit for each pair of vertices u < v, in row v, so that a
// vertex's neighbourhood among the earlier vertices lies together.
type matrix [][]uint64

func newMatrix(vertices int) matrix {
	m := make(matrix, vertices)
	for v := range m {
		m[v] = make([]uint64, (v+63)/64)
	}
	return m
}

func matrixOf(g *graph.Graph) matrix {
	m := newMatrix(g.Vertices())
	for e := range g.All() {
		m.join(e.Source, e.Target)
	}
	return m
}

// join adds the edge between u and v, for u < v.
func (m matrix) join(u, v uint32) { m[v][u/64] |= 1 << (u % 64) }

func (m matrix) has(u, v uint32) bool {
	u, v = min(u, v), max(u, v)
	return m[v][u/64]>>(u%64)&1 != 0
}

func (m matrix) edges() (count int) {
	for _, row := range m {
		for _, word := range row {
			count += bits.OnesCount64(word)
		}
	}
	return count
}

// eachEdge visits the edges u < v, by rising v.
func (m matrix) eachEdge(visit func(u, v int)) {
	for v, row := range m {
		for i, word := range row {
			for ; word != 0; word &= word - 1 {
				visit(64*i+bits.TrailingZeros64(word), v)
			}
		}
	}
}

func (m matrix) graph() *graph.Graph {
	g := &graph.Graph{Offsets: make([]uint32, len(m)+1)}
	m.eachEdge(func(u, _ int) { g.Offsets[u+1]++ })
	next := make([]uint32, len(m))
	for u := range m {
		next[u] = g.Offsets[u]
		g.Offsets[u+1] += g.Offsets[u]
	}
	g.Targets = make([]uint32, g.Offsets[len(m)])
	m.eachEdge(func(u, v int) {
		g.Targets[next[u]] = uint32(v)
		next[u]++
	})
	return g
}
