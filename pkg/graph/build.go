package graph

import (
	"cmp"
	"fmt"
	"slices"
)

// FromEdges builds a graph on the given number of vertices from edges in any
// order. An undirected edge may be given either way round. An edge that is
// given twice is an error. The slice is left as it is.
func FromEdges(vertices int, directed bool, edges []Edge) (*Graph, error) {
	if vertices < 0 || vertices > MaxSize || len(edges) > MaxSize {
		return nil, fmt.Errorf("graph: cannot hold %d vertices and %d edges", vertices, len(edges))
	}
	stored := func(e Edge) Edge {
		if !directed && e.Source > e.Target {
			return Edge{e.Target, e.Source, e.TargetMark, e.SourceMark}
		}
		return e
	}

	g := &Graph{Directed: directed, Offsets: make([]uint32, vertices+1), Targets: make([]uint32, len(edges))}
	for _, e := range edges {
		if max(e.Source, e.Target) >= uint32(vertices) {
			return nil, fmt.Errorf("graph: edge (%d, %d) has an end outside the %d vertices", e.Source, e.Target, vertices)
		}
		e = stored(e)
		g.Offsets[e.Source+1]++
		if e.SourceMark != 0 && g.SourceMarks == nil {
			g.SourceMarks = make([]Mark, len(edges))
		}
		if e.TargetMark != 0 && g.TargetMarks == nil {
			g.TargetMarks = make([]Mark, len(edges))
		}
	}
	for u := range vertices {
		g.Offsets[u+1] += g.Offsets[u]
	}

	sorted, next := make([]Edge, len(edges)), slices.Clone(g.Offsets)
	for _, e := range edges {
		e = stored(e)
		sorted[next[e.Source]] = e
		next[e.Source]++
	}
	for u := range vertices {
		slices.SortFunc(sorted[g.Offsets[u]:g.Offsets[u+1]], func(a, b Edge) int { return cmp.Compare(a.Target, b.Target) })
	}
	for i, e := range sorted {
		if i > 0 && e.Source == sorted[i-1].Source && e.Target == sorted[i-1].Target {
			return nil, fmt.Errorf("graph: edge (%d, %d) is given twice", e.Source, e.Target)
		}
		g.Targets[i] = e.Target
		if g.SourceMarks != nil {
			g.SourceMarks[i] = e.SourceMark
		}
		if g.TargetMarks != nil {
			g.TargetMarks[i] = e.TargetMark
		}
	}
	return g, nil
}
