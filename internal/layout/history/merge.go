package history

import (
	"slices"

	"github.com/gcz/gcz/internal/entropy"
	"github.com/gcz/gcz/internal/memory"
	"github.com/gcz/gcz/pkg/graph"
)

// This file takes the returned arcs out of a block's graph, and puts them back.
// A graph with returned arcs has no edge marks.

// without returns the arcs of g that are not returned.
func without(g *graph.Graph, returned []bool) *graph.Graph {
	offsets, targets := memory.Make[uint32](len(g.Offsets)), memory.Make[uint32](g.Edges())
	count := uint32(0)
	for u := range g.Vertices() {
		for edge := g.Offsets[u]; edge < g.Offsets[u+1]; edge++ {
			targets[count] = g.Targets[edge]
			count += 1 - entropy.BitOf(returned[edge])
		}
		offsets[u+1] = count
	}
	return &graph.Graph{Directed: true, Offsets: offsets, Targets: targets[:count], VertexMarks: g.VertexMarks}
}

// with is the inverse of without. It fails if an arc would be there twice.
func with(g *graph.Graph, returned []arc) (*graph.Graph, error) {
	n := g.Vertices()
	all := &graph.Graph{Directed: true, Targets: memory.Make[uint32](g.Edges() + len(returned)), VertexMarks: g.VertexMarks}
	next := memory.Make[uint32](n + 2) // shifted by one, so that filling leaves the offsets behind
	for _, a := range returned {
		next[a.source+2]++
	}
	for u := range n {
		next[u+2] += next[u+1] + g.Offsets[u+1] - g.Offsets[u]
	}

	// Each row gets its returned arcs first, and then the others are merged in.
	for _, a := range returned {
		all.Targets[next[a.source+1]] = a.target
		next[a.source+1]++
	}
	for u := range n {
		others, filled := g.Row(u), next[u+1]
		next[u+1] += uint32(len(others))
		row := all.Targets[next[u]:next[u+1]]
		if filled == next[u] {
			copy(row, others)
		} else if !mergeRow(row, others) {
			return nil, ErrCorrupt
		}
	}
	all.Offsets = next[:n+1]
	return all, nil
}

// mergeRow fills a row, which starts with its returned arcs, with the others.
// It works from the end, and reports whether all are distinct.
func mergeRow(row, others []uint32) bool {
	returned := row[:len(row)-len(others)]
	if !isRising(returned) {
		slices.Sort(returned)
		if !isRising(returned) {
			return false
		}
	}
	i, j := len(returned), len(others)
	for i > 0 && j > 0 && returned[i-1] >= others[0] {
		a, b := returned[i-1], others[j-1]
		if a == b {
			return false
		}
		row[i+j-1] = max(a, b)
		i -= int(entropy.BitOf(a > b))
		j -= int(entropy.BitOf(b > a))
	}
	copy(row[i:], others[:j])
	return true
}

func isRising(row []uint32) bool {
	for i := 1; i < len(row); i++ {
		if row[i] <= row[i-1] {
			return false
		}
	}
	return true
}
