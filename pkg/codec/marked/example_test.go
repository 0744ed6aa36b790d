package marked_test

import (
	"context"
	"fmt"
	"log"

	"github.com/gcz/gcz/pkg/codec"
	"github.com/gcz/gcz/pkg/codec/marked"
	"github.com/gcz/gcz/pkg/graph"
)

func ExampleCodec() {
	// Formaldehyde. Vertex marks are atomic numbers, and edge marks bond orders.
	g, err := graph.FromEdges(4, false, []graph.Edge{
		{Source: 0, Target: 1, SourceMark: 2, TargetMark: 2},
		{Source: 0, Target: 2, SourceMark: 1, TargetMark: 1},
		{Source: 0, Target: 3, SourceMark: 1, TargetMark: 1},
	})
	if err != nil {
		log.Fatal(err)
	}
	g.VertexMarks = []graph.Mark{6, 8, 1, 1}

	ctx, c := context.Background(), marked.Codec{}
	encoded, err := c.Encode(ctx, g, codec.EncodeParams{Level: 6, Options: codec.Options{"depth": "2", "delta": "4"}})
	if err != nil {
		log.Fatal(err)
	}
	decoded, err := c.Decode(ctx, encoded.Payload, codec.DecodeParams{Version: c.Info().Version, Vertices: 4, Edges: 3})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(decoded.VertexMarks, decoded.Row(0), decoded.SourceMarks)
	// Output: [6 8 1 1] [1 2 3] [2 1 1]
}
