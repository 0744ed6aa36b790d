package copymodel

import (
	"fmt"

	"github.com/gcz/gcz/internal/entropy"
	"github.com/gcz/gcz/internal/memory"
	"github.com/gcz/gcz/pkg/codec"
	"github.com/gcz/gcz/pkg/graph"
)

// Folding drops from a directed graph each falling edge v→u (u < v) that
// returns a rising edge u→v, and gives each rising edge a flag instead.

// foldShare is the most edges for each returned pair at which folding is worth its time.
const foldShare = 8

// fold returns g folded and the coded flags, or g itself if too few edges are
// returned for folding to pay.
func fold(g *graph.Graph) (*graph.Graph, []byte) {
	n := g.Vertices()
	paired, pairs := make([]uint8, g.Edges()), 0
	next := append([]uint32(nil), g.Offsets...) // by row: the first edge not yet passed
	for u := range uint32(n) {
		for e := next[u]; e < g.Offsets[u+1]; e++ {
			v := g.Targets[e]
			if v <= u {
				continue
			}
			back, end := next[v], g.Offsets[v+1]
			for back < end && g.Targets[back] < u {
				back++
			}
			if back < end && g.Targets[back] == u {
				paired[e], paired[back] = 1, 1
				pairs++
			}
			next[v] = back
		}
	}
	// Pairs that arise by chance, as in a dense graph, are no gain.
	if degree := g.Edges() / n; pairs <= g.Edges()/foldShare+degree*degree/2 {
		return g, nil
	}

	folded := &graph.Graph{Directed: true, Offsets: next, Targets: make([]uint32, 0, g.Edges()-pairs)}
	returned := paired[:0]
	for u := range n {
		folded.Offsets[u] = uint32(len(folded.Targets))
		for e := g.Offsets[u]; e < g.Offsets[u+1]; e++ {
			if v := g.Targets[e]; v > uint32(u) || paired[e] == 0 {
				folded.Targets, returned = append(folded.Targets, v), append(returned, paired[e])
			}
		}
	}
	folded.Offsets[n] = uint32(len(folded.Targets))
	c := entropy.NewEncoder()
	codeReturns(c, folded, returned)
	return folded, c.Finish()
}

// codeReturns codes whether each rising edge is returned, given the last such
// flags at its two ends. It returns how many edges each vertex returns.
func codeReturns(c *entropy.Coder, folded *graph.Graph, returned []uint8) []uint32 {
	models := new([1 << 12]entropy.Bit)
	histories, counts := make([]uint8, folded.Vertices()), make([]uint32, folded.Vertices())
	// A history is a 1 followed by the last few flags, or 0 before the first.
	push := func(history, bit uint32) uint32 {
		if history = max(history, 1)<<1 | bit; history >= 64 {
			history = history&31 | 32
		}
		return history
	}
	for u := range uint32(folded.Vertices()) {
		var history uint32
		for e, end := folded.Offsets[u], folded.Offsets[u+1]; e < end; e++ {
			if v := folded.Targets[e]; v > u {
				bit := c.Bit(&models[history<<6|uint32(histories[v])], uint32(returned[e]))
				history, histories[v] = push(history, bit), uint8(push(uint32(histories[v]), bit))
				returned[e] = uint8(bit)
				counts[v] += bit
			}
		}
	}
	return counts
}

// unfold is the inverse of fold, for a graph of the given number of edges.
func unfold(folded *graph.Graph, flags []byte, edges int) (*graph.Graph, error) {
	n := folded.Vertices()
	returned := make([]uint8, folded.Edges())
	next := codeReturns(entropy.NewDecoder(flags), folded, returned)

	g := &graph.Graph{Directed: true, Offsets: make([]uint32, n+1), Targets: memory.Make[uint32](edges)}
	for u := range n {
		g.Offsets[u+1] = g.Offsets[u] + next[u] + folded.Offsets[u+1] - folded.Offsets[u]
		next[u] = g.Offsets[u]
	}
	if int(g.Offsets[n]) != edges {
		return nil, fmt.Errorf("%w: wrong number of returned star edges", codec.ErrCorrupt)
	}
	for u := range n {
		row, flags := folded.Row(u), returned[folded.Offsets[u]:]
		if !merge(g.Row(u), int(next[u]-g.Offsets[u]), row) {
			return nil, badRow(u)
		}
		for i, v := range row {
			if flags[i] != 0 {
				g.Targets[next[v]] = uint32(u)
				next[v]++
			}
		}
	}
	return g, nil
}
