package marks

import (
	"slices"

	"github.com/gcz/gcz/pkg/graph"
)

// The walks serve both directions: they read ranks to encode them, and write
// what was coded back in the same place.

// walkVertices codes the vertex marks, given each vertex's degree, the marks
// before it, and those before and at its last lower neighbour.
func walkVertices(g *graph.Graph, m *column, ranks []graph.Mark) {
	degrees := make([]uint8, len(ranks))
	for _, v := range g.Targets {
		degrees[v] = min(degrees[v]+1, 4)
	}
	var before history
	neighbours := make([]history, len(ranks))
	for u := range ranks {
		row := g.Row(u)
		ends := uint32(min(degrees[u], 3))<<2 | uint32(min(len(row), 3))
		ranks[u] = graph.Mark(m.code(uint32(ranks[u]), clue{ends: ends, near: &before, far: &neighbours[u]}))
		for _, v := range row {
			if int(v) > u {
				neighbours[v] = neighbours[u]
			}
		}
	}
}

// walkEdges codes the marks at the source and target ends of the edges. Either
// column may be nil, if it has no marks.
func walkEdges(g *graph.Graph, source, target *column, vertexRanks, sourceRanks, targetRanks []graph.Mark) {
	// By vertex: the marks at its own end of its edges, and at the other end.
	near, far := make([]history, g.Vertices()), make([]history, g.Vertices())
	var next []uint32 // by row: where the search for a reverse edge resumes
	if g.Directed {
		next = slices.Clone(g.Offsets)
	}
	for u := range uint32(g.Vertices()) {
		for e := g.Offsets[u]; e < g.Offsets[u+1]; e++ {
			v := g.Targets[e]
			var atU, atV, partner uint32
			if vertexRanks != nil {
				atU, atV = uint32(min(vertexRanks[u], 3)), uint32(min(vertexRanks[v], 3))
			}
			if source != nil {
				if v < u {
					back, end := next[v], g.Offsets[v+1]
					for back < end && g.Targets[back] < u {
						back++
					}
					if next[v] = back; back < end && g.Targets[back] == u {
						partner = 1 + uint32(sourceRanks[back])
					}
				}
				rank := source.code(uint32(sourceRanks[e]), clue{partner, atU<<2 | atV, &near[u], &far[v]})
				sourceRanks[e], partner = graph.Mark(rank), 1+rank
			}
			if target != nil {
				targetRanks[e] = graph.Mark(target.code(uint32(targetRanks[e]), clue{partner, atV<<2 | atU, &near[v], &far[u]}))
			}
		}
	}
}
