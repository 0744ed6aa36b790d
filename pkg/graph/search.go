package graph

import "slices"

// FindEdge returns the number of the edge from u to v, and whether there is one.
// An undirected edge is found from either end. Both must be vertices of g.
func (g *Graph) FindEdge(u, v uint32) (edge uint32, ok bool) {
	if !g.Directed && u > v {
		u, v = v, u
	}
	place, ok := slices.BinarySearch(g.Row(int(u)), v)
	return g.Offsets[u] + uint32(place), ok
}

// HasEdge reports whether there is an edge from u to v, or an undirected one between them. Either may be no vertex of g.
func (g *Graph) HasEdge(u, v uint32) bool {
	if max(u, v) >= uint32(g.Vertices()) {
		return false
	}
	_, ok := g.FindEdge(u, v)
	return ok
}

// IsSymmetric reports whether there is an edge from v to u for each from u to v,
// as there is in any undirected graph. Marks are not compared.
func (g *Graph) IsSymmetric() bool {
	if !g.Directed {
		return true
	}
	// Going through the edges that point upward, in order, meets their reverses
	// in order too: each is the next one at the start of its row.
	next := slices.Clone(g.Offsets)
	for u := range uint32(g.Vertices()) {
		for _, v := range g.Targets[next[u]:g.Offsets[u+1]] {
			if v == u {
				continue
			}
			if v < u || next[v] == g.Offsets[v+1] || g.Targets[next[v]] != u {
				return false
			}
			next[v]++
		}
	}
	return true
}
