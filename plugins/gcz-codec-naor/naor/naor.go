// Package naor codes the structure of a dense graph in C(n,2) − n·log₂n + O(n)
// bits, after Naor, "Succinct Representation of General Unlabeled Graphs". The
// payload is specified in ../README.md.
//
// An adjacency matrix takes C(n,2) bits, of which about n·log₂n only say which
// vertex has which number. When the numbers do not matter, the order of the
// vertices can carry other information for free.
//
// So the codec splits the vertices into two halves, and codes the first half by
// recursion. For each vertex of the second half it writes the row of the matrix.
// It is free to write those rows in any order, and picks the order that spells
// the first bits of the first half's code. Those bits need not be stored.
//
// halves.go has the recursion, and permutation.go turns bits into an order.
package naor

import (
	"context"
	"fmt"

	"github.com/gcz/gcz/pkg/codec"
	"github.com/gcz/gcz/pkg/coding"
	"github.com/gcz/gcz/pkg/graph"
	"github.com/gcz/gcz/plugins/internal/refuse"
)

const version = 1

// maxVertices is the size of the largest graph that the codec takes. It spends
// about a bit on every pair of vertices, which at this size is 16 MiB.
const maxVertices = 1 << 14

// Codec is Naor's code.
type Codec struct{}

// Info describes the codec, which holds only the shape of a simple undirected graph.
func (Codec) Info() codec.Info {
	return codec.Info{
		Name:    "naor",
		Version: version,
		Summary: "an adjacency matrix less the vertex order; for dense graphs with --preserve structure",
	}
}

// Encode codes g. Every level gives the same payload.
func (c Codec) Encode(ctx context.Context, g *graph.Graph, p codec.EncodeParams) (codec.Encoded, error) {
	if err := c.Info().Check(p.Options); err != nil {
		return codec.Encoded{}, err
	}
	if g.Vertices() > maxVertices {
		return codec.Encoded{}, fmt.Errorf("%w: naor spends a bit on every pair of vertices and takes at most %d vertices, not %d; use szip",
			codec.ErrUnsupported, maxVertices, g.Vertices())
	}
	e := encoder{adjacent: matrixOf(g)}
	code, err := e.encode(ctx, g.Vertices())
	if err != nil {
		return codec.Encoded{}, err
	}
	return codec.Encoded{Payload: code.Bytes(), Order: e.order}, nil
}

// Decode rebuilds the graph.
func (Codec) Decode(ctx context.Context, payload []byte, p codec.DecodeParams) (*graph.Graph, error) {
	if err := refuse.BadParams(p, version); err != nil {
		return nil, err
	}
	n := p.Vertices
	switch {
	case n > maxVertices:
		return nil, refuse.Corrupt("%d vertices, where the limit is %d", n, maxVertices)
	case 8*len(payload) < pairs(n/2):
		// The second half's matrix is always stored, so this bounds the quadratic work by the payload.
		return nil, refuse.Corrupt("%d bytes are too few for %d vertices", len(payload), n)
	}
	adjacent := newMatrix(p.Vertices)
	if err := decode(ctx, coding.NewBitReader(payload), adjacent, p.Vertices); err != nil {
		return nil, err
	}
	if edges := adjacent.edges(); edges != p.Edges {
		return nil, refuse.Corrupt("%d edges, not the stated %d", edges, p.Edges)
	}
	return adjacent.graph(), nil
}

func pairs(n int) int { return n * (n - 1) / 2 }
