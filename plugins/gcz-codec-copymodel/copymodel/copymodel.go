// Package copymodel codes the structure of a graph as rows copied along a
// forest of references, after section 6.4 of Versari, "Compression Techniques
// for Large Graphs: Theory and Practice". The payload is specified in
// ../README.md.
//
// A row is the list of a vertex's targets. In a graph that grew by copying, most
// rows are much like one other row, their reference. A row is then coded as one
// bit for each target of the reference, which says whether it is copied, and
// the targets that are left, the residuals.
//
// Naming a reference would cost log₂ n bits. But the references form a forest,
// and the codec may renumber the vertices. It numbers them in the forest's
// preorder, so that the forest's shape, two bits a vertex, names them all.
//
// references.go chooses the forest, from the pairs of similar rows that match.go
// finds. model.go codes the rows.
package copymodel

import (
	"context"
	"slices"

	"github.com/gcz/gcz/pkg/codec"
	"github.com/gcz/gcz/pkg/coding"
	"github.com/gcz/gcz/pkg/graph"
	"github.com/gcz/gcz/plugins/internal/degeneracy"
	"github.com/gcz/gcz/plugins/internal/parens"
	"github.com/gcz/gcz/plugins/internal/refuse"
)

const version = 1

// Codec is the copy-model codec.
type Codec struct{}

// Info describes the codec. It holds only shape and direction.
func (Codec) Info() codec.Info {
	return codec.Info{
		Name:    "copymodel",
		Version: version,
		Summary: "structure only, as rows copied along a forest of references; for graphs grown by copying",
		Holds:   codec.Direction,
	}
}

// Encode codes g. Every level gives the same payload.
func (c Codec) Encode(ctx context.Context, g *graph.Graph, p codec.EncodeParams) (codec.Encoded, error) {
	if err := c.Info().Check(p.Options); err != nil {
		return codec.Encoded{}, err
	}
	coder := coding.NewRangeEncoder()
	codeDirection(coder, g.Directed)
	if !g.Directed {
		g = degeneracy.Orient(g)
	}
	references, err := chooseReferences(ctx, g)
	if err != nil {
		return codec.Encoded{}, err
	}
	order, number := parens.Preorder(references)
	references = parens.Renumber(references, number)
	parens.Code(coder, references)

	var row []uint32
	_, err = newModel(coder, g.Vertices(), g.Edges()).codeRows(ctx, references, func(u int) []uint32 {
		row = row[:0]
		for _, v := range g.Row(int(order[u])) {
			row = append(row, number[v])
		}
		slices.Sort(row)
		return row
	})
	if err != nil {
		return codec.Encoded{}, err
	}
	return codec.Encoded{Payload: coder.Finish(), Order: order}, nil
}

// Decode rebuilds the graph, numbered in the preorder of its references.
func (Codec) Decode(ctx context.Context, payload []byte, p codec.DecodeParams) (*graph.Graph, error) {
	if err := refuse.BadParams(p, version); err != nil {
		return nil, err
	}
	coder := coding.NewRangeDecoder(payload)
	references := make([]uint32, p.Vertices)
	directed := codeDirection(coder, false)
	parens.Code(coder, references)
	g, err := newModel(coder, p.Vertices, p.Edges).codeRows(ctx, references, func(int) []uint32 { return nil })
	if err != nil || directed {
		return g, err
	}
	g, err = graph.FromEdges(p.Vertices, false, slices.Collect(g.All()))
	if err != nil {
		return nil, refuse.Corrupt("%v", err)
	}
	return g, nil
}

// codeDirection codes whether the graph is directed, in one bit.
func codeDirection(coder *coding.RangeCoder, directed bool) bool {
	var bit uint32
	if directed {
		bit = 1
	}
	return coder.Uniform(bit, 2) == 1
}
