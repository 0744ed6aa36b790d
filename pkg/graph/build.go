package graph

import (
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

	// Each entry is an edge's target above its two marks, so that rows sort as plain numbers.
	entries, next := make([]uint64, len(edges)), slices.Clone(g.Offsets)
	for _, e := range edges {
		e = stored(e)
		entries[next[e.Source]] = uint64(e.Target)<<32 | uint64(e.SourceMark)<<16 | uint64(e.TargetMark)
		next[e.Source]++
	}
	for u := range vertices {
		start, end := g.Offsets[u], g.Offsets[u+1]
		slices.Sort(entries[start:end])
		for i := start; i < end; i++ {
			if g.Targets[i] = uint32(entries[i] >> 32); i > start && g.Targets[i] == g.Targets[i-1] {
				return nil, fmt.Errorf("graph: edge (%d, %d) is given twice", u, g.Targets[i])
			}
		}
	}
	for i := range g.SourceMarks {
		g.SourceMarks[i] = Mark(entries[i] >> 16)
	}
	for i := range g.TargetMarks {
		g.TargetMarks[i] = Mark(entries[i])
	}
	return g, nil
}
