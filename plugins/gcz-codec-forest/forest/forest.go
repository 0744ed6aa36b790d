// Package forest codes the structure of a graph as a union of forests, after
// sections 6.3 and 6.5 of Versari, "Compression Techniques for Large Graphs:
// Theory and Practice". The payload is specified in ../README.md.
//
// A graph in which each new vertex attached itself to d older ones is the union
// of d forests: each vertex has at most one parent in each. The codec may
// renumber the vertices, so the first forest costs only its shape, two bits a
// vertex. Each later forest is coded as its Prüfer sequence, which names one
// parent for each edge and leaves the child implied.
package forest

import (
	"context"

	"github.com/gcz/gcz/pkg/codec"
	"github.com/gcz/gcz/pkg/coding"
	"github.com/gcz/gcz/pkg/graph"
	"github.com/gcz/gcz/plugins/internal/parens"
	"github.com/gcz/gcz/plugins/internal/refuse"
)

const version = 1

// Codec is the forest codec.
type Codec struct{}

// Info describes the codec. It holds only the shape of an undirected graph.
func (Codec) Info() codec.Info {
	return codec.Info{
		Name:    "forest",
		Version: version,
		Summary: "structure only, as a union of forests; for graphs grown by attachment",
	}
}

// Encode codes g. Every level gives the same payload.
func (c Codec) Encode(ctx context.Context, g *graph.Graph, p codec.EncodeParams) (codec.Encoded, error) {
	if err := c.Info().Check(p.Options); err != nil {
		return codec.Encoded{}, err
	}
	order, first, later := decompose(g)
	coder := coding.NewRangeEncoder()
	parens.Code(coder, first)

	m := newModel(coder, first)
	var parents, sequence []uint32
	for i := 0; m.nextForest(func(v uint32) bool { return len(later[v]) > i }); i++ {
		if err := ctx.Err(); err != nil {
			return codec.Encoded{}, err
		}
		parents, sequence = parents[:0], sequence[:0]
		for _, v := range m.members {
			parents = append(parents, later[v][i])
		}
		m.pruner.prune(m.members, parents, func(leaf uint32) uint32 {
			sequence = append(sequence, later[leaf][i])
			return later[leaf][i]
		})
		m.codeSequence(sequence)
	}
	return codec.Encoded{Payload: coder.Finish(), Order: order}, nil
}

// Decode rebuilds the graph, numbered in the preorder of its first forest.
func (Codec) Decode(ctx context.Context, payload []byte, p codec.DecodeParams) (*graph.Graph, error) {
	if err := refuse.BadParams(p, version); err != nil {
		return nil, err
	}
	coder := coding.NewRangeDecoder(payload)
	first := make([]uint32, p.Vertices)
	parens.Code(coder, first)

	m := newModel(coder, first)
	edges := make([]graph.Edge, 0, p.Edges)
	for _, v := range m.members {
		edges = append(edges, graph.Edge{Source: v, Target: first[v]})
	}
	for m.nextForest(func(uint32) bool { return false }) {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if len(edges)+len(m.members) > p.Edges {
			return nil, refuse.Corrupt("the forests have more than %d edges", p.Edges)
		}
		sequence := make([]uint32, len(m.members))
		m.codeSequence(sequence)
		isForest := m.pruner.prune(m.members, sequence, func(leaf uint32) uint32 {
			parent := sequence[0]
			sequence = sequence[1:]
			edges = append(edges, graph.Edge{Source: leaf, Target: parent})
			return parent
		})
		if !isForest {
			return nil, refuse.Corrupt("a Prüfer sequence does not end at a root")
		}
	}
	if len(edges) != p.Edges {
		return nil, refuse.Corrupt("the forests have %d edges, want %d", len(edges), p.Edges)
	}
	g, err := graph.FromEdges(p.Vertices, false, edges)
	if err != nil {
		return nil, refuse.Corrupt("%v", err)
	}
	return g, nil
}
