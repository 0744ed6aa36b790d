package rowcopy

import (
	"bytes"
	"context"
	"errors"
	"fmt"

	"github.com/gcz/gcz/internal/entropy"
	"github.com/gcz/gcz/internal/memory"
	"github.com/gcz/gcz/internal/pairing"
	"github.com/gcz/gcz/internal/poll"
	"github.com/gcz/gcz/pkg/codec"
	"github.com/gcz/gcz/pkg/graph"
)

// In a social network most arcs come in opposite pairs. Pairing drops each
// falling arc v→u (u < v) whose reverse u→v exists. Each rising arc gets a flag
// instead, which says whether it has a reverse and costs far less than a target.

// maxEdgesPerPair is the most edges for each pair at which pairing is worth its time.
const maxEdgesPerPair = 8

// pairArcs returns g without the dropped arcs, and for each arc that is left a 1 if it has
// a reverse. It returns g itself and no flags if there are too few pairs.
func pairArcs(ctx context.Context, g *graph.Graph) (*graph.Graph, []uint8, error) {
	poller := poll.New(ctx)
	n := g.Vertices()
	paired := make([]uint8, g.Edges())
	pairs := 0
	next := append([]uint32(nil), g.Offsets...) // by row: the first edge not yet passed
	for u := range uint32(n) {
		if poller.Ended(1 + len(g.Row(int(u)))) {
			return nil, nil, poller.Err()
		}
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
	if degree := g.Edges() / n; pairs <= g.Edges()/maxEdgesPerPair+degree*degree/2 {
		return g, nil, nil
	}

	// The writes never overtake the reads. They take no branch, since whether an arc stays cannot be guessed.
	targets, kept := memory.Make[uint32](g.Edges()-pairs+1), uint32(0)
	for u := range uint32(n) {
		next[u] = kept
		for e, end := g.Offsets[u], g.Offsets[u+1]; e < end; e++ {
			v, flag := g.Targets[e], paired[e]
			targets[kept], paired[kept] = v, flag
			kept += entropy.BitOf(v > u) | uint32(1-flag)
		}
	}
	next[n] = kept
	return &graph.Graph{Directed: true, Offsets: next, Targets: targets[:kept]}, paired[:kept], nil
}

// codeReverses codes whether each rising arc of a segment has a reverse, given the last such flags at its two ends.
func codeReverses(ctx context.Context, c *entropy.Coder, reduced *graph.Graph, s *segment, hasReverse []uint8) error {
	poller, models, histories := poll.New(ctx), new([1 << 12]entropy.Bit), make([]uint8, reduced.Vertices())
	// A history is a 1 followed by the last five flags at most, or 0 before the first.
	push := func(history, bit uint32) uint32 {
		history = max(history, 1)<<1 | bit
		return history&31 | min(history&^31, 32)
	}
	for u := uint32(s.firstRow); u < uint32(s.endRow); u++ {
		if poller.Ended(1 + len(reduced.Row(int(u)))) {
			return poller.Err()
		}
		var history uint32
		for e, end := reduced.Offsets[u], reduced.Offsets[u+1]; e < end; e++ {
			if v := reduced.Targets[e]; v > u {
				bit := c.Bit(&models[(history<<6|uint32(histories[v]))%(1<<12)], uint32(hasReverse[e]))
				history = push(history, bit)
				histories[v] = uint8(push(uint32(histories[v]), bit))
				hasReverse[e] = uint8(bit)
			}
		}
	}
	return nil
}

// unpairArcs is the inverse of pairArcs, for a graph of the given number of edges.
func unpairArcs(ctx context.Context, reduced *graph.Graph, hasReverse []uint8, edges, threads int) (*graph.Graph, error) {
	if reduced.Edges()+bytes.Count(hasReverse, []byte{1}) != edges {
		return nil, fmt.Errorf("%w: wrong number of returned star edges", codec.ErrCorrupt)
	}
	g, err := pairing.AddReverses(ctx, reduced, hasReverse, threads)
	if errors.Is(err, pairing.ErrTwice) {
		return nil, fmt.Errorf("%w: star edges: %w", codec.ErrCorrupt, err)
	}
	return g, err
}
