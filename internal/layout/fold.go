package layout

import (
	"bytes"
	"context"
	"slices"

	"github.com/gcz/gcz/internal/pairing"
	"github.com/gcz/gcz/pkg/graph"
)

// pointsUpward reports whether no arc's target is below its source, so that
// the arcs are an undirected graph as they stand.
func pointsUpward(arcs *graph.Graph) bool {
	for u := range arcs.Vertices() {
		if row := arcs.Row(u); len(row) > 0 && row[0] < uint32(u) {
			return false
		}
	}
	return true
}

// Going through the arcs that point upward, in order, meets their reverses in
// order too: each is the next one at the start of its row. The two functions
// below rest on that, and need no search.

// fold makes one undirected edge of each arc and its reverse. An arc's mark
// goes to the end that the arc leaves.
func fold(arcs *graph.Graph) *graph.Graph {
	g := &graph.Graph{
		Offsets: make([]uint32, len(arcs.Offsets)), Targets: make([]uint32, 0, arcs.Edges()/2),
		VertexMarks: arcs.VertexMarks,
	}
	next := slices.Clone(arcs.Offsets)
	for u := range arcs.Vertices() {
		start, end := next[u], arcs.Offsets[u+1]
		g.Targets = append(g.Targets, arcs.Targets[start:end]...)
		g.Offsets[u+1] = uint32(len(g.Targets))
		for _, v := range arcs.Targets[start:end] {
			if len(arcs.SourceMarks) > 0 {
				g.TargetMarks = append(g.TargetMarks, arcs.SourceMarks[next[v]])
			}
			next[v]++
		}
		if len(arcs.SourceMarks) > 0 {
			g.SourceMarks = append(g.SourceMarks, arcs.SourceMarks[start:end]...)
		}
	}
	return g
}

// unfold is the inverse of fold. It fails only if ctx ends.
func unfold(ctx context.Context, g *graph.Graph, threads int) (*graph.Graph, error) {
	hasReverse := bytes.Repeat([]byte{1}, g.Edges())
	for u, first := range g.Offsets[:g.Vertices()] {
		if first < g.Offsets[u+1] && g.Targets[first] == uint32(u) {
			hasReverse[first] = 0 // a loop is its own reverse
		}
	}
	arcs, err := pairing.AddReverses(ctx, g, hasReverse, threads)
	if err != nil || len(g.SourceMarks)+len(g.TargetMarks) == 0 {
		return arcs, err
	}
	arcs.SourceMarks = make([]graph.Mark, arcs.Edges())
	next := slices.Clone(arcs.Offsets)
	for u := range g.Vertices() {
		forward := int(next[u]) - int(g.Offsets[u])
		for e := int(g.Offsets[u]); e < int(g.Offsets[u+1]); e++ {
			v := g.Targets[e]
			arcs.SourceMarks[next[v]] = graph.MarkAt(g.TargetMarks, e)
			arcs.SourceMarks[forward+e] = graph.MarkAt(g.SourceMarks, e)
			next[v]++
		}
	}
	return arcs, nil
}
