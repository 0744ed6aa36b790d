package marks

import (
	"slices"

	"github.com/gcz/gcz/internal/memory"
	"github.com/gcz/gcz/internal/parallel"
	"github.com/gcz/gcz/internal/poll"
	"github.com/gcz/gcz/pkg/graph"
)

// The walks serve both directions: they read ranks to encode them, and write
// what was coded back in the same place.

// walkVertices codes the vertex marks, given each vertex's degree, the marks
// before it, and those before and at its last lower neighbour.
func walkVertices(poller *poll.Poller, g *graph.Graph, m *rankCoder, ranks []graph.Mark) {
	degrees := make([]uint8, len(ranks))
	for _, v := range g.Targets {
		degrees[v] = min(degrees[v]+1, 4)
	}
	var before history
	neighbours := make([]history, len(ranks))
	for u := range ranks {
		row := g.Row(u)
		if poller.Ended(1 + len(row)) {
			return
		}
		ends := uint32(min(degrees[u], 3))<<2 | uint32(min(len(row), 3))
		ranks[u] = graph.Mark(m.code(uint32(ranks[u]), rankContext{ends: ends, own: &before, other: &neighbours[u]}))
		for _, v := range row {
			if int(v) > u {
				neighbours[v] = neighbours[u]
			}
		}
	}
}

// listEdges is walkEdges for the plain model, which takes no context.
func listEdges(poller *poll.Poller, g *graph.Graph, source, target *rankCoder, sourceRanks, targetRanks []graph.Mark) {
	for e := range uint32(g.Edges()) {
		if poller.Ended(1) {
			return
		}
		if source != nil {
			sourceRanks[e] = graph.Mark(source.code(uint32(sourceRanks[e]), rankContext{}))
		}
		if target != nil {
			targetRanks[e] = graph.Mark(target.code(uint32(targetRanks[e]), rankContext{}))
		}
	}
}

// walkEdges codes the marks at the source and target ends of the edges. The coder
// of an end with no marks is nil.
//
// The two marks of an edge often go together, and so do those of an edge and its
// reverse. So whichever is coded first is the partner of the other.
func walkEdges(poller *poll.Poller, g *graph.Graph, reverses reverses, source, target *rankCoder,
	vertexRanks, sourceRanks, targetRanks []graph.Mark,
) {
	if source != nil && source.size == 2 && target == nil && vertexRanks == nil {
		walkSigns(poller, g, reverses, source, sourceRanks)
		return
	}
	// By vertex: the marks at its own end of its edges, and at the other end.
	own, other := make([]history, g.Vertices()), make([]history, g.Vertices())
	for u := range uint32(g.Vertices()) {
		for e := g.Offsets[u]; e < g.Offsets[u+1]; e++ {
			if poller.Ended(1) {
				return
			}
			v := g.Targets[e]
			var atU, atV, partner uint32
			if vertexRanks != nil {
				atU, atV = uint32(min(vertexRanks[u], 3)), uint32(min(vertexRanks[v], 3))
			}
			if source != nil {
				if back, ok := reverses.of(e); ok {
					partner = 1 + uint32(sourceRanks[back])
				}
				rank := source.code(uint32(sourceRanks[e]), rankContext{partner, atU<<2 | atV, &own[u], &other[v]})
				sourceRanks[e] = graph.Mark(rank)
				partner = 1 + rank
			}
			if target != nil {
				targetRanks[e] = graph.Mark(target.code(uint32(targetRanks[e]), rankContext{partner, atV<<2 | atU, &own[v], &other[u]}))
			}
		}
	}
}

// walkSigns is walkEdges for one mark of two values on each edge, as in a signed
// network. Most of what a rankCoder keeps is then of no use, and this leaves it out.
func walkSigns(poller *poll.Poller, g *graph.Graph, reverses reverses, m *rankCoder, ranks []graph.Mark) {
	atTargets := make([]uint8, g.Vertices()) // as history.recent
	for u := range g.Vertices() {
		var own uint32
		for e, end := g.Offsets[u], g.Offsets[u+1]; e < end; e++ {
			if poller.Ended(1) {
				return
			}
			var partner uint32
			if back, ok := reverses.of(e); ok {
				partner = 1 + uint32(ranks[back])
			}
			other := &atTargets[g.Targets[e]]
			narrow, broad := m.headModels(partner, 0, own, uint32(*other))
			rank := m.coder.Inherit(&narrow[1], &broad[1], uint32(ranks[e]))
			ranks[e], own, *other = graph.Mark(rank), own<<1|rank, *other<<1|uint8(rank)
		}
	}
}

// reverses has, for each edge u→v, one more than the number of v→u if that comes earlier, and otherwise 0.
// It is empty for an undirected graph.
type reverses []uint32

// findReverses searches before the marks are coded, because it can share the work and coding cannot.
func findReverses(poller *poll.Poller, g *graph.Graph, threads int) reverses {
	if !g.Directed {
		return nil
	}
	found := memory.Make[uint32](g.Edges())
	// Each thread looks into a stretch of the rows, and keeps a place in those rows alone.
	parallel.Stretches(min(threads, g.Edges()/max(g.Vertices(), 1)), g.Edges(), func(start, end int) {
		poller := poller.Fork()
		first, _ := slices.BinarySearch(g.Offsets, uint32(start))
		limit, _ := slices.BinarySearch(g.Offsets, uint32(end))
		// As u never falls, the search in each row resumes where it stopped.
		next := slices.Clone(g.Offsets[first:limit])
		for u := first; u < g.Vertices() && !poller.Ended(1+len(g.Row(u))); u++ {
			e, rowEnd := g.Offsets[u], g.Offsets[u+1]
			for e < rowEnd && g.Targets[e] < uint32(first) {
				e++
			}
			for below := uint32(min(u, limit)); e < rowEnd && g.Targets[e] < below; e++ {
				v := int(g.Targets[e])
				back, backEnd := next[v-first], g.Offsets[v+1]
				for back < backEnd && g.Targets[back] < uint32(u) {
					back++
				}
				if back < backEnd && g.Targets[back] == uint32(u) {
					back++
					found[e] = back
				}
				next[v-first] = back
			}
		}
	})
	return found
}

// of returns the earlier reverse of an edge, if it has one.
func (r reverses) of(edge uint32) (_ uint32, ok bool) {
	if r == nil {
		return 0, false
	}
	return r[edge] - 1, r[edge] != 0
}
