package codectest_test

import (
	"context"
	"encoding/binary"
	"fmt"

	"github.com/gcz/gcz/pkg/codec"
	"github.com/gcz/gcz/pkg/graph"
)

// A fake is a sound codec with hooks through which a test breaks it. Without
// VertexIDs it moves each vertex up by one, and the last to the front.
type fake struct {
	info        codec.Info
	afterEncode func(*encodeCall)
	afterDecode func(*decodeCall)
}

type encodeCall struct {
	graph  *graph.Graph
	params codec.EncodeParams
	result codec.Encoded
	err    error
}

type decodeCall struct {
	payload []byte
	params  codec.DecodeParams
	result  *graph.Graph
	err     error
}

const everything = codec.Direction | codec.Loops | codec.VertexMarks | codec.EdgeMarks | codec.VertexIDs

func newFake(holds codec.Capabilities) *fake {
	return &fake{
		info: codec.Info{
			Name: "fake", Version: 1, Summary: "a codec to test with", Holds: holds,
			Options: []codec.Option{{Name: "effort", Help: "ignored", Max: 3}},
		},
		afterEncode: func(*encodeCall) {},
		afterDecode: func(*decodeCall) {},
	}
}

func (f *fake) Info() codec.Info { return f.info }

func (f *fake) Encode(_ context.Context, g *graph.Graph, p codec.EncodeParams) (codec.Encoded, error) {
	call := encodeCall{graph: g, params: p, result: f.write(g), err: f.info.Check(p.Options)}
	f.afterEncode(&call)
	return call.result, call.err
}

func (f *fake) Decode(_ context.Context, payload []byte, p codec.DecodeParams) (*graph.Graph, error) {
	call := decodeCall{payload: payload, params: p}
	call.result, call.err = read(payload, p)
	f.afterDecode(&call)
	return call.result, call.err
}

func (f *fake) write(g *graph.Graph) codec.Encoded {
	n, shift := uint32(g.Vertices()), uint32(0)
	if !f.info.Holds.Has(codec.VertexIDs) {
		shift = 1
	}
	encoded := codec.Encoded{Payload: []byte{0}}
	if g.Directed {
		encoded.Payload[0] = 1
	}
	for i := range n {
		v := (i + n - shift) % n
		encoded.Payload = binary.BigEndian.AppendUint16(encoded.Payload, graph.MarkAt(g.VertexMarks, int(v)))
		if shift != 0 {
			encoded.Order = append(encoded.Order, v)
		}
	}
	for e := range g.All() {
		for _, word := range [...]uint32{(e.Source + shift) % n, (e.Target + shift) % n, uint32(e.SourceMark)<<16 | uint32(e.TargetMark)} {
			encoded.Payload = binary.BigEndian.AppendUint32(encoded.Payload, word)
		}
	}
	return encoded
}

func read(payload []byte, p codec.DecodeParams) (*graph.Graph, error) {
	if p.Version != 1 {
		return nil, codec.ErrUnsupported
	}
	if len(payload) != 1+2*p.Vertices+12*p.Edges {
		return nil, codec.ErrCorrupt
	}
	edges := make([]graph.Edge, p.Edges)
	for i := range edges {
		b := payload[1+2*p.Vertices+12*i:]
		edges[i] = graph.Edge{
			Source: binary.BigEndian.Uint32(b), Target: binary.BigEndian.Uint32(b[4:]),
			SourceMark: binary.BigEndian.Uint16(b[8:]), TargetMark: binary.BigEndian.Uint16(b[10:]),
		}
	}
	g, err := graph.FromEdges(p.Vertices, payload[0] == 1, edges)
	if err != nil {
		return nil, fmt.Errorf("%w: %w", codec.ErrCorrupt, err)
	}
	g.VertexMarks = make([]graph.Mark, p.Vertices)
	for v := range g.VertexMarks {
		g.VertexMarks[v] = binary.BigEndian.Uint16(payload[1+2*v:])
	}
	return g, nil
}
