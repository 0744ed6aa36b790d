package codectest_test

import (
	"context"
	"encoding/binary"
	"fmt"

	"github.com/gcz/gcz/pkg/codec"
	"github.com/gcz/gcz/pkg/codec/codectest"
	"github.com/gcz/gcz/pkg/graph"
)

// pairs is the least a codec can be: it stores both ends of each edge.
type pairs struct{}

func (pairs) Info() codec.Info {
	return codec.Info{Name: "pairs", Version: 1, Summary: "eight bytes an edge", Holds: codec.Loops | codec.VertexIDs}
}

func (c pairs) Encode(_ context.Context, g *graph.Graph, p codec.EncodeParams) (codec.Encoded, error) {
	if err := c.Info().Check(p.Options); err != nil {
		return codec.Encoded{}, err
	}
	var payload []byte
	for e := range g.All() {
		payload = binary.BigEndian.AppendUint32(payload, e.Source)
		payload = binary.BigEndian.AppendUint32(payload, e.Target)
	}
	return codec.Encoded{Payload: payload}, nil
}

func (pairs) Decode(_ context.Context, payload []byte, p codec.DecodeParams) (*graph.Graph, error) {
	if p.Version != 1 {
		return nil, fmt.Errorf("%w version %d", codec.ErrUnsupported, p.Version)
	}
	if len(payload) != 8*p.Edges {
		return nil, fmt.Errorf("%w: %d bytes for %d edges", codec.ErrCorrupt, len(payload), p.Edges)
	}
	edges := make([]graph.Edge, p.Edges)
	for i := range edges {
		edges[i].Source = binary.BigEndian.Uint32(payload[8*i:])
		edges[i].Target = binary.BigEndian.Uint32(payload[8*i+4:])
	}
	g, err := graph.FromEdges(p.Vertices, false, edges)
	if err != nil {
		return nil, fmt.Errorf("%w: %w", codec.ErrCorrupt, err)
	}
	return g, nil
}

func ExampleCheck() {
	fmt.Println(codectest.Check(context.Background(), pairs{}, codec.EncodeParams{Level: 6}))
	// Output: <nil>
}
