package graph

import "slices"

// Transpose returns a new graph that has an edge from v to u for each from u to v. Its
// Row(v) thus has the vertices that point to v in g. Each mark stays at its vertex, so source
// and target marks trade places. An undirected graph is its own transpose.
//
// Edges get new numbers. To find the one in g of the edge from v to u, call g.FindEdge(u, v).
func (g *Graph) Transpose() *Graph {
	if !g.Directed {
		return g.clone()
	}
	return g.withReverses(false)
}

// BothDirections returns a new, directed graph that has the edges from u to v and from v to u for each
// undirected edge of g. Its Row(u) thus has all the neighbours of u. A loop stays one edge, and
// each mark stays at its vertex. A graph that is directed already is only copied.
//
// To find the number in g of either edge, call g.FindEdge(u, v). It panics if there would be more than MaxSize.
func (g *Graph) BothDirections() *Graph {
	if g.Directed {
		return g.clone()
	}
	return g.withReverses(true)
}

func (g *Graph) clone() *Graph {
	return &Graph{
		Directed: g.Directed, Offsets: slices.Clone(g.Offsets), Targets: slices.Clone(g.Targets),
		VertexMarks: slices.Clone(g.VertexMarks), SourceMarks: slices.Clone(g.SourceMarks), TargetMarks: slices.Clone(g.TargetMarks),
	}
}

// withReverses returns the reverses of the edges, and the edges too if it keeps them.
func (g *Graph) withReverses(keeps bool) *Graph {
	// Taking the edges in order fills each row in order. Those that are kept point
	// upward, so they come after the reverses that earlier rows have put there.
	each := func(add func(Edge)) {
		for e := range g.All() {
			if keeps {
				add(e)
			}
			if !keeps || e.Source != e.Target {
				add(Edge{e.Target, e.Source, e.TargetMark, e.SourceMark})
			}
		}
	}
	h := &Graph{Directed: true, Offsets: make([]uint32, g.Vertices()+1), VertexMarks: slices.Clone(g.VertexMarks)}
	each(func(e Edge) { h.Offsets[e.Source+1]++ })
	for u := range g.Vertices() {
		h.Offsets[u+1] += h.Offsets[u]
	}
	edges := h.Offsets[g.Vertices()]
	if edges > MaxSize {
		panic("graph: too many edges for both directions")
	}
	h.Targets = make([]uint32, edges)
	marked := len(g.SourceMarks)+len(g.TargetMarks) > 0
	if marked {
		h.SourceMarks, h.TargetMarks = make([]Mark, edges), make([]Mark, edges)
	}
	next := slices.Clone(h.Offsets)
	each(func(e Edge) {
		edge := next[e.Source]
		next[e.Source]++
		h.Targets[edge] = e.Target
		if marked {
			h.SourceMarks[edge], h.TargetMarks[edge] = e.SourceMark, e.TargetMark
		}
	})
	return h
}
